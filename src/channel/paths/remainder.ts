// What is left of the sweeps once the paths are out: the diffuse field and the noise.
import { difference, meanPower, powerOf, product, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { sumRays } from '../../dsp/ray-sum.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Extraction, PathRequest } from './extract.js';
import { raysAt, withoutDrift } from './sweeps.js';

export interface Remainder {
  /** The Hann-tapered impulse responses of the core. */
  responses: ComplexArray[];
  /** The mean profile over all positions. */
  profile: Float64Array;
  /** What the subtraction took from the mean power of the tones. */
  removed: number;
}

export function remainderOf({ sweeps, tones, aperture }: PathRequest, { waves, drift, pulse }: Extraction): Remainder {
  const profile = new Float64Array(tones.count);
  const responses: ComplexArray[] = [];
  let removed = 0;
  for (const [p, given] of aperture.order.entries()) {
    const sweep = withoutDrift(sweeps[given], drift.phases[given], aperture.carrier);
    const left = difference(
      sweep,
      product(sumRays(raysAt(waves, aperture.offsets[p], aperture.carrier, tones), tones), pulse),
    );
    removed += (meanPower(sweep) - meanPower(left)) / sweeps.length;
    const response = inverseDft(left, hannTaper(tones.count));
    const power = powerOf(response);
    for (let bin = 0; bin < power.length; bin++) profile[bin] += power[bin] / sweeps.length;
    if (p < aperture.core) responses.push(response);
  }
  return { responses, profile, removed };
}
