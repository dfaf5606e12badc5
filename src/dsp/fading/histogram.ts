import { cyclic } from '../circular.js';
import { clamp } from '../clamp.js';

// Powers over their local mean are counted in cells of equal width in dB, so that any number of them takes the same
// memory, and the counts of different transmitters add up.
export const CELL_DB = 0.25;
const LOWEST_DB = -60;
export const CELLS = 360;

/** The level at the middle of a cell. */
export function cellDb(cell: number): number {
  return LOWEST_DB + (cell + 0.5) * CELL_DB;
}

/** Adds to `counts` the powers of some bins of a circular profile, each over its expected power. */
export function countBins(counts: Float64Array, power: Float64Array, bins: number[], expected: number[]): void {
  for (let i = 0; i < bins.length; i++) {
    const levelDb = (10 / Math.LN10) * Math.log(cyclic(power, bins[i]) / expected[i]);
    if (!Number.isNaN(levelDb)) counts[clamp(Math.floor((levelDb - LOWEST_DB) / CELL_DB), 0, CELLS - 1)]++;
  }
}

/** The fraction of the whole up to the top of each cell. */
export function cumulative(counts: Float64Array): Float64Array {
  let total = 0;
  return counts.map((count) => (total += count)).map((upToHere) => upToHere / total);
}
