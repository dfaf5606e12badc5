import { Complex } from '../../dsp/complex-number.js';
import { fromEach, powerOf, valueAt } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { sumRays, type Rays } from '../../dsp/ray-sum.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Tones } from '../../dsp/tones.js';

/**
 * The Hann-tapered power profile of some rays, with those later than the delay range wrapped round it. It is computed
 * over twice the range: on the range itself, the side lobes before the first ray would wrap round to its end.
 */
export function rayProfile(rays: Rays, { startHz, stepHz, count }: Tones): Float64Array {
  const rangeNs = 1e9 / stepHz;
  const lapsNs = rays.delaysNs.map((delayNs) => rangeNs * Math.floor(delayNs / rangeNs));
  const turnPerNs = (-2 * Math.PI * (startHz - rays.carrierHz)) / 1e9;
  const wrapped = {
    ...fromEach(lapsNs.length, (ray) => valueAt(rays, ray).times(Complex.polar(1, turnPerNs * lapsNs[ray]))),
    delaysNs: rays.delaysNs.map((delayNs, ray) => delayNs - lapsNs[ray]),
    carrierHz: rays.carrierHz,
  };
  const finer = { startHz: startHz - stepHz / 4, stepHz: stepHz / 2, count: 2 * count };
  return powerOf(inverseDft(sumRays(wrapped, finer), hannTaper(finer.count))).slice(0, count);
}
