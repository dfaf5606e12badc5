// The likelihood of the model in src/channel/tail/model.ts, bin by bin. The classes mirror the records of that folder.
import { builtUp } from '../../channel/tail/build-up';
import {
  fadingVariance,
  FIRST_RATE,
  inlierDensity,
  inlierVariance,
  missedPathDensity,
} from '../../channel/tail/scatter';
import { Doubles } from './doubles';
import { PathRates, TRIMMED } from './missed-paths';

const MOST_NOISE_BINS: f64 = 256;
/** The errors that all bins share: as parts of the hidden paths, of the tracer's error, and of the tail. */
const SHARED_HIDDEN = 0.7;
const SHARED_TRACED = 0.2;
const SHARED_TAIL = 0.015;
/** The prior of a missed path while the onset is judged. */
const EARLY_MISSED_PATHS = 0.2;
/** Of two slopes and the noise. */
const DERIVATIVES = memory.data(8 * 5, 8);

class Observed {
  x!: Doubles;
  measured!: Doubles;
  traced!: Doubles;
  tracedNearby!: Doubles;
  /** How many bins there are, and how many of them follow the first arrival. */
  bins: f64;
  length: f64;
  positions: f64;
  effectivePositions: f64;
  tracerError: f64;
}

export class Tail {
  /** For each slope. */
  levels!: Doubles;
  decaysPerBin!: Doubles;
  wrappedParts!: Doubles;
  slopes: f64;
  onsetBins: f64;
  noise: f64;
}

/** The power of one slope at an excess delay, as if it were fully built up. */
export function slopePower(tail: Tail, slope: i32, x: f64): f64 {
  return tail.levels[slope] * Math.exp(-tail.decaysPerBin[slope] * x);
}

class Fit {
  inlier!: Doubles;
  precision!: Doubles;
  expected!: Doubles;
  diffuse!: Doubles;
  /** The bins add to these three. */
  information!: Doubles;
  sharedScore!: Doubles;
  score!: Doubles;
  start: f64;
  end: f64;
}

/** The variance of a bin, as a fraction of its expected power squared. */
function relativeVariance(data: Observed, i: i32, diffuse: f64, noise: f64, expected: f64): f64 {
  const tracing = data.tracerError * data.tracedNearby[i];
  const fading = fadingVariance(diffuse, data.traced[i], noise, data.effectivePositions, data.positions);
  return (fading + tracing * tracing) / (expected * expected);
}

/** `hidden` is the power of the hidden paths over the tail's, and `odds` the prior probability of a missed path. */
function weighBin(data: Observed, tail: Tail, fit: Fit, i: i32, hidden: f64, odds: f64): void {
  const derivative = changetype<Doubles>(DERIVATIVES);
  const size = 2 * i32(tail.slopes) + 1;
  const x = data.x[i];
  const built = builtUp(x, tail.onsetBins);
  let diffuse: f64 = 0;
  for (let s = 0; s < i32(tail.slopes); s++) {
    const power = slopePower(tail, s, x) * (built + tail.wrappedParts[s]);
    diffuse += power;
    derivative[2 * s] = i < i32(fit.end) ? power : 0;
    derivative[2 * s + 1] = -tail.decaysPerBin[s] * x * derivative[2 * s];
  }
  derivative[size - 1] = tail.noise;
  const expected = diffuse * (1 + hidden - TRIMMED) + tail.noise + data.traced[i];
  const variance = relativeVariance(data, i, diffuse, tail.noise, expected);
  const ratio = data.measured[i] / expected;
  const root = Math.cbrt(ratio);
  const spread = inlierVariance(variance, data.effectivePositions);
  const missed = odds * missedPathDensity(root, spread);
  const inlier = root <= 0.5 ? 1 : 1 - missed / (missed + (1 - odds) * inlierDensity(root, spread) + 1e-300);
  fit.inlier[i] = inlier;
  fit.precision[i] = 1 / variance;
  fit.expected[i] = expected;
  fit.diffuse[i] = diffuse;

  const weight = inlier / (variance * expected);
  const tracing = data.tracerError * data.tracedNearby[i];
  const shared = (diffuse * (SHARED_HIDDEN * hidden + SHARED_TAIL) + SHARED_TRACED * tracing) / expected;
  for (let a = 0; a < size; a++) {
    const weighted = weight * derivative[a];
    fit.score[a] += weighted * (ratio - 1);
    fit.sharedScore[a] += weighted * shared;
    for (let b = 0; b <= a; b++) fit.information[a * size + b] += (weighted * derivative[b]) / expected;
  }
}

/** The expectation step: weighs the bins against a tail. Without rates, every bin is an inlier. */
export function weighBins(data: Observed, tail: Tail, fit: Fit, rates: PathRates | null): void {
  // With few positions a path looks just like a bin that has faded up, so the prior is then kept low, and
  // high bins are no sign of hidden paths.
  const distinctness = 1 - 1 / sqrt(data.effectivePositions);
  const fewest = 0.03 + 0.2 * distinctness;
  const most = 0.4 + 0.5 * distinctness;
  const hiding = min(1, 1.5 * distinctness);
  for (let i = i32(fit.start); i < i32(fit.end); i++) {
    if (rates) weighBin(data, tail, fit, i, hiding * rates.hidden[i], max(fewest, min(most, rates.missed[i])));
    else weighBin(data, tail, fit, i, 0, 0);
  }
  // Late bins tell the noise. Those just past the window are skipped: a slower slope may fill them.
  const lateStart = ceil((fit.end + data.length) / 2);
  const stride = i32(ceil((data.bins - lateStart + 1) / MOST_NOISE_BINS));
  for (let i = i32(lateStart); i < i32(data.bins); i += stride) weighBin(data, tail, fit, i, 0, rates ? FIRST_RATE : 0);
}

/** Adds to each candidate's total the log-likelihood of the bins of the first decay time, if its onset were the tail's. */
export function addOnsetLikelihoods(
  data: Observed,
  tail: Tail,
  onsetsBins: Doubles,
  count: i32,
  totals: Doubles,
): void {
  for (let i = 2; f64(i) < min(data.length, 1 / tail.decaysPerBin[0]); i++) {
    let full: f64 = 0;
    let wrapped: f64 = 0;
    for (let s = 0; s < i32(tail.slopes); s++) {
      const power = slopePower(tail, s, data.x[i]);
      full += power;
      wrapped += power * tail.wrappedParts[s];
    }
    for (let c = 0; c < count; c++) {
      const diffuse = full * builtUp(data.x[i], onsetsBins[c]) + wrapped;
      const expected = diffuse + tail.noise + data.traced[i];
      const variance = min(1, relativeVariance(data, i, diffuse, tail.noise, expected));
      const root = Math.cbrt(data.measured[i] / expected);
      const density =
        (1 - EARLY_MISSED_PATHS) * inlierDensity(root, variance) +
        EARLY_MISSED_PATHS * missedPathDensity(root, variance);
      totals[c] += Math.log(density / expected + 1e-300);
    }
  }
}
