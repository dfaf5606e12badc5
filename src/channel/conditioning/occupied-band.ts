// An oversampled impulse response has power on few of its tones. Its bins are then far from independent, and a peak
// is many bins wide, which every later step would misread.
import { powerOf, scaled, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { mean, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { cyclic } from '../../dsp/circular.js';
import type { Span } from '../delays/time-gate.js';
import { leakageAt, MAIN_LOBE } from '../../dsp/hann.js';
import type { SweepSet } from './ensemble.js';

const FEWEST_TONES = 32;
/** The occupied bandwidth leaves this much of the power out at either end. */
const OUTSIDE = 0.005;
/** The other tones must be 30 dB down on average: a fade or a poor antenna is not that deep over half a band. */
const EMPTY = 1e-3;
/** The taper's noise bandwidth, in bins (Harris, 1978). */
const NOISE_BANDWIDTH = 1.5;

/** The tones that hold the signal, if they are under half of all. */
export function occupiedBand(sweeps: readonly ComplexArray[]): Span | undefined {
  // The smaller of two positions' powers, so that one burst of interference cannot pass for the signal.
  const pairs = sweeps.map((sweep) => powerOf(sweep));
  const power = pairs[0].map((_, k) => {
    let total = 0;
    for (let p = 0; p < pairs.length; p++) total += Math.min(pairs[p][k], pairs[(p + 1) % pairs.length][k]);
    return total;
  });
  const total = sum(power);
  let [start, stop] = [0, power.length];
  for (let left = OUTSIDE * total; start < stop && (left -= power[start]) > 0;) start++;
  for (let left = OUTSIDE * total; start < stop && (left -= power[stop - 1]) > 0;) stop--;
  if (stop - start < FEWEST_TONES || 2 * (stop - start) > power.length) return undefined;
  const inside = power.subarray(start, stop);
  const outside = power.filter((_, k) => k < start || k >= stop).sort();
  return outside[outside.length >> 1] < EMPTY * mean(inside) ? { start, stop } : undefined;
}

/** The mean power of the quietest quarter of the bins. */
export function quietPower(powers: Float64Array[]): number {
  const sorted = meanOf(powers).sort();
  return mean(sorted.subarray(0, sorted.length >> 2));
}

/** Sweeps keep the power of their tones. Impulse responses keep that of their samples, as the noise shows it. */
export function cutTo({ start, stop }: Span, sweeps: ComplexArray[], areImpulses: boolean): SweepSet {
  const taper = hannTaper(stop - start);
  const parts = sweeps.map(({ re, im }) => ({ re: re.subarray(start, stop), im: im.subarray(start, stop) }));
  const profilesOf = (some: ComplexArray[], weights?: Float64Array): Float64Array[] =>
    some.map((each) => powerOf(inverseDft(each, weights)));
  const scale = areImpulses ? Math.sqrt(quietPower(profilesOf(sweeps)) / quietPower(profilesOf(parts, taper))) : 1;
  const cut = parts.map((part) => scaled(part, scale > 0 && scale < Infinity ? scale : 1));
  return { sweeps: cut, powers: profilesOf(cut, taper) };
}

/** A profile as a narrower band of so many tones would show it, if its paths add in power. */
export function atResolution(profile: Float64Array, count: number): Float64Array {
  const ratio = profile.length / count;
  return new Float64Array(count).map((_, bin) => {
    let total = 0;
    for (let fine = Math.ceil((bin - MAIN_LOBE) * ratio); fine < (bin + MAIN_LOBE) * ratio; fine++)
      total += cyclic(profile, fine) * leakageAt(fine / ratio - bin);
    return total / NOISE_BANDWIDTH;
  });
}
