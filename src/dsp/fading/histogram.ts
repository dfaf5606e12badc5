import { clamp } from '../clamp.js';
import { powerToDb } from '../units.js';

// Powers over their local mean are counted in cells of equal width in dB, so that any number of them takes the same
// memory, and the counts of different transmitters add up.
export const CELL_DB = 0.25;
const LOWEST_DB = -60;
export const CELLS = 360;

/** The level at the middle of a cell. */
export function cellDb(cell: number): number {
  return LOWEST_DB + (cell + 0.5) * CELL_DB;
}

export function cellOf(powerRatio: number): number {
  return clamp(Math.floor((powerToDb(powerRatio) - LOWEST_DB) / CELL_DB), 0, CELLS - 1);
}

/** The fraction of the whole up to the top of each cell. */
export function cumulative(counts: Float64Array): Float64Array {
  let total = 0;
  return counts.map((count) => (total += count)).map((upToHere) => upToHere / total);
}
