// The likelihood of the model in model.ts, bin by bin: Gamma quasi-likelihood within the mixture of mixture.ts.
import { clamp } from '../../dsp/clamp.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { TUNED } from '../tuned.js';
import type { ExcessProfile } from './excess-profile.js';
import type { PathRates } from './missed-paths.js';
import {
  fadingVariance,
  inlierDensity,
  inlierProbability,
  inlierVariance,
  missedPathDensity,
  type Fluctuation,
} from './mixture.js';
import { builtUp, tailPower, wrappedPart, type Tail } from './model.js';

/** So many late bins tell the noise to a few per cent, and more would only cost time. */
const MOST_NOISE_BINS = 256;

/** A tail, and the bins of an excess profile weighed against it. */
export interface Fit {
  tail: Tail;
  /** The fitted elements of the excess profile: from `start` up to, not including, `end`. */
  start: number;
  end: number;
  /** For each of them, the probability that it holds no path that the tracer missed. */
  inlier: Float64Array;
  /** The inverse of each one's variance, as a fraction of its expected power squared. */
  precision: Float64Array;
  expected: Float64Array;
  diffuse: Float64Array;
  /** The Fisher information, by rows, of the logarithms of each slope's level and rate, and last of the noise. */
  information: Float64Array;
  /** The score that the errors which all bins share would give. */
  sharedScore: Float64Array;
}

/** The variance of a bin, as a fraction of its expected power squared. */
function relativeVariance(
  data: ExcessProfile,
  fluctuation: Fluctuation,
  i: number,
  diffuse: number,
  noise: number,
  expected: number,
): number {
  const tracing = fluctuation.tracerError * data.tracedNearby[i];
  const fading = fadingVariance(diffuse, data.traced[i], noise, fluctuation.looks, data.positions);
  return (fading + tracing * tracing) / (expected * expected);
}

/** The expectation step: weighs the bins against the fit's tail, and returns the score. Without rates, all are inliers. */
export function weigh(data: ExcessProfile, fluctuation: Fluctuation, fit: Fit, rates?: PathRates): Float64Array {
  const { x, measured, traced, tracedNearby } = data;
  const { information, sharedScore, start, end } = fit;
  const { slopes, onsetBins, noise } = fit.tail;
  const size = sharedScore.length;
  const score = new Float64Array(size);
  const derivative = new Float64Array(size).fill(noise);
  const wrapped = slopes.map(({ decayPerBin }) => wrappedPart(decayPerBin, data.rangeBins));
  information.fill(0);
  sharedScore.fill(0);

  // With few positions a path looks just like a bin that has faded up, so the prior is then kept low, and high bins
  // are no sign of hidden paths.
  const distinctness = 1 - 1 / Math.sqrt(fluctuation.looks);
  const leastPrior = TUNED.leastPrior + TUNED.leastPriorGain * distinctness;
  const mostPrior = TUNED.mostPrior + TUNED.mostPriorGain * distinctness;
  const hiding = Math.min(1, TUNED.hidingGain * distinctness);
  // Late bins tell the noise. Those just past the window are skipped: a slower slope may fill them.
  const lateStart = Math.ceil((end + data.length) / 2);
  const stride = Math.ceil((measured.length - lateStart + 1) / MOST_NOISE_BINS);

  for (let i = start; i < measured.length; i = i + 1 < end ? i + 1 : i < end ? lateStart : i + stride) {
    const isLate = i >= end;
    const built = builtUp(x[i], onsetBins);
    let diffuse = 0;
    for (let s = 0; s < slopes.length; s++) {
      const { level, decayPerBin } = slopes[s];
      const power = level * Math.exp(-decayPerBin * x[i]) * (built + wrapped[s]);
      diffuse += power;
      derivative[2 * s] = isLate ? 0 : power;
      derivative[2 * s + 1] = -decayPerBin * x[i] * derivative[2 * s];
    }
    const hidden = rates && !isLate ? hiding * rates.hidden[i] : 0;
    const prior = !rates ? 0 : isLate ? TUNED.firstPathRate : clamp(rates.missed[i], leastPrior, mostPrior);
    const expected = diffuse * (1 + hidden - TUNED.trimmed) + noise + traced[i];
    const variance = relativeVariance(data, fluctuation, i, diffuse, noise, expected);
    const ratio = measured[i] / expected;
    fit.inlier[i] = inlierProbability(ratio, inlierVariance(variance, fluctuation.looks), prior);
    fit.precision[i] = 1 / variance;
    fit.expected[i] = expected;
    fit.diffuse[i] = diffuse;

    const weight = fit.inlier[i] / (variance * expected);
    const tracing = TUNED.sharedTraced * fluctuation.tracerError * tracedNearby[i];
    const shared = (diffuse * (TUNED.sharedHidden * hidden + TUNED.sharedTail) + tracing) / expected;
    for (let a = 0; a < size; a++) {
      const weighted = weight * derivative[a];
      score[a] += weighted * (ratio - 1);
      sharedScore[a] += weighted * shared;
      for (let b = 0; b <= a; b++) information[a * size + b] += (weighted * derivative[b]) / expected;
    }
  }
  return score;
}

/** The log-likelihood of the bins of the first decay time, as if they were independent, if the tail had this onset. */
export function onsetLikelihood(
  data: ExcessProfile,
  fluctuation: Fluctuation,
  { slopes, noise }: Tail,
  onsetBins: number,
): number {
  const tail = { slopes, onsetBins };
  let total = 0;
  for (let i = MAIN_LOBE; i < Math.min(data.length, 1 / slopes[0].decayPerBin); i++) {
    const diffuse = tailPower(tail, data.x[i], data.rangeBins);
    const expected = diffuse + noise + data.traced[i];
    const variance = Math.min(1, relativeVariance(data, fluctuation, i, diffuse, noise, expected));
    const root = Math.cbrt(data.measured[i] / expected);
    const density =
      (1 - TUNED.earlyPathRate) * inlierDensity(root, variance) +
      TUNED.earlyPathRate * missedPathDensity(root, variance);
    total += Math.log(density / expected + 1e-300);
  }
  return total;
}
