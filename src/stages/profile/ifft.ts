import { meanPower } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { hannTaper } from '../../dsp/taper.js';
import { binNsOf } from '../../dsp/tones.js';
import { defineStage } from '../define.js';

export const ifft = defineStage({
  name: 'ifft',
  summary: 'Turns a sweep into an impulse response.',
  description:
    'An inverse DFT of exactly N points, scaled by 1/N, with no padding. Bin n is at the delay `n / (N df)`.',
  inputs: { sweep: { type: 'sweep' } },
  output: 'impulse',
  isCuttable: true,
  keepsNoArrays: true,
  options: {
    taper: {
      type: 'choice',
      of: ['none', 'hann'],
      default: 'none',
      summary: 'Hann lowers the side lobes of strong paths. It is scaled to keep the diffuse power per bin.',
    },
  },

  map({ sweep }, { taper }) {
    const { tones } = sweep;
    const { re, im } = inverseDft(sweep, taper === 'hann' ? hannTaper(tones.count) : undefined);
    return { tones, binNs: binNsOf(tones), taper, pathGain: meanPower(sweep), re, im };
  },
});
