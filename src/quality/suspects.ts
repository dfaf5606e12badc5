import { median } from '../dsp/statistics.js';
import type { PositionSummary } from '../results/analysis.js';

const NEIGHBOURS_EACH_SIDE = 6;
const FEWEST_NEIGHBOURS = 3;
// Averaged over a wide band, path loss varies by a dB or so across a grid; narrow sweeps fade more, and raise the bar.
const LEAST_DEVIATION_DB = 3;
const DEVIATIONS = 6;
const MAD_TO_SD = 1.4826;

/** Why the position at `at` looks unlike those measured before and after it, if it does. */
export function suspicionOf(positions: readonly PositionSummary[], at: number): string | undefined {
  const neighbours = [
    ...positions.slice(Math.max(0, at - NEIGHBOURS_EACH_SIDE), at),
    ...positions.slice(at + 1, at + 1 + NEIGHBOURS_EACH_SIDE),
  ].map(({ pathLossDb }) => pathLossDb);
  if (neighbours.length < FEWEST_NEIGHBOURS) return undefined;
  const ownDb = positions[at].pathLossDb;
  if (neighbours.every((lossDb) => Math.abs(ownDb - lossDb) <= LEAST_DEVIATION_DB)) return undefined;
  const usualDb = median(neighbours);
  const spreadDb = MAD_TO_SD * median(neighbours.map((lossDb) => Math.abs(lossDb - usualDb)));
  const deviationDb = ownDb - usualDb;
  if (Math.abs(deviationDb) <= Math.max(LEAST_DEVIATION_DB, DEVIATIONS * spreadDb)) return undefined;
  return `its path loss is ${Math.abs(deviationDb).toFixed(1)} dB ${deviationDb > 0 ? 'above' : 'below'} its neighbours'`;
}
