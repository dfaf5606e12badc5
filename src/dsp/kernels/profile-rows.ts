import { kernels } from './instance.js';

const ROWS_AT_ONCE = 1024;
/** A sign, 19 digits, a point, 6 decimals and a separator. */
const CELL_BYTES = 28;

/** The lines of a CSV file: each bin's delay to 6 decimals, and its levels to 4, or NaN where they are not finite. */
export function profileRows(bins: number, binNs: number, levelsDb: readonly Float64Array[]): Uint8Array[] {
  const wasm = kernels();
  const pieces = [];
  for (let first = 0; first < bins; first += ROWS_AT_ONCE) {
    const rows = Math.min(ROWS_AT_ONCE, bins - first);
    const numberBytes = 8 * rows * levelsDb.length;
    const numbers = wasm.borrow(numberBytes + CELL_BYTES * rows * (levelsDb.length + 1));
    // A curve may be shorter than the others.
    wasm.doublesAt(numbers, rows * levelsDb.length).fill(NaN);
    levelsDb.forEach((column, n) => wasm.doubles.set(column.subarray(first, first + rows), numbers / 8 + n * rows));
    const text = numbers + numberBytes;
    pieces.push(wasm.bytes.slice(text, wasm.run.writeProfileRows(text, first, rows, binNs, numbers, levelsDb.length)));
  }
  return pieces;
}
