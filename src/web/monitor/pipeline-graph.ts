import type { StageView } from '../../monitor/frames.js';
import { card, html, setChildren, svg, whenChanged } from '../dom.js';
import { count, duration, shorten, significant } from '../format.js';

const [WIDTH, HEIGHT] = [116, 88];
const [GAP_X, GAP_Y] = [16, 14];
const METER_WIDTH = 34;

interface Place {
  stage: StageView;
  x: number;
  y: number;
}

/** A stage stands one column after its last input, level with the middle of its inputs where there is room. */
function arrange(stages: StageView[]): Map<string, Place> {
  const places = new Map<string, Place>();
  for (const stage of stages) {
    const inputs = Object.values(stage.from).flatMap((id) => places.get(id) ?? []);
    const x = Math.max(0, ...inputs.map((input) => input.x + WIDTH + GAP_X));
    const levels = inputs.map((input) => input.y);
    let y = inputs.length > 0 ? (Math.min(...levels) + Math.max(...levels)) / 2 : 0;
    const column = [...places.values()].filter((other) => other.x === x);
    const isTaken = (level: number): boolean => column.some((other) => Math.abs(other.y - level) < HEIGHT + GAP_Y);
    if (column.length === 1 && isTaken(y) && y > 0 && column[0].y === y) column[0].y -= (HEIGHT + GAP_Y) / 2;
    while (isTaken(y)) y += (HEIGHT + GAP_Y) / 2;
    places.set(stage.id, { stage, x, y });
  }
  return places;
}

function edge(from: Place, to: Place): SVGElement {
  const [startX, startY, endY] = [from.x + WIDTH, from.y + HEIGHT / 2, to.y + HEIGHT / 2];
  // An edge that skips columns is moved off the centre line, away from the stages between.
  const offset = to.x - startX > GAP_X ? Math.sign(startY - endY) * 22 : 0;
  const [turn, middle] = [to.x - GAP_X, to.x - GAP_X / 2];
  const [y0, y1] = [startY + offset, endY + offset];
  return svg('path', { class: 'edge', d: `M${startX} ${y0}H${turn}C${middle} ${y0} ${middle} ${y1} ${to.x} ${y1}` });
}

function meter(row: number, label: string, share: number, value: string): SVGElement[] {
  const [x, y] = [44, 49 + 15 * row];
  return [
    svg('text', { x: 8, y, class: 'minor' }, label),
    svg('rect', { x, y: y - 6, width: METER_WIDTH, height: 5, rx: 2, class: 'track' }),
    svg('rect', { x, y: y - 6, width: METER_WIDTH * Math.min(1, share), height: 5, rx: 2, class: label }),
    svg('text', { x: WIDTH - 6, y, class: 'minor', 'text-anchor': 'end' }, value),
  ];
}

function node({ stage, x, y }: Place, busyShare: number, isBottleneck: boolean): SVGElement {
  const { id, use, rate, records, rejected, recordsPerS, queued, capacity, blockedShare, busyMs } = stage;
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  const pace = rate === 'record' ? `${count(Number(recordsPerS.toPrecision(3)))} /s` : `${count(records)} done`;
  const summary = `${id} (${use}): ${count(records)} records, ${count(rejected)} rejected, ${significant(recordsPerS, 3)} a second, ${duration(busyMs / 1000)} of work`;
  return svg(
    'g',
    { transform: `translate(${x} ${y})`, class: isBottleneck ? 'stage bottleneck' : 'stage' },
    svg('title', {}, summary),
    svg('rect', { width: WIDTH, height: HEIGHT, rx: 6, class: 'box' }),
    svg('text', { x: 8, y: 17, class: 'name' }, shorten(id, 15)),
    svg('text', { x: 8, y: 32 }, pace),
    rejected > 0 && svg('text', { x: WIDTH - 6, y: 32, class: 'cross', 'text-anchor': 'end' }, `✕ ${count(rejected)}`),
    ...meter(0, 'work', busyShare, percent(busyShare)),
    ...meter(1, 'queue', capacity > 0 ? queued / capacity : 0, capacity > 0 ? `${queued}/${capacity}` : '–'),
    ...meter(2, 'held', blockedShare, percent(blockedShare)),
  );
}

/** The pipeline from left to right. The stage with the most work is the bottleneck. */
export function pipelineGraph(): { element: HTMLElement; show: (stages: StageView[]) => void } {
  const verdict = html('span', { class: 'verdict' });
  const drawing = html('div', { class: 'graph', tabindex: 0, role: 'group', 'aria-label': 'Pipeline graph' });
  const key =
    'Work: its share of all stages’ time. Queue: records waiting for it. Held: time stopped by a full queue after it.';
  const show = whenChanged((stages: StageView[]) => {
    const places = arrange(stages);
    const all = [...places.values()];
    const totalMs = stages.reduce((sum, { busyMs }) => sum + busyMs, 0);
    const slowest = totalMs > 0 ? stages.reduce((a, b) => (b.busyMs > a.busyMs ? b : a)) : undefined;
    const top = Math.min(0, ...all.map(({ y }) => y));
    const width = Math.max(0, ...all.map(({ x }) => x)) + WIDTH + 4;
    const height = Math.max(0, ...all.map(({ y }) => y)) - top + HEIGHT + 4;
    const edges = all.flatMap((to) =>
      Object.values(to.stage.from)
        .flatMap((id) => places.get(id) ?? [])
        .map((from) => edge(from, to)),
    );
    const nodes = all.map((place) => node(place, place.stage.busyMs / (totalMs || 1), place.stage === slowest));
    const style = `min-width: ${0.8 * width}px; max-width: ${1.1 * width}px`;
    setChildren(drawing, [svg('svg', { viewBox: `-2 ${top - 2} ${width} ${height}`, style }, ...edges, ...nodes)]);
    verdict.textContent = slowest
      ? `Bottleneck: ${slowest.id}, ${Math.round((100 * slowest.busyMs) / totalMs)} % of the work`
      : '';
  });
  return { element: card('Pipeline', [verdict], drawing, html('p', { class: 'note' }, key)), show };
}
