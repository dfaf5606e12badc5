import type { Fit } from './fit.js';
import type { Aftermath } from './model.js';

/** The sum of squared correlations between bins under the Hann taper: so many bins make one independent look. */
export const BINS_PER_LOOK = 35 / 18;

export interface Uncertainty {
  /** Standard errors of ln level and of ln decay. */
  level: number;
  decay: number;
  /** How far the residuals wander together, against what the taper alone explains. Near 1 for a good fit. */
  wander: number;
}

/** The variance of long sums of the values, per value: Bartlett's estimate. */
function longRunVariance(values: Float64Array, lags: number): number {
  let total = 0;
  for (let lag = 0; lag <= lags; lag++) {
    let product = 0;
    for (let i = lag; i < values.length; i++) product += values[i] * values[i - lag];
    total += (lag === 0 ? 1 : 2) * (1 - lag / (lags + 1)) * product;
  }
  return total / values.length;
}

/**
 * Standard errors from the residuals themselves, so that correlation between positions, between bins, and along a tail
 * that is not quite one exponential all widen them.
 */
export function uncertaintyOf({ measured }: Aftermath, fit: Fit): Uncertainty {
  const { start, end, ordinary, precision, expected, information: m } = fit;
  const scores = new Float64Array(end - start);
  let kept = 0;
  let doubt = 0;
  let squares = 0;
  for (let i = start; i < end; i++) {
    const residual = (measured[i] / expected[i] - 1) * Math.sqrt(precision[i]);
    scores[i - start] = ordinary[i] * residual;
    squares += scores[i - start] ** 2;
    kept += ordinary[i];
    // Information is lost where it is unclear whether a bin holds a missed path (Louis, 1982).
    doubt += ordinary[i] * (1 - ordinary[i]) * residual * residual;
  }
  const fromTaper = (BINS_PER_LOOK * squares) / scores.length;
  const observed = longRunVariance(scores, Math.min(200, Math.ceil(scores.length / 12)));
  const sensitivity = Math.max(0.25, 1 - doubt / kept);
  const freedom = Math.max(1, kept - 3 * BINS_PER_LOOK);
  const dispersion = (Math.max(fromTaper, observed) * scores.length) / freedom / sensitivity ** 2;

  const levelLevel = m[0] - (m[2] * m[2]) / m[8];
  const levelDecay = m[1] - (m[2] * m[5]) / m[8];
  const decayDecay = m[4] - (m[5] * m[5]) / m[8];
  const determinant = levelLevel * decayDecay - levelDecay * levelDecay;
  return {
    level: Math.sqrt((dispersion * decayDecay) / determinant),
    decay: Math.sqrt((dispersion * levelLevel) / determinant) / fit.tail.decayPerBin,
    wander: observed / fromTaper,
  };
}
