// What the Hann taper does to a power delay profile (F. J. Harris, Proc. IEEE 66(1), 1978).

/** Half the width of the main lobe, in bins. */
export const MAIN_LOBE = 2;
/** Bins this far apart are uncorrelated. */
export const INDEPENDENT_LAG = 3;
/** The sum of the squared correlations between bins: so many neighbouring bins are worth one independent sample. */
export const BINS_PER_SAMPLE = 35 / 18;

/** The power that a path leaks to a bin at this distance, over its own peak. */
export function leakageAt(bins: number): number {
  const distance = Math.abs(bins);
  if (distance < 1e-6) return 1;
  if (Math.abs(distance - 1) < 1e-6) return 1 / 4;
  // Beyond the main lobe it is the envelope of the side lobes.
  const sine = distance < MAIN_LOBE ? Math.sin(Math.PI * distance) : 1;
  return (sine / (Math.PI * distance * (1 - distance * distance))) ** 2;
}

/** The mean profile that independent taps of these powers show under the taper. */
export function underHann(power: Float64Array): Float64Array {
  const { length } = power;
  return power.map((own, bin) => (4 * own + power[(bin + 1) % length] + power[(bin + length - 1) % length]) / 6);
}
