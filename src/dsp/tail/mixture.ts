// A bin either follows the model, or holds a path as well that the tracer missed. Both densities are of the ratio of
// measured to expected power.

/** A Gamma density of mean 1, by way of its cube root, which is close to normal (Wilson-Hilferty). */
export function ordinaryDensity(root: number, variance: number): number {
  const z = (3 * (root - 1) + variance / 3) / Math.sqrt(variance);
  return Math.exp((-z * z) / 2) / (Math.sqrt(2 * Math.PI * variance) * root * root);
}

/** A missed path only adds power, and may add any amount: a step at 1, blurred by fading, then a heavy tail. */
export function missedPathDensity(root: number, variance: number): number {
  const z = (3 * (root - 1)) / Math.sqrt(variance);
  return 2 / (1 + root * root * root) ** 2 / (1 + Math.exp(-1.7 * z));
}
