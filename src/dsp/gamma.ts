// The mean of L independent Rayleigh powers has a Gamma distribution of shape L. Its cube root is close to normal
// (Wilson and Hilferty, 1931). Positions a fraction of a wavelength apart are correlated, so L is an effective number of
// positions: the looks, as in radar imaging.
import { clamp } from './clamp.js';
import { median, QUARTILE_Z } from './statistics.js';
import { INDEPENDENT_LAG } from './hann.js';

/** The quantile that lies `z` standard normal deviations up, over the mean. */
export function gammaQuantile(looks: number, z: number): number {
  return (1 - 1 / (9 * looks) + z / (3 * Math.sqrt(looks))) ** 3;
}

/** The factor over its mean that a bin passes by chance once in ten million. */
export function chanceFactor(looks: number): number {
  return gammaQuantile(looks, 5.2);
}

/** The mean power of some bins, from their median, which a few paths among them cannot raise. */
export function meanFromMedian(powers: Float64Array, looks: number): number {
  return median(powers) / gammaQuantile(looks, 0);
}

/**
 * The effective number of positions, from how rough a mean profile is over the wanted bins. The logarithm of a bin has
 * the variance 1/L + 1/(2 L²); a median keeps the peaks of paths out of it.
 */
export function looksOf(
  profile: Float64Array,
  positions: number,
  isWanted: (bin: number) => boolean = () => true,
): number {
  const steps = [];
  for (let bin = INDEPENDENT_LAG; bin < profile.length; bin++) {
    if (isWanted(bin) && isWanted(bin - INDEPENDENT_LAG))
      steps.push(Math.abs(Math.log(profile[bin] / profile[bin - INDEPENDENT_LAG])));
  }
  if (steps.length < 8) return Math.sqrt(positions);
  const variance = (median(steps) / QUARTILE_Z) ** 2 / 2;
  if (!(variance > 0)) return positions;
  return clamp((1 + Math.sqrt(1 + 2 * variance)) / (2 * variance), 1, positions);
}
