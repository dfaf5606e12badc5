// Packets are counted over half a metre or more, so a finer map needs them only at some of its points.
import { distance, minus, unit, type Vector } from '../../dsp/vector.js';
import { pointOf, type MapFrame } from '../../results/calibration.js';
import type { Enclosure } from '../transport/enclosure.js';

export class Lattice {
  /** The points at which packets are counted. */
  readonly nodes: Vector[] = [];
  private readonly nodeAt = new Map<number, number>();
  private readonly every: number;
  /** For each point, a bit for each corner of its cell that no surface hides from it. */
  private readonly seen: Uint8Array;

  constructor(
    private readonly frame: MapFrame,
    enclosure: Enclosure,
    spacingM: number,
  ) {
    this.every = Math.max(1, Math.round(spacingM / frame.stepM));
    const { caster } = enclosure;
    const [start, direction] = [new Float64Array(3), new Float64Array(3)];
    const sees = (from: Vector, to: Vector): boolean => {
      start.set(enclosure.inScene(from));
      direction.set(unit(minus(to, from)));
      caster.cast(start, direction, distance(from, to));
      return caster.tile < 0;
    };
    this.seen = new Uint8Array(frame.columns * frame.rows).map((_, point) => {
      let bits = 0;
      for (const [bit, [corner, weight]] of this.cornersOf(point).entries())
        if (weight > 0 && (corner === point || sees(pointOf(frame, point), pointOf(frame, corner)))) bits |= 1 << bit;
      return bits;
    });
    for (let point = 0; point < this.seen.length; point++)
      for (const [corner] of this.sourcesOf(point))
        if (!this.nodeAt.has(corner)) this.nodeAt.set(corner, this.nodes.push(pointOf(frame, corner)) - 1);
  }

  /** The nodes that a point takes its value from, with weights that add up to 1. */
  weightsAt(point: number): [node: number, weight: number][] {
    const sources = this.sourcesOf(point);
    const total = sources.reduce((all, [, weight]) => all + weight, 0);
    return sources.map(([corner, weight]) => [this.nodeAt.get(corner) ?? 0, weight / total]);
  }

  /** A point that sees no corner is a node itself. */
  private sourcesOf(point: number): [point: number, weight: number][] {
    return this.seen[point] ? this.cornersOf(point).filter((_, bit) => this.seen[point] & (1 << bit)) : [[point, 1]];
  }

  /** With their bilinear weights. */
  private cornersOf(point: number): [point: number, weight: number][] {
    const { columns, rows } = this.frame;
    const [column, row] = [point % columns, Math.floor(point / columns)];
    const [left, below] = [column - (column % this.every), row - (row % this.every)];
    const [right, above] = [Math.min(columns - 1, left + this.every), Math.min(rows - 1, below + this.every)];
    const [u, v] = [(column - left) / (right - left || 1), (row - below) / (above - below || 1)];
    return [
      [below * columns + left, (1 - u) * (1 - v)],
      [below * columns + right, u * (1 - v)],
      [above * columns + left, (1 - u) * v],
      [above * columns + right, u * v],
    ];
  }
}
