import type { Rays } from './ray-sum.js';

/** A path 40 dB under the strongest is too weak to start the diffuse field. */
const WEAKEST = 1e-4;

/** The delay of the earliest path that matters; undefined if no path has any power. */
export function firstRayNs({ delaysNs, re, im }: Rays): number | undefined {
  let strongest = 0;
  for (let ray = 0; ray < re.length; ray++) strongest = Math.max(strongest, re[ray] * re[ray] + im[ray] * im[ray]);
  if (strongest === 0) return undefined;
  let earliest = Infinity;
  for (let ray = 0; ray < re.length; ray++) {
    if (delaysNs[ray] < earliest && re[ray] * re[ray] + im[ray] * im[ray] >= strongest * WEAKEST)
      earliest = delaysNs[ray];
  }
  return earliest;
}
