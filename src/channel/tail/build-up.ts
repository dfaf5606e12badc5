// assembly/ compiles this file too, so it keeps to plain functions of numbers.

/** The part of the diffuse field that has built up by the excess delay x. */
export function builtUp(x: number, onsetBins: number): number {
  return x > 20 * onsetBins ? 1 : x > 0 ? -Math.expm1(-x / onsetBins) : 0;
}
