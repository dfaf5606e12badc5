// How far a bin of the mean profile strays from the model. It either follows the model (an inlier), or also holds a
// path that the tracer missed. Both densities are of the ratio of measured to expected power, given by its cube root.
//
// assembly/ compiles this file too, so it keeps to plain functions of numbers. There, 1 / 12 would divide integers.

export interface Scatter {
  /** How many independent samples of the diffuse field the positions are worth. */
  effectivePositions: number;
  /** The rms error of the traced power, as a fraction of `tracedNearby`. */
  tracerError: number;
}

/** The probability of a missed path in a bin, before its neighbours have told more. */
export const FIRST_RATE = 0.05;

/** The variance of a bin from fading alone. Noise is new at every position; the diffuse field is not. */
export function fadingVariance(
  diffuse: number,
  traced: number,
  noise: number,
  effectivePositions: number,
  positions: number,
): number {
  return (
    (diffuse * (diffuse + 2 * traced)) / effectivePositions + (noise * (noise + 2 * (diffuse + traced))) / positions
  );
}

/** No room follows an exponential to better than about 1 dB, so less than that is never taken for a path. */
const LEAST_VARIANCE = 1.0 / 12;

/** The relative variance against which a bin is judged an inlier or not. */
export function inlierVariance(variance: number, effectivePositions: number): number {
  return Math.min(1, Math.max(variance, Math.max(1 / effectivePositions, LEAST_VARIANCE)));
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
  return 2 / (above * above * (1 + Math.exp(-1.7 * z)));
}
