import { choleskySolver } from '../../dsp/cholesky.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { SHAPE_GRADIENTS } from './fit.js';
import type { Fit } from './likelihood.js';
import type { Slope } from './model.js';
import { inlierVariance } from './mixture.js';
import { singleSlope } from './single-slope.js';
import { TUNED } from '../tuned.js';

/** No cluster of paths is longer, in bins. */
const MOST_LAGS = 200;

/** Of the logarithms of the single slope's level and rate. */
export interface Errors {
  level: number;
  decay: number;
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

/** How the logarithms of the single slope's level and rate change with each parameter of the fit. */
function gradients(slopes: Slope[]): [number[], number[]] {
  const step = 1e-4;
  const single = singleSlope(slopes);
  const moved = slopes.flatMap((slope, s) =>
    (['level', 'decayPerBin'] as const).map((key) =>
      singleSlope(slopes.with(s, { ...slope, [key]: slope[key] * Math.exp(step) })),
    ),
  );
  const by = (key: keyof Slope): number[] => [...moved.map((each) => Math.log(each[key] / single[key]) / step), 0];
  return [by('level'), by('decayPerBin')];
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
  const [byLevel, byDecay] = gradients(tail.slopes);
  const [level, decay] = [covariance(byLevel, byLevel), covariance(byDecay, byDecay)].map(Math.sqrt);
  const byNoise = byLevel.map((_, i) => Number(i === size - 1));
  const shift = solve(fit.sharedScore);
  const along = (gradient: number[]): number => shift.reduce((total, value, i) => total + gradient[i] * value, 0);
  const systematic = { level: along(byLevel), decay: along(byDecay) };
  return {
    level: Math.hypot(level, systematic.level),
    decay: Math.hypot(decay, systematic.decay),
    systematic,
    correlation: covariance(byLevel, byDecay) / (level * decay),
    dispersion,
    noise: Math.sqrt(covariance(byNoise, byNoise)),
    shapeVariances: size > 3 ? SHAPE_GRADIENTS.map((each) => covariance(each, each)) : [],
    serialCorrelation: observed / fromTaper,
  };
}
