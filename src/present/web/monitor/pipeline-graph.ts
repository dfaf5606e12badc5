import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { StageView } from '../../../run/monitor/frames.js';
import { count, duration, plural, shorten } from '../../../results/format.js';
import { card, html, setChildren, svg, whenChanged, type Panel } from '../dom.js';

const KEY =
  'Work: its share of the time of all stages. Queue: records waiting for it. Held: time stopped by a full queue after it. ✕: files that it rejected. Dashed: into another pass.';
const FULL = { width: 124, height: 86 };
const COMPACT = { width: 90, height: 54 };

interface Box extends NodeLabel {
  stage: StageView;
  /** True if positions flow in or out, so that it has a queue worth showing. */
  streams: boolean;
}

interface Arrow extends EdgeLabel {
  startsPass: boolean;
}

function percent(share: number): string {
  return `${Math.round(100 * share)} %`;
}

function arrange(stages: StageView[]): Graph<GraphLabel, Box, Arrow> {
  const graph = new Graph<GraphLabel, Box, Arrow>().setGraph({
    rankdir: 'LR',
    ranksep: 18,
    nodesep: 10,
    edgesep: 6,
    marginx: 2,
    marginy: 4,
  });
  for (const stage of stages) {
    const inputs = stages.filter(({ id }) => Object.values(stage.from).includes(id));
    const streams = [stage, ...inputs].some(({ rate }) => rate === 'record');
    graph.setNode(stage.id, { stage, streams, ...(streams ? FULL : COMPACT) });
    for (const { id, rate } of inputs)
      graph.setEdge(id, stage.id, { startsPass: rate === 'run' && stage.rate !== 'run' });
  }
  layout(graph);
  return graph;
}

function edge({ points = [], startsPass }: Arrow): SVGElement {
  return svg('polyline', {
    class: startsPass ? 'edge pass' : 'edge',
    points: points.map(({ x, y }) => `${x},${y}`).join(' '),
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
  const { stage, streams, x = 0, y = 0, width, height } = box;
  const { id, use, records, rejectedFiles: rejected, recordsPerS, queued, capacity, blockedShare, busyMs } = stage;
  const pace = streams ? `${count(Number(recordsPerS.toPrecision(3)))} /s` : `${count(records)} done`;
  const totals = `${plural(records, 'record')}, ${plural(rejected, 'file')} rejected, ${duration(busyMs / 1000)} of work`;
  const queue = meter(box, 1, 'queue', queued / (capacity || 1), capacity > 0 ? `${queued}/${capacity}` : '–');
  return svg(
    'g',
    { transform: `translate(${x - width / 2} ${y - height / 2})`, class: isBottleneck ? 'bottleneck' : '' },
    svg('title', {}, `${id} (${use}, pass ${stage.pass}): ${totals}`),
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
    if (stages.length === 0) return;
    const graph = arrange(stages);
    const boxes = stages.map(({ id }) => graph.node(id));
    const totalMs = stages.reduce((sum, { busyMs }) => sum + busyMs, 0);
    const slowest = totalMs > 0 ? stages.reduce((a, b) => (b.busyMs > a.busyMs ? b : a)) : undefined;
    const { width = 0, height = 0 } = graph.graph();
    const edges = graph.edges().map((each) => edge(graph.edge(each)));
    const nodes = boxes.map((box) => node(box, box.stage.busyMs / (totalMs || 1), box.stage === slowest));
    const style = `min-width: ${0.85 * width}px; max-width: ${width}px`;
    setChildren(drawing, [svg('svg', { viewBox: `0 0 ${width} ${height}`, style }, ...edges, ...nodes)]);
    verdict.textContent = slowest ? `Bottleneck: ${slowest.id}, ${percent(slowest.busyMs / totalMs)} of the work` : '';
  });
  return { element: card('Pipeline', [verdict], drawing, html('p', { class: 'note' }, KEY)), show };
}
