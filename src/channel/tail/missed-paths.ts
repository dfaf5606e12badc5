// Paths that the tracer missed come in clusters, so a bin is expected to be like its neighbours. And where some paths
// only just stand out, weaker ones hide in the inliers and raise them.
import { clamp } from '../../dsp/clamp.js';
import { TUNED } from '../tuned.js';
import type { Fit } from './likelihood.js';

export interface PathRates {
  /** The part of each bin's neighbours that hold a missed path. */
  missed: Float64Array;
  /** The power of the hidden paths in each bin, over the tail's. */
  hidden: Float64Array;
  /** Room to work in: whether each bin counts as a neighbour, and the weight of those before it that do. */
  counts: Float64Array;
  countsBefore: Float64Array;
}

export function firstPathRates(length: number): PathRates {
  const all = new Float64Array(4 * length).fill(TUNED.firstPathRate, 0, length);
  const [missed, hidden, counts, countsBefore] = [0, 1, 2, 3].map((n) => all.subarray(n * length, (n + 1) * length));
  return { missed, hidden, counts, countsBefore };
}

/** Writes, for each bin of the window, the mean probability of a missed path over those of its neighbours that count. */
function averageNeighbours(
  rates: Float64Array,
  { start, end, inlier }: Fit,
  { counts, countsBefore }: PathRates,
): void {
  const keep = Math.exp(-1 / TUNED.clusterBins);
  for (let i = start, missed = 0, count = 0; i < end; i++) {
    rates[i] = missed;
    countsBefore[i] = count;
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
  for (let i = end - 1, missed = 0, count = 0; i >= start; i--) {
    rates[i] = (rates[i] + missed) / (countsBefore[i] + count + 1e-9);
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
}

/** Rays account for the weak paths, so none are then taken to be hidden. */
export function updatePathRates(rates: PathRates, measured: Float64Array, fit: Fit, hasRays: boolean): void {
  const { start, end, expected } = fit;
  const { missed, hidden, counts } = rates;
  counts.fill(1, start, end);
  averageNeighbours(missed, fit, rates);
  if (hasRays) return;
  // A strong path's main lobe does not count either.
  for (let i = start; i < end; i++) if (measured[i] > TUNED.strongPath * expected[i]) counts.fill(0, i - 1, i + 2);
  averageNeighbours(hidden, fit, rates);
  for (let i = start; i < end; i++)
    hidden[i] = TUNED.hiddenGain * clamp(hidden[i] - TUNED.chanceRate, 0, TUNED.mergingRate - TUNED.chanceRate);
}
