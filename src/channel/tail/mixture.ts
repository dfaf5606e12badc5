// How far a bin of the mean profile strays from the model. It either follows the model (an inlier), or also holds a
// path that the tracer missed. Both densities are of the ratio of measured to expected power, given by its cube root.

export interface Fluctuation {
  /** How many independent samples of the diffuse field the positions are worth. */
  looks: number;
  /** The rms error of the traced power, as a fraction of `tracedNearby`. */
  tracerError: number;
}

/** The variance of a bin from fading alone. Noise is new at every position; the diffuse field is not. */
export function fadingVariance(
  diffuse: number,
  traced: number,
  noise: number,
  looks: number,
  positions: number,
): number {
  return (diffuse * (diffuse + 2 * traced)) / looks + (noise * (noise + 2 * (diffuse + traced))) / positions;
}

/** No room follows an exponential to better than about 1 dB, so less than that is never taken for a path. */
const LEAST_VARIANCE = 1 / 12;
/** The logistic function of this many times z is within 0.01 of the normal distribution function. */
const LOGISTIC_SCALE = 1.7;
/** A bin at an eighth of the model or less has faded, though the inliers' density falls the faster down there. */
const FADED_ROOT = 0.5;

/** The relative variance against which a bin is judged an inlier or not. */
export function inlierVariance(variance: number, looks: number): number {
  return Math.min(1, Math.max(variance, 1 / looks, LEAST_VARIANCE));
}

/** A Gamma density of mean 1, in the approximation of Wilson and Hilferty. */
export function inlierDensity(root: number, variance: number): number {
  const z = (3 * (root - 1) + variance / 3) / Math.sqrt(variance);
  return Math.exp((-z * z) / 2) / (Math.sqrt(2 * Math.PI * variance) * root * root);
}

/** A missed path only adds power, and may add any amount: a step at 1, blurred by fading, then a heavy tail. */
export function missedPathDensity(root: number, variance: number): number {
  const z = (3 * (root - 1)) / Math.sqrt(variance);
  const above = 1 + root * root * root;
  return 2 / (above * above * (1 + Math.exp(-LOGISTIC_SCALE * z)));
}

/** By Bayes' rule, from the prior probability of a missed path. */
export function inlierProbability(ratio: number, variance: number, prior: number): number {
  const root = Math.cbrt(ratio);
  if (root <= FADED_ROOT) return 1;
  const missed = prior * missedPathDensity(root, variance);
  return 1 - missed / (missed + (1 - prior) * inlierDensity(root, variance) + 1e-300);
}
