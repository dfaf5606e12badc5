import { leastAbove, powerRangeOf } from './kernels/vectors.js';
import type { Rays } from './ray-sum.js';

/** A path 40 dB under the strongest is too weak to start the diffuse field. */
const WEAKEST = 1e-4;

/** The delay of the earliest path that matters; undefined if no path has any power. */
export function firstRayNs(rays: Rays): number | undefined {
  const strongest = powerRangeOf(rays).max;
  return strongest === 0 ? undefined : leastAbove(rays.delaysNs, rays, strongest * WEAKEST);
}
