import { sumOverBand } from '../../dsp/band-sum.js';
import { checkRays } from '../../data/checks/rays.js';
import { absoluteTones } from '../requirements.js';
import { defineStage } from '../define.js';

export const sampleRays = defineStage({
  name: 'sample-rays',
  summary: 'Sums the traced paths on the tones of the measured sweep.',
  description:
    '`H[k] = sum a exp(-j 2 pi (f[k] - fc) tau)`, where `a` is the complex gain of a path at the carrier `fc`, times its change over the band if the rays have one. It is ' +
    'computed as a non-uniform FFT, within 1e-7 of the direct sum relative to its peak.',
  inputs: { rays: { type: 'rays' }, tones: { type: 'sweep' } },
  output: 'sweep',
  isCuttable: true,
  keepsNoArrays: true,

  map({ rays, tones: sweep }, _, context) {
    const tones = absoluteTones(sweep, 'compare them with the rays');
    checkRays(rays, tones).forEach(context.warn);
    const { re, im } = sumOverBand(rays, tones);
    return { tones, re, im };
  },
});
