import { group } from 'd3-array';
import { sumOverBand, type BandRays } from '../../dsp/band-sum.js';
import { Complex } from '../../dsp/complex-number.js';
import { complexArray, fromEach, powerOf, valueAt } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Tones } from '../../dsp/tones.js';

/**
 * The Hann-tapered power profile of some rays, with those later than the delay range wrapped round it. It is computed
 * over twice the range: on the range itself, the side lobes before the first ray would wrap round to its end.
 */
export function rayProfile(rays: BandRays, { startHz, stepHz, count }: Tones): Float64Array {
  const finer = { startHz: startHz - stepHz / 4, stepHz: stepHz / 2, count: 2 * count };
  let total = complexArray(finer.count);
  for (const [lap, own] of group(rays.delaysNs.keys(), (ray) => Math.floor((rays.delaysNs[ray] * stepHz) / 1e9))) {
    const [delaysNs, re, im] = [rays.delaysNs, rays.re, rays.im].map((values) =>
      Float64Array.from(own, (ray) => values[ray]),
    );
    const [sum, before] = [sumOverBand({ ...rays, delaysNs, re, im }, finer), total];
    total = fromEach(finer.count, (k) =>
      valueAt(sum, k)
        .times(Complex.polar(1, Math.PI * lap * (k - 0.5)))
        .plus(valueAt(before, k)),
    );
  }
  return powerOf(inverseDft(total, hannTaper(finer.count))).slice(0, count);
}
