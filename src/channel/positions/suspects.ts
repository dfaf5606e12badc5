import { median, QUARTILE_Z } from '../../dsp/statistics.js';
import type { PositionSummary } from '../../results/analysis.js';

/** A dozen give a spread to a third, and three are the fewest with a median. */
const [NEIGHBOURS_EACH_SIDE, FEWEST_NEIGHBOURS] = [6, 3];
// Averaged over a wide band, path loss varies by a dB or so across a grid; narrow sweeps fade more, and raise the bar.
const LEAST_DEVIATION_DB = 3;
const DEVIATIONS = 6;

/** Why the position at `at` looks unlike those measured before and after it, if it does. */
export function suspicionOf(positions: readonly PositionSummary[], at: number): string | undefined {
  const [first, end] = [
    Math.max(0, at - NEIGHBOURS_EACH_SIDE),
    Math.min(positions.length, at + 1 + NEIGHBOURS_EACH_SIDE),
  ];
  const ownDb = positions[at].pathLossDb;
  let near = first;
  while (near < end && Math.abs(ownDb - positions[near].pathLossDb) <= LEAST_DEVIATION_DB) near++;
  if (near === end || end - first - 1 < FEWEST_NEIGHBOURS) return undefined;
  const neighbours = [...positions.slice(first, at), ...positions.slice(at + 1, end)].map(
    ({ pathLossDb }) => pathLossDb,
  );
  const usualDb = median(neighbours);
  const spreadDb = median(neighbours.map((lossDb) => Math.abs(lossDb - usualDb))) / QUARTILE_Z;
  const deviationDb = ownDb - usualDb;
  if (Math.abs(deviationDb) <= Math.max(LEAST_DEVIATION_DB, DEVIATIONS * spreadDb)) return undefined;
  return `its path loss is ${Math.abs(deviationDb).toFixed(1)} dB ${deviationDb > 0 ? 'above' : 'below'} its neighbours'`;
}

/** Smaller steps are those of fading in a narrow band. */
const LEAST_STEP_DB = 6;

/**
 * Where the path loss steps and stays there, as when a cable works loose. Each position beyond is like its neighbours,
 * so none is suspect by itself. `at` is the first of them.
 */
export function stepAmong(positions: readonly PositionSummary[]): { at: number; db: number } | undefined {
  const lossesDb = positions.map(({ pathLossDb }) => pathLossDb);
  const jumpsDb = lossesDb.slice(1).map((lossDb, i) => Math.abs(lossDb - lossesDb[i]));
  if (jumpsDb.length < FEWEST_NEIGHBOURS || !jumpsDb.some((jumpDb) => jumpDb > LEAST_STEP_DB)) return undefined;
  const leastDb = Math.max(LEAST_STEP_DB, (DEVIATIONS * median(jumpsDb)) / QUARTILE_Z / Math.SQRT2);
  for (let at = 2; at < lossesDb.length - 1; at++) {
    if (!(jumpsDb[at - 1] > LEAST_STEP_DB)) continue;
    const db =
      median(lossesDb.slice(at, at + NEIGHBOURS_EACH_SIDE)) -
      median(lossesDb.slice(Math.max(0, at - NEIGHBOURS_EACH_SIDE), at));
    if (Math.abs(db) > leastDb) return { at, db };
  }
  return undefined;
}
