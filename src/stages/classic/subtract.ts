import { difference, withValues } from '../../dsp/complex.js';
import { checkLevels } from '../../channel/classic-findings.js';
import { requireAlike } from '../requirements.js';
import { defineStage } from '../define.js';

export const subtract = defineStage({
  name: 'subtract',
  summary: 'Subtracts the traced impulse response from the measured one, as complex numbers.',
  description:
    'It removes a path only if the tracer has its length right to a sixth of a wavelength; beyond that it adds power.',
  inputs: { measured: { type: 'impulse' }, traced: { type: 'impulse' } },
  output: 'impulse',
  isCuttable: true,
  keepsNoArrays: true,

  map({ measured, traced }, _, context) {
    requireAlike('subtract', measured, traced);
    checkLevels(measured.pathGain, traced.pathGain).forEach(context.warn);
    return withValues(measured, difference(measured, traced));
  },
});
