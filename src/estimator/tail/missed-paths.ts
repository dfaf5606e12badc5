// Paths that the tracer missed come in clusters, so a bin is expected to be like its neighbours.
//
// The inliers do not average to the tail itself. The mixture trims bins that merely faded up, which lowers them by a
// constant part. And where some paths only just stand out, weaker ones hide in the inliers and raise them. Both
// corrections were calibrated on synthetic rooms, and the intervals allow for their being wrong.

/** The neighbours' weights fall by e over so many bins. */
const CLUSTER_BINS = 12;
export const FIRST_RATE = 0.05;
export const TRIMMED = 0.035;
/** The hidden power grows with the rate of marginal paths, from that of chance up to that at which they merge. */
const HIDDEN = { gain: 1.05, chanceRate: 0.065, highestRate: 0.18 };
/** A path this many times the model is not marginal, and says nothing of weaker ones. Nor does its main lobe. */
const STRONG = 4;

export interface PathRates {
  /** The part of each bin's neighbours that hold a missed path. */
  missed: Float64Array;
  /** The power of the hidden paths in each bin, over the tail's. */
  hidden: Float64Array;
}

interface Weighed {
  start: number;
  end: number;
  inlier: Float64Array;
  expected: Float64Array;
}

export function firstPathRates(length: number): PathRates {
  return { missed: new Float64Array(length).fill(FIRST_RATE), hidden: new Float64Array(length) };
}

/** Writes, for each bin, the mean probability of a missed path over those of its neighbours that count. */
function neighbourRates({ start, end, inlier }: Weighed, counts: Float64Array, rates: Float64Array): void {
  const keep = Math.exp(-1 / CLUSTER_BINS);
  const before = new Float64Array(end);
  for (let i = start, missed = 0, count = 0; i < end; i++) {
    rates[i] = missed;
    before[i] = count;
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
  for (let i = end - 1, missed = 0, count = 0; i >= start; i--) {
    rates[i] = (rates[i] + missed) / (before[i] + count + 1e-9);
    missed = keep * missed + counts[i] * (1 - inlier[i]);
    count = keep * count + counts[i];
  }
}

/** Rays account for the weak paths, so none are then taken to be hidden. */
export function updatePathRates(
  { missed, hidden }: PathRates,
  measured: Float64Array,
  fit: Weighed,
  hasRays: boolean,
): void {
  const { start, end, expected } = fit;
  const counts = new Float64Array(end + 1).fill(1);
  neighbourRates(fit, counts, missed);
  if (hasRays) return;
  for (let i = start; i < end; i++)
    if (measured[i] > STRONG * expected[i]) counts[i - 1] = counts[i] = counts[i + 1] = 0;
  neighbourRates(fit, counts, hidden);
  const { gain, chanceRate, highestRate } = HIDDEN;
  for (let i = start; i < end; i++) hidden[i] = gain * Math.max(0, Math.min(highestRate, hidden[i]) - chanceRate);
}
