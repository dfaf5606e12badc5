import { complexArray } from '../../dsp/complex.js';
import { powerToDb } from '../../dsp/units.js';
import { requireAlike } from '../alike.js';
import { defineStage } from '../define.js';

/** Beyond antennas and cables. Normalizing hides any gain, but not magnitudes that are really powers. */
const MOST_LEVEL_OFFSET_DB = 30;

export const subtract = defineStage({
  name: 'subtract',
  summary: 'Subtracts the traced impulse response from the measured one, as complex numbers.',
  description:
    'It removes a path only if the tracer has its length right to a sixth of a wavelength; beyond that it adds power.',
  inputs: { measured: { type: 'impulse' }, traced: { type: 'impulse' } },
  output: 'impulse',

  map({ measured, traced }, _, context) {
    requireAlike('subtract', measured, traced);
    if (Math.abs(powerToDb(measured.pathGain / traced.pathGain)) > MOST_LEVEL_OFFSET_DB) {
      context.warn(
        `sweeps and rays differ in level by over ${MOST_LEVEL_OFFSET_DB} dB. Check the calibration, and that the rays' ` +
          'magnitudes are not powers.',
      );
    }
    const { re, im } = complexArray(measured.re.length);
    for (let n = 0; n < re.length; n++) {
      re[n] = measured.re[n] - traced.re[n];
      im[n] = measured.im[n] - traced.im[n];
    }
    return { ...measured, re, im };
  },
});
