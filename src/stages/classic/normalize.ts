import { powerRangeOf, scaled, withValues } from '../../dsp/complex.js';
import { defineStage } from '../define.js';

export const normalize = defineStage({
  name: 'normalize',
  summary: 'Divides an impulse response by its largest magnitude.',
  inputs: { impulse: { type: 'impulse' } },
  output: 'impulse',
  isCuttable: true,
  keepsNoArrays: true,

  map({ impulse }, _, { reject }) {
    const { total, max: peakPower } = powerRangeOf(impulse);
    if (!(peakPower > 0 && Number.isFinite(total))) {
      return reject(
        'its response, measured or traced, has no peak to normalize by. Check that its ray file holds paths.',
      );
    }
    const peak = Math.sqrt(peakPower);
    const normalized = withValues(impulse, scaled(impulse, 1 / peak));
    normalized.normalizedBy = peak * (impulse.normalizedBy ?? 1);
    return normalized;
  },
});
