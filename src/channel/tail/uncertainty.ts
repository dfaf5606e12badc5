import { choleskySolver } from '../../dsp/cholesky.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { SHAPE_GRADIENTS } from './fit.js';
import type { Fit } from './likelihood.js';
import { tailEnergy, type Slope, type Tail } from './model.js';
import { inlierVariance } from './mixture.js';
import { singleSlope } from './single-slope.js';
import { TUNED } from '../tuned.js';

/** No cluster of paths is longer, in bins. */
const MOST_LAGS = 200;

/** Of the logarithms of the single slope's level and rate, and of the tail's whole power. */
export interface Errors {
  level: number;
  decay: number;
  energy: number;
}

/** The standard errors are the whole ones. */
export interface Uncertainty extends Errors {
  /** The part of them that is systematic, which more transmitters do not reduce. */
  systematic: Errors;
  /** The correlation of the two random parts. */
  correlation: number;
  /** The standard error of the noise, over the noise. */
  noise: number;
  /** With two slopes, the variances of `shapeOf`'s numbers. */
  shapeVariances: number[];
  /** The factor by which the variances exceed those of independent bins that follow the model. */
  dispersion: number;
  /** How far the residuals run together along the delay, against what the taper alone explains. Near 1 for a good fit. */
  serialCorrelation: number;
}

/** The variance of long sums of the values, per value (Newey and West, 1987). */
function longRunVariance(values: Float64Array, lags: number): number {
  // Bartlett's weights make it the mean square of the sums over a sliding window.
  let [total, within] = [0, 0];
  for (let i = 0; i < values.length + lags; i++) {
    within += (values[i] ?? 0) - (i > lags ? values[i - lags - 1] : 0);
    total += within * within;
  }
  return total / (values.length * (lags + 1));
}

function eachError<T>(of: (key: keyof Errors) => T): Record<keyof Errors, T> {
  return { level: of('level'), decay: of('decay'), energy: of('energy') };
}

/** How each of the logarithms changes with each parameter of the fit. */
function gradients({ slopes, onsetBins }: Tail): Record<keyof Errors, number[]> {
  const step = 1e-4;
  const valuesOf = (each: Slope[]): Errors => {
    const { level, decayPerBin } = singleSlope(each);
    return { level, decay: decayPerBin, energy: tailEnergy({ slopes: each, onsetBins }) };
  };
  const fitted = valuesOf(slopes);
  const moved = slopes.flatMap((slope, s) =>
    (['level', 'decayPerBin'] as const).map((key) =>
      valuesOf(slopes.with(s, { ...slope, [key]: slope[key] * Math.exp(step) })),
    ),
  );
  return eachError((key) => [...moved.map((each) => Math.log(each[key] / fitted[key]) / step), 0]);
}

/** How far a score moves the fit. */
function shiftBy(score: Float64Array, { information, tail }: Fit): Errors {
  const [steps, by] = [choleskySolver(information, score.length)(score), gradients(tail)];
  return eachError((key) => steps.reduce((total, step, i) => total + by[key][i] * step, 0));
}

/**
 * Standard errors from the residuals themselves, so that correlation between positions, between bins, and along a tail
 * that does not quite follow the model all widen them.
 */
export function uncertaintyOf({ measured }: ExcessProfile, fit: Fit, looks: number): Uncertainty {
  const { start, end, inlier, precision, expected, information, tail } = fit;
  const scores = new Float64Array(end - start);
  let [kept, missing, squares] = [0, 0, 0];
  for (let i = start; i < end; i++) {
    const residual = (measured[i] / expected[i] - 1) * Math.sqrt(precision[i]);
    scores[i - start] = inlier[i] * residual;
    squares += scores[i - start] ** 2;
    kept += inlier[i];
    // Information is lost where it is unclear whether a bin holds a missed path (Louis, 1982).
    missing +=
      (inlier[i] * (1 - inlier[i]) * (measured[i] / expected[i] - 1) ** 2) / inlierVariance(1 / precision[i], looks);
  }
  const size = 2 * tail.slopes.length + 1;
  const fromTaper = (BINS_PER_SAMPLE * squares) / scores.length;
  const observed = longRunVariance(scores, Math.min(MOST_LAGS, Math.ceil(TUNED.lagPart * scores.length - 1e-9)));
  const sensitivity = Math.max(TUNED.leastSensitivity, 1 - missing / kept);
  const freedom = Math.max(1, kept - size * BINS_PER_SAMPLE);
  const dispersion = (Math.max(fromTaper, observed) * scores.length) / freedom / sensitivity ** 2;

  const solve = choleskySolver(information, size);
  const covariance = (a: number[], b: number[]): number =>
    dispersion * solve(b).reduce((total, value, i) => total + a[i] * value, 0);
  const by = gradients(tail);
  const random = eachError((key) => Math.sqrt(covariance(by[key], by[key])));
  const byNoise = by.level.map((_, i) => Number(i === size - 1));
  const systematic = shiftBy(fit.sharedScore, fit);
  return {
    ...eachError((key) => Math.hypot(random[key], systematic[key])),
    systematic,
    correlation: covariance(by.level, by.decay) / (random.level * random.decay),
    dispersion,
    noise: Math.sqrt(covariance(byNoise, byNoise)),
    shapeVariances: size > 3 ? SHAPE_GRADIENTS.map((each) => covariance(each, each)) : [],
    serialCorrelation: observed / fromTaper,
  };
}

/** The part of an error that more transmitters reduce. */
export function randomPart(errors: Errors & Pick<Uncertainty, 'systematic'>, key: keyof Errors): number {
  return Math.sqrt(Math.max(0, errors[key] ** 2 - errors.systematic[key] ** 2));
}

/**
 * With what the residuals cannot show. A path is told from the tail by standing out of it, which takes many
 * independent samples to a decay time. Where they are few, the early paths merge into a smooth slope that fits as well as the
 * tail. So the errors take in how far the fit would move if it held such paths.
 */
export function withMergedPaths({ x, traced }: ExcessProfile, fit: Fit, own: Uncertainty, looks: number): Uncertainty {
  const { start, end, inlier, precision, expected, diffuse, tail } = fit;
  const unmarked = traced.some((power) => power > 0) ? TUNED.leftByRays : 1;
  const { decayPerBin } = singleSlope(tail.slopes);
  const merged = unmarked * TUNED.mergedPaths * Math.sqrt(decayPerBin / looks);
  const score = new Float64Array(fit.sharedScore.length);
  for (let i = start; i < end; i++) {
    const added = diffuse[i] * merged * Math.exp(-TUNED.mergedDecay * decayPerBin * x[i]);
    const weighted = (inlier[i] * precision[i] * added) / expected[i] ** 2;
    for (let s = 0; s < tail.slopes.length; s++) {
      const slope = tail.slopes[s];
      const power = tail.slopes.length > 1 ? slope.level * Math.exp(-slope.decayPerBin * x[i]) : diffuse[i];
      score[2 * s] += weighted * power;
      score[2 * s + 1] -= weighted * power * slope.decayPerBin * x[i];
    }
  }
  const shift = shiftBy(score, fit);
  // The fit's own allowance is for the same paths, where enough of them stand out to tell.
  const systematic = shift.level > Math.abs(own.systematic.level) ? shift : own.systematic;
  const widening = 1 + (unmarked * TUNED.mistakenFades) / looks;
  return { ...own, ...eachError((key) => Math.hypot(widening * randomPart(own, key), systematic[key])), systematic };
}
