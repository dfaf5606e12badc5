import { kernels, type Address } from './instance.js';
import { overArrays, ARRAYS_BYTES, type Parts } from './vectors.js';

/** The grid points that one ray reaches, and the rows of the table between two of them. As in assembly/spread.ts. */
export const WIDTH = 10;
const ROWS = 256;

/** Spreads rays over a grid of delays, each weighted by a window of its distance in grid points. */
export class RaySpreader {
  private readonly table: Address;

  /** The window is tabulated as a parabola between each two rows, for two grid points side by side. */
  constructor(window: (offset: number) => number) {
    this.table = kernels().keep(8 * ROWS * WIDTH * 3);
    const table = kernels().doublesAt(this.table, ROWS * WIDTH * 3);
    for (let tap = 0; tap < WIDTH; tap++) {
      let left = window(tap + 1 - WIDTH / 2);
      for (let row = 0; row < ROWS; row++) {
        const offset = tap + 1 - WIDTH / 2 - row / ROWS;
        const middle = window(offset - 0.5 / ROWS);
        const right = window(offset - 1 / ROWS);
        const at = 3 * (row * WIDTH + tap) - 2 * (tap % 2);
        table[at] = left;
        table[at + 2] = 4 * middle - 3 * left - right;
        table[at + 4] = 2 * (left + right - 2 * middle);
        left = right;
      }
    }
  }

  /**
   * Fills `out`, of interleaved complex points whose number is a power of two, and which span 1 / stepGHz. Each gain is
   * first multiplied by exp(-j 2 pi shiftGHz delay).
   */
  spread(
    { delaysNs, re, im }: Parts & { delaysNs: Float64Array },
    shiftGHz: number,
    stepGHz: number,
    out: Float64Array,
  ): void {
    const points = out.length + 2 * WIDTH;
    const gridAt = kernels().borrow(ARRAYS_BYTES + 8 * points) + ARRAYS_BYTES;
    const grid = kernels().doublesAt(gridAt, points).fill(0);
    overArrays([delaysNs, re, im], [], (run, count, delays, real, imaginary, places) =>
      run.spreadRays(delays, real, imaginary, places, count, shiftGHz, stepGHz, this.table, gridAt, out.length / 2),
    );
    // The kernel's grid overhangs at both ends, and delays are circular.
    const lead = WIDTH - 2;
    out.set(grid.subarray(lead, lead + out.length));
    for (let i = 0; i < lead; i++) out[out.length - lead + i] += grid[i];
    for (let i = lead + out.length; i < grid.length; i++) out[i - lead - out.length] += grid[i];
  }
}
