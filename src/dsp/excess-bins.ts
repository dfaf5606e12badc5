/** Rounding must not decide whether a bin on the very edge of a range is inside it. */
const TOLERANCE_NS = 1e-6;

/** The first bin at or after an excess delay. */
export function firstBinFrom(directBin: number, binNs: number, excessNs: number): number {
  return Math.max(0, directBin + Math.ceil((excessNs - TOLERANCE_NS) / binNs));
}

/** One past the last bin at or before an excess delay. It may lie beyond the profile. */
export function endBinAt(directBin: number, binNs: number, excessNs: number): number {
  return directBin + Math.floor((excessNs + TOLERANCE_NS) / binNs) + 1;
}
