import { complexArray, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import type { Random } from '../../dsp/random.js';
import type { DiffuseTail } from '../tail/model.js';

/**
 * The tail's power in each delay bin, wrapped round the delay range as a sweep sees it. It is integrated over the bin,
 * so that its sum is right even where a bin is longer than the decay time.
 */
export function powerPerBin({ slopes, onsetBins }: DiffuseTail, arrivalBin: number, rangeBins: number): Float64Array {
  // A slope is the difference of two exponentials. Each lap round the range adds its whole energy once more.
  const integral = (rate: number, x: number): number => {
    const laps = Math.floor(x / rangeBins);
    return (laps + Math.expm1(-rate * (x - laps * rangeBins)) / Math.expm1(-rate * rangeBins)) / rate;
  };
  const upTo = (x: number): number =>
    slopes.reduce(
      (total, { level, decayPerBin }) =>
        total + level * (integral(decayPerBin, x) - (onsetBins > 0 ? integral(decayPerBin + 1 / onsetBins, x) : 0)),
      0,
    );
  const edges = Float64Array.from({ length: rangeBins + 1 }, (_, bin) => upTo(bin - 0.5 - arrivalBin));
  return new Float64Array(rangeBins).map((_, bin) => Math.max(0, edges[bin + 1] - edges[bin]));
}

/** The transfer function of one random tap in each bin, of uniform phase and the given mean power. */
export function drawDiffuse(power: Float64Array, fade: (uniform: number) => number, random: Random): ComplexArray {
  const taps = complexArray(power.length);
  for (let bin = 0; bin < power.length; bin++) {
    const amplitude = Math.sqrt(power[bin] * fade(random.uniform()));
    const phase = 2 * Math.PI * random.uniform();
    taps.re[bin] = amplitude * Math.cos(phase);
    taps.im[bin] = amplitude * Math.sin(phase);
  }
  return dft(taps);
}

/** The same from complex Gaussian taps of unit power. Each keeps its phase and its quantile, and so its correlations. */
export function shapeDiffuse(
  power: Float64Array,
  fade: (uniform: number) => number,
  gaussian: ComplexArray,
): ComplexArray {
  const scales = powerOf(gaussian).map(
    (own, bin) => Math.sqrt((power[bin] * fade(Math.min(1 - Number.EPSILON, -Math.expm1(-own)))) / own) || 0,
  );
  return dft(gaussian, scales);
}
