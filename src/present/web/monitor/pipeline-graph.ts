import type { StageView } from '../../../run/monitor/frames.js';
import { count, duration, plural, shorten } from '../../../results/format.js';
import { card, html, setChildren, svg, whenChanged, type Panel } from '../dom.js';
import { arrange, GAP_X, laneOf, type Box } from './graph-layout.js';

const KEY =
  'Work: its share of the time of all stages. Queue: records waiting for it. Held: time stopped by a full queue after it. ✕: files that it rejected.';

function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

function edge(from: Box, to: Box, boxes: Box[]): SVGElement {
  const bend = (x: number, start: number, end: number): string =>
    `C${x + GAP_X / 2} ${start} ${x + GAP_X / 2} ${end} ${x + GAP_X} ${end}`;
  const [right, lane] = [from.left + from.width, laneOf(from, to, boxes)];
  const detour = to.column - from.column > 1 ? `${bend(right, from.middle, lane)}H${to.left - GAP_X}` : '';
  return svg('path', {
    class: 'edge',
    d: `M${right} ${from.middle}${detour}${bend(to.left - GAP_X, lane, to.middle)}`,
  });
}

function meter({ streams, width }: Box, row: number, label: string, share: number, value: string): SVGElement[] {
  const [x, y] = [streams ? 43 : 8, 46 + 15 * row];
  const bar = (filled: number, kind: string): SVGElement =>
    svg('rect', { x, y: y - 6, width: 34 * Math.min(1, filled), height: 5, rx: 2, class: kind });
  return [
    svg('text', { x: 8, y, class: 'minor' }, streams && label),
    bar(1, 'track'),
    bar(share, label),
    svg('text', { x: width - 6, y, class: 'minor', 'text-anchor': 'end' }, value),
  ];
}

function node(box: Box, busyShare: number, isBottleneck: boolean): SVGElement {
  const { stage, streams, left, middle, width, height } = box;
  const { id, use, records, rejectedFiles: rejected, recordsPerS, queued, capacity, blockedShare, busyMs } = stage;
  const pace = streams ? `${count(Number(recordsPerS.toPrecision(3)))} /s` : `${count(records)} done`;
  const totals = `${plural(records, 'record')}, ${plural(rejected, 'file')} rejected, ${duration(busyMs / 1000)} of work`;
  const queue = meter(box, 1, 'queue', queued / (capacity || 1), capacity > 0 ? `${queued}/${capacity}` : '–');
  return svg(
    'g',
    { transform: `translate(${left} ${middle - height / 2})`, class: isBottleneck ? 'bottleneck' : '' },
    svg('title', {}, `${id} (${use}): ${totals}`),
    svg('rect', { width, height, rx: 6, class: 'box' }),
    svg('text', { x: 8, y: 16, class: 'name' }, shorten(id, Math.floor(width / 8))),
    svg('text', { x: 8, y: 31 }, pace),
    rejected > 0 && svg('text', { x: width - 6, y: 31, class: 'cross', 'text-anchor': 'end' }, `✕${count(rejected)}`),
    ...meter(box, 0, 'work', busyShare, percent(busyShare)),
    ...(streams ? [...queue, ...meter(box, 2, 'held', blockedShare, percent(blockedShare))] : []),
  );
}

/** The pipeline from left to right. The stage with the most work is the bottleneck. */
export function pipelineGraph(): Panel<StageView[]> {
  const verdict = html('span', { class: 'verdict' });
  const drawing = html('div', { class: 'graph', tabindex: 0, role: 'group', 'aria-label': 'Pipeline graph' });
  const show = whenChanged((stages: StageView[]) => {
    const boxes = arrange(stages);
    const totalMs = stages.reduce((sum, { busyMs }) => sum + busyMs, 0);
    const slowest = totalMs > 0 ? stages.reduce((a, b) => (b.busyMs > a.busyMs ? b : a)) : undefined;
    const width = Math.max(0, ...boxes.map((box) => box.left + box.width)) + 4;
    const height = Math.max(0, ...boxes.map((box) => box.middle + box.height / 2)) + 14;
    const edges = boxes.flatMap((to) => to.inputs.map((from) => edge(from, to, boxes)));
    const nodes = boxes.map((box) => node(box, box.stage.busyMs / (totalMs || 1), box.stage === slowest));
    const style = `min-width: ${0.85 * width}px; max-width: ${width}px`;
    setChildren(drawing, [svg('svg', { viewBox: `-2 -7 ${width} ${height}`, style }, ...edges, ...nodes)]);
    verdict.textContent = slowest ? `Bottleneck: ${slowest.id}, ${percent(slowest.busyMs / totalMs)} of the work` : '';
  });
  return { element: card('Pipeline', [verdict], drawing, html('p', { class: 'note' }, KEY)), show };
}
