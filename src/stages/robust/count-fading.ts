import { cellOf, CELLS } from '../../dsp/fading/histogram.js';
import { cyclic } from '../../estimator/circular.js';
import { BINS_PER_SAMPLE } from '../../estimator/hann.js';
import { defineStage } from '../define.js';

export const countFading = defineStage({
  name: 'count-fading',
  summary: 'Counts how the diffuse bins of single positions fluctuate round the fitted mean.',
  description:
    'A bin is counted if the tail outweighs noise and rays together, and it holds no path that the tracer missed. ' +
    'The counts are a histogram of fixed size, from which `room-model` ranks the distributions.',
  inputs: { tail: { type: 'tail' }, sample: { type: 'position-sample' } },
  output: 'fading',

  map({ tail: { tail }, sample: { powers } }) {
    const counts = new Float64Array(CELLS);
    if (typeof tail === 'string') return { counts, independent: 0 };
    const { diffuseBins, expected, looks } = tail;
    for (const power of powers) {
      for (let i = 0; i < diffuseBins.length; i++) counts[cellOf(cyclic(power, diffuseBins[i]) / expected[i])]++;
    }
    return { counts, independent: (diffuseBins.length / BINS_PER_SAMPLE) * Math.min(looks, powers.length) };
  },
});
