import { argMax, median } from '../statistics.js';
import { dbToPower } from '../units.js';

/** Just above the Hann taper's first sidelobe, which would otherwise pass for an earlier path. */
const WEAKEST_ARRIVAL = dbToPower(-28);
/** Half the width of the taper's main lobe, in bins. */
export const MAIN_LOBE = 2;
const LEAD_IN = 16;

/** Reads a profile as the circle that it is. */
export function cyclic(profile: Float64Array, bin: number): number {
  return profile[((bin % profile.length) + profile.length) % profile.length];
}

/** The factor over its mean that an average of so many Rayleigh powers passes once in ten million (Wilson-Hilferty). */
export function chanceFactor(looks: number): number {
  return (1 - 1 / (9 * looks) + 5.2 / (3 * Math.sqrt(looks))) ** 3;
}

/** Where a peak lies between bins. Exact for one path under the Hann taper. */
function peakBetweenBins(profile: Float64Array, bin: number): number {
  const [before, at, after] = [-1, 0, 1].map((step) => Math.sqrt(cyclic(profile, bin + step)));
  return bin + (2 * (after - before)) / (before + 2 * at + after);
}

export interface Arrival {
  /** Fractional. Negative where the path comes just before the zero of delay. */
  bin: number;
  /** False if nothing rises above the noise; `bin` is then merely the strongest. */
  isClear: boolean;
}

/** The first peak of a Hann-tapered power profile that stands clear of whatever comes before it. */
export function firstArrival(profile: Float64Array, looks: number): Arrival {
  const strongest = argMax(profile);
  const reach = Math.floor(profile.length / 4);
  const ahead = new Float64Array(reach).map((_, i) => cyclic(profile, strongest - reach + i));
  // The median of Rayleigh powers lies below their mean.
  const floor = median(ahead) / (1 - 1 / (9 * looks)) ** 3;
  const threshold = Math.max(profile[strongest] * WEAKEST_ARRIVAL, floor * Math.max(4, chanceFactor(looks)));

  for (let bin = strongest - reach; bin <= strongest; bin++) {
    if (cyclic(profile, bin) <= threshold) continue;
    // A wrapped tail can be above the threshold too, but it does not rise.
    let leadIn = 0;
    for (let back = 1; back <= LEAD_IN; back++) leadIn += cyclic(profile, bin - MAIN_LOBE - back) / LEAD_IN;
    if (cyclic(profile, bin) < 2 * leadIn) continue;
    // A path peaks within its main lobe. What rises for longer is a later path, or the diffuse field building up.
    const furthest = bin + MAIN_LOBE;
    const isRising = (): boolean => cyclic(profile, bin + 1) > cyclic(profile, bin);
    while (bin < furthest && isRising()) bin++;
    return { bin: isRising() ? bin - 0.5 : peakBetweenBins(profile, bin), isClear: true };
  }
  return { bin: peakBetweenBins(profile, strongest), isClear: false };
}
