import { principalAxes } from '../../dsp/principal-axes.js';
import { median } from '../../dsp/statistics.js';
import { distance, dot, type Vector } from '../../dsp/vector.js';

/** Positions that would leave more than this share of a grid empty do not lie on one. */
const SPARSEST = 0.25;
const ROOM_AXES: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Where a page draws a transmitter's positions. A cell is row × columns + column, from the top left. */
export interface GridLayout {
  columns: number;
  rows: number;
  /** The cell of each position. */
  cells: number[];
  /** Those of the planned positions that have not been measured. */
  toCome?: number[];
}

/** Each value's rank, where values that are within `tolerance` of each other share one. */
function ranksOf(values: number[], tolerance: number): { ranks: number[]; count: number } {
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const ranks = values.map(() => 0);
  for (let i = 1; i < order.length; i++)
    ranks[order[i]] = ranks[order[i - 1]] + Number(values[order[i]] - values[order[i - 1]] > tolerance);
  return { ranks, count: ranks[order[order.length - 1]] + 1 };
}

/** The last axis in use points up, and the layers of a volume stand side by side. */
function alongAxes(points: readonly Vector[], axes: readonly Vector[], tolerance: number): GridLayout | undefined {
  const flat = { ranks: points.map(() => 0), count: 1 };
  const used = axes
    .map((axis) =>
      ranksOf(
        points.map((point) => dot(point, axis)),
        tolerance,
      ),
    )
    .filter(({ count }) => count > 1);
  const [layer, across, up] = used.length === 3 ? used : [flat, used.at(0) ?? flat, used.at(1) ?? flat];
  const columns = layer.count * (across.count + 1) - 1;
  const cells = points.map(
    (_, i) => (up.count - 1 - up.ranks[i]) * columns + layer.ranks[i] * (across.count + 1) + across.ranks[i],
  );
  const fits = new Set(cells).size === points.length && points.length >= SPARSEST * columns * up.count;
  return fits ? { columns, rows: up.count, cells } : undefined;
}

/** The layout of some measured places among the planned ones. Undefined if any has no place, or they form no grid. */
export function gridLayout<Site extends { at: Vector }>(
  planned: readonly Site[],
  measured: readonly (Site | undefined)[],
): GridLayout | undefined {
  if (planned.length < 2) return undefined;
  const points = planned.map(({ at }) => at);
  const tolerance = median(points.slice(1).map((point, i) => distance(point, points[i]))) / 4;
  const upright = (): Vector[] => principalAxes(points).axes.sort((a, b) => Math.abs(a[2]) - Math.abs(b[2]));
  const layout = alongAxes(points, ROOM_AXES, tolerance) ?? alongAxes(points, upright(), tolerance);
  if (!layout) return undefined;
  const cellOf = new Map(planned.map((site, i) => [site, layout.cells[i]]));
  const cells = measured.flatMap((site) => (site && cellOf.get(site)) ?? []);
  const taken = new Set(cells);
  return taken.size === measured.length
    ? { ...layout, cells, toCome: layout.cells.filter((cell) => !taken.has(cell)) }
    : undefined;
}
