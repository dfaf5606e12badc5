import type { Sector } from '../prepare/edges.js';

/** A term near its boundary is half of free space, and a corner's ripple may add a fifth. */
const MOST_OF_TERM = 0.6;
/** Whatever the angles: a shadow's term, doubled, and a reflection's. */
export const MOST_OF_EDGE = 3 * MOST_OF_TERM;

/** `|cot(angle / 2n)| / n` is under `2 / |angle| - |angle| / 6n²`. */
function mostOfTerm(unreduced: number, n: number, rootKL: number, slack: number): number {
  const period = 2 * Math.PI * n;
  const angle = Math.max(0, Math.abs(unreduced - period * Math.round(unreduced / period)) - slack);
  return MOST_OF_TERM * Math.min(1, (2 / angle - angle / (6 * n * n)) / rootKL);
}

/**
 * A bound on what an edge diffracts, over the field of free space at the path's length. It takes no trigonometry.
 *
 * @param kL The wavenumber times the distance parameter.
 * @param slack How far the angles may be out.
 */
export function mostDiffracted(from: Sector, to: Sector, phiIn: number, phiOut: number, kL: number, slack = 0): number {
  const rootKL = Math.sqrt(2 * Math.PI * kL);
  const difference = phiOut - phiIn;
  // The two rays that pass the edge may differ by twice the field.
  if (from !== to || from.isSolid) return 2 * mostOfTerm(Math.PI - difference, 1, rootKL, slack);
  const { n, first } = from;
  const sum = phiOut + phiIn - 2 * first.angle;
  const shadow =
    mostOfTerm(Math.PI - difference, n, rootKL, slack) + mostOfTerm(Math.PI + difference, n, rootKL, slack);
  return 2 * shadow + mostOfTerm(Math.PI - sum, n, rootKL, slack) + mostOfTerm(Math.PI + sum, n, rootKL, slack);
}
