// Paths that the tracer missed come in clusters, so a bin is expected to be like its neighbours.
//
// The inliers do not average to the tail itself. The mixture trims bins that merely faded up, which lowers them by a
// constant part. And where some paths only just stand out, weaker ones hide in the inliers and raise them. Both
// corrections were calibrated on synthetic rooms, and the intervals allow for their being wrong.
import { Doubles } from './doubles';

/** The neighbours' weights fall by e over so many bins. */
const CLUSTER_BINS: f64 = 12;
export const TRIMMED = 0.035;
/** The hidden power grows with the rate of marginal paths, from that of chance up to that at which they merge. */
const HIDDEN_GAIN = 1.05;
const CHANCE_RATE = 0.065;
const HIGHEST_RATE = 0.18;
/** A path this many times the model is not marginal, and says nothing of weaker ones. Nor does its main lobe. */
const STRONG: f64 = 4;

export class PathRates {
  /** The part of each bin's neighbours that hold a missed path. */
  missed!: Doubles;
  /** The power of the hidden paths in each bin, over the tail's. */
  hidden!: Doubles;
}

/** Writes, for each bin, the mean probability of a missed path over those of its neighbours that count. */
function neighbourRates(start: i32, end: i32, inlier: Doubles, counts: Doubles, before: Doubles, rates: Doubles): void {
  const keep = Math.exp(-1 / CLUSTER_BINS);
  for (let i = start, missed: f64 = 0, count: f64 = 0; i < end; i++) {
    rates[i] = missed;
    before[i] = count;
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
  for (let i = end - 1, missed: f64 = 0, count: f64 = 0; i >= start; i--) {
    rates[i] = (rates[i] + missed) / (before[i] + count + 1e-9);
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
}

/** Rays account for the weak paths, so none are then taken to be hidden. `counts` and `before` are room to work in. */
export function updatePathRates(
  rates: PathRates,
  measured: Doubles,
  expected: Doubles,
  inlier: Doubles,
  start: i32,
  end: i32,
  hasRays: bool,
  counts: Doubles,
  before: Doubles,
): void {
  for (let i = 0; i <= end; i++) counts[i] = 1;
  neighbourRates(start, end, inlier, counts, before, rates.missed);
  if (hasRays) return;
  for (let i = start; i < end; i++) {
    if (measured[i] > STRONG * expected[i]) for (let near = i - 1; near <= i + 1; near++) counts[near] = 0;
  }
  const hidden = rates.hidden;
  neighbourRates(start, end, inlier, counts, before, hidden);
  for (let i = start; i < end; i++) hidden[i] = HIDDEN_GAIN * max(0, min(HIGHEST_RATE, hidden[i]) - CHANCE_RATE);
}
