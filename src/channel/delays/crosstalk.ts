// Crosstalk passes from one port to the other without entering the room. It comes near zero delay, far under free space
// for that delay, it is the same at every position, and no echoes follow it.
import { Complex } from '../../dsp/complex-number.js';
import { fromEach, sumOf, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { cyclic, unrolled } from '../../dsp/circular.js';
import { MAIN_LOBE } from '../../dsp/hann.js';

/** The part of a peak's power that is common to all positions. */
const LEAST_COHERENCE = 0.7;
/** Power times delay squared is the same for all free paths. Crosstalk has under a tenth of the channel's. */
const MOST_OF_FREE_SPACE = 0.1;
/** It comes within this part of the channel's delay: the ports are far closer together than the antennas. */
export const MOST_OF_DELAY = 1 / 3;
/** The gap after it holds an independent sample, and lies 10 dB down. The channel's level is that of its first bins. */
const [FEWEST_GAP_BINS, SILENT, AFTER_BINS] = [2, 0.1, 16];

/** |mean of h|² over the mean of |h|², at a fractional bin. */
function coherenceAt(sweeps: readonly ComplexArray[], bin: number): number {
  const count = sweeps[0].re.length;
  const taper = hannTaper(count);
  const turns = fromEach(count, (k) => Complex.polar(taper[k], (2 * Math.PI * k * bin) / count));
  const values = sweeps.map((sweep) => sumOf(0, count, (k) => valueAt(sweep, k).times(valueAt(turns, k))));
  return values.reduce((a, b) => a.plus(b)).power() / (sum(values.map((value) => value.power())) * sweeps.length);
}

/** The power of the path that peaks at a bin. */
export function pathPowerAt(profile: Float64Array, bin: number): number {
  return sum(unrolled(profile, Math.round(bin) - MAIN_LOBE, 2 * MAIN_LOBE + 1));
}

/** Whether the profile falls silent between a peak and the next arrival, as it does after no path in a room. */
export function isIsolated(profile: Float64Array, bin: number, next: { bin: number; strongest: number }): boolean {
  const start = Math.round(bin) + MAIN_LOBE + 1;
  const gap = unrolled(profile, start, Math.round(next.bin) - MAIN_LOBE - start);
  if (gap.length < FEWEST_GAP_BINS) return false;
  const [peak, quiet] = [cyclic(profile, Math.round(bin)), median(gap)];
  const after = median(unrolled(profile, Math.round(next.bin), AFTER_BINS));
  return quiet < SILENT * peak && quiet < (peak < cyclic(profile, next.strongest) ? after : SILENT * after);
}

export function isCrosstalk(
  profile: Float64Array,
  bin: number,
  next: { bin: number; strongest: number },
  sweeps?: readonly ComplexArray[],
): boolean {
  const ofFreeSpace =
    (pathPowerAt(profile, bin) * bin ** 2) / (pathPowerAt(profile, next.strongest) * next.strongest ** 2);
  return (
    bin < MOST_OF_DELAY * next.bin &&
    ofFreeSpace < MOST_OF_FREE_SPACE &&
    isIsolated(profile, bin, next) &&
    (!sweeps || coherenceAt(sweeps, bin) > LEAST_COHERENCE)
  );
}
