import { complexArray, powerOf } from '../../dsp/complex.js';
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
  const wrapped = {
    ...complexArray(rays.re.length),
    delaysNs: new Float64Array(rays.re.length),
    carrierHz: rays.carrierHz,
  };
  for (const [ray, delayNs] of rays.delaysNs.entries()) {
    const lapsNs = rangeNs * Math.floor(delayNs / rangeNs);
    const angle = (-2 * Math.PI * (startHz - rays.carrierHz) * lapsNs) / 1e9;
    wrapped.delaysNs[ray] = delayNs - lapsNs;
    wrapped.re[ray] = rays.re[ray] * Math.cos(angle) - rays.im[ray] * Math.sin(angle);
    wrapped.im[ray] = rays.re[ray] * Math.sin(angle) + rays.im[ray] * Math.cos(angle);
  }
  const finer = { startHz: startHz - stepHz / 4, stepHz: stepHz / 2, count: 2 * count };
  return powerOf(inverseDft(sumRays(wrapped, finer), hannTaper(finer.count))).slice(0, count);
}
