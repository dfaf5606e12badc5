import { sumRays } from '../dsp/ray-sum.js';
import { describeTones, isInBand } from '../dsp/tones.js';
import { describeHz } from '../dsp/units.js';
import { absoluteTones } from './absolute-tones.js';
import { defineStage } from './define.js';
import { doubtsAboutRays } from './ray-doubts.js';

export const sampleRays = defineStage({
  name: 'sample-rays',
  summary: 'Sums the traced paths on the tones of the measured sweep.',
  description:
    '`H[k] = sum a exp(-j 2 pi (f[k] - fc) tau)`, where `a` is the complex gain of a path at the carrier `fc`. It is ' +
    'computed as a non-uniform FFT, within 1e-7 of the direct sum relative to its peak.',
  inputs: { rays: { type: 'rays' }, tones: { type: 'sweep' } },
  output: 'sweep',

  map({ rays, tones: sweep }, _, context) {
    const tones = absoluteTones(sweep, 'compare them with the rays');
    if (!isInBand(tones, rays.carrierHz)) {
      const carrier = describeHz(rays.carrierHz);
      context.warn(
        `the rays were traced at ${carrier}, outside the sweeps (${describeTones(tones)}). Check rays.carrier.`,
      );
    }
    for (const doubt of doubtsAboutRays(rays, tones)) context.warn(doubt);
    return { tones, ...sumRays(rays, tones) };
  },
});
