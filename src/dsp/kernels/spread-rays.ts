import type { ComplexArray } from '../complex.js';
import { kernels, type Address } from './instance.js';
import { overArrays, ARRAYS_BYTES } from './over-arrays.js';

/** The grid points that one ray reaches, and the rows of the table between two of them. As in src/dsp/assembly/spread.ts. */
export const WIDTH = 10;
const ROWS = 256;

/** A power of two of points, which span a delay of 1 / stepGHz. */
interface Grid {
  size: number;
  shiftGHz: number;
  stepGHz: number;
  fft: (output: Float64Array, input: Float64Array) => void;
  corrections: Float64Array;
}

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
   * Spreads the rays over the grid, transforms that, and fills `out` with the tones round the middle of its spectrum,
   * each times its correction. Each gain is first multiplied by exp(-j 2 pi shiftGHz delay).
   */
  transform(
    { delaysNs, re, im }: ComplexArray & { delaysNs: Float64Array },
    { size, shiftGHz, stepGHz, fft, corrections }: Grid,
    out: ComplexArray,
  ): void {
    const wasm = kernels();
    const count = corrections.length;
    const grid = wasm.borrow(ARRAYS_BYTES + 16 * (2 * size + WIDTH) + 24 * count) + ARRAYS_BYTES;
    const spectrum = grid + 16 * (size + WIDTH);
    const tones = spectrum + 16 * size;
    wasm.doubles.fill(0, grid / 8, spectrum / 8);
    overArrays([delaysNs, re, im], [], (run, rays, delays, real, imaginary, places) =>
      run.spreadRays(delays, real, imaginary, places, rays, shiftGHz, stepGHz, this.table, grid, size),
    );
    fft(wasm.doublesAt(spectrum, 2 * size), wasm.doublesAt(wasm.run.foldGrid(grid, size), 2 * size));
    wasm.doubles.set(corrections, tones / 8);
    wasm.run.pickTones(spectrum, size, tones, count, tones + 8 * count, tones + 16 * count);
    out.re.set(wasm.doublesAt(tones + 8 * count, count));
    out.im.set(wasm.doublesAt(tones + 16 * count, count));
  }
}
