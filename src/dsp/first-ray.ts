import { powerRangeOf } from './complex.js';
import type { Rays } from './ray-sum.js';

/** A path 40 dB under the strongest is too weak to start the diffuse field. */
const WEAKEST = 1e-4;

/** The delay of the earliest path that matters; undefined if no path has any power. */
export function firstRayNs(rays: Rays): number | undefined {
  const strongest = powerRangeOf(rays).max;
  const { delaysNs, re, im } = rays;
  let firstNs = Infinity;
  for (let n = 0; n < re.length; n++)
    if (delaysNs[n] < firstNs && re[n] * re[n] + im[n] * im[n] >= strongest * WEAKEST) firstNs = delaysNs[n];
  return strongest === 0 ? undefined : firstNs;
}
