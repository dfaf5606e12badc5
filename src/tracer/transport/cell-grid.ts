import type { Box } from '../../dsp/geometry/box.js';
import type { Vector } from '../../dsp/vector.js';

const MOST_CELLS = 2 ** 20;

/** Items sorted into cubic cells, and one ray's walk through those (Amanatides and Woo, 1987). */
export class CellGrid {
  /** The items of cell c are `items[starts[c]]` up to `items[starts[c + 1]]`. */
  readonly starts: Int32Array;
  readonly items: Int32Array;
  /** The cell that the ray is in, and how far along the ray it ends. */
  cell = 0;
  exitM = 0;
  private readonly sizeM: number;
  private readonly counts: number[];
  private readonly strides: number[];
  private readonly stepsLeft = new Int32Array(3);
  private readonly steps = new Int32Array(3);
  private readonly nextM = new Float64Array(3);
  private readonly everyM = new Float64Array(3);

  /** An item is in the cells that its box reaches, unless `touches` rules out the sphere round one. */
  constructor(
    private readonly box: Box,
    sizeM: number,
    boxes: readonly Box[],
    touches: (item: number, centre: Vector, radiusM: number) => boolean = () => true,
  ) {
    const spans = box.high.map((high, axis) => high - box.low[axis]);
    const countsAt = (size: number): number[] => spans.map((span) => Math.floor(span / size) + 1);
    while (countsAt(sizeM).reduce((a, b) => a * b) > MOST_CELLS) sizeM *= 1.25;
    const [nx, ny, nz] = (this.counts = countsAt(sizeM));
    [this.sizeM, this.strides] = [sizeM, [1, nx, nx * ny]];

    const eachEntry = (enter: (cell: number, item: number) => void): void => {
      for (const [item, { low, high }] of boxes.entries()) {
        const [first, last] = [low, high].map((corner, end) =>
          corner.map((value, axis) => this.indexOf(value + (end - 0.5) * 1e-6, axis)),
        );
        for (let k = first[2]; k <= last[2]; k++)
          for (let j = first[1]; j <= last[1]; j++)
            for (let i = first[0]; i <= last[0]; i++) {
              const centre: Vector = [
                box.low[0] + (i + 0.5) * sizeM,
                box.low[1] + (j + 0.5) * sizeM,
                box.low[2] + (k + 0.5) * sizeM,
              ];
              if (touches(item, centre, 0.87 * sizeM)) enter(i + nx * (j + ny * k), item);
            }
      }
    };
    const starts = (this.starts = new Int32Array(nx * ny * nz + 1));
    eachEntry((cell) => starts[cell]++);
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    const items = (this.items = new Int32Array(starts[starts.length - 1]));
    eachEntry((cell, item) => (items[--starts[cell]] = item));
  }

  /** Starts a walk from a point in the box. */
  enter(point: Float64Array, direction: Float64Array): void {
    const { nextM, sizeM } = this;
    this.cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const index = this.indexOf(point[axis], axis);
      const along = direction[axis];
      this.cell += index * this.strides[axis];
      this.steps[axis] = along > 0 ? this.strides[axis] : -this.strides[axis];
      this.stepsLeft[axis] = along > 0 ? this.counts[axis] - 1 - index : index;
      this.everyM[axis] = sizeM / Math.abs(along);
      nextM[axis] =
        along === 0 ? Infinity : (this.box.low[axis] + (index + Number(along > 0)) * sizeM - point[axis]) / along;
    }
    this.exitM = Math.min(nextM[0], nextM[1], nextM[2]);
  }

  /** Goes on to the next cell. False if the ray has left the grid. */
  advance(): boolean {
    const { nextM, exitM } = this;
    const axis = nextM[0] === exitM ? 0 : nextM[1] === exitM ? 1 : 2;
    if (this.stepsLeft[axis]-- === 0) return false;
    this.cell += this.steps[axis];
    nextM[axis] += this.everyM[axis];
    this.exitM = Math.min(nextM[0], nextM[1], nextM[2]);
    return true;
  }

  private indexOf(value: number, axis: number): number {
    return Math.max(0, Math.min(this.counts[axis] - 1, Math.floor((value - this.box.low[axis]) / this.sizeM)));
  }
}
