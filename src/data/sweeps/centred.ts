// A sounder's impulse response has the carrier at 0 Hz, so the ends of its band meet in the middle of its spectrum.
// One that was made from an analyser's sweep has them at the ends. A taper and the rays need to know which.
import { meanPower, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { argMax, mean } from '../../dsp/statistics.js';

const FEWEST_TONES = 32;
/** Where two ends of a band meet, the step between tones is the largest, and this many times the usual in power. */
const SEAM_STEPS = 3;
/** A guard band holds under this part of the power that the ends of the spectrum have. */
const GUARD_OF_ENDS = 0.1;

/** Whether the spectra have their seam, or their guard band, in the middle and not at the ends. */
export function areCentred(spectra: readonly ComplexArray[]): boolean {
  const count = spectra.at(0)?.re.length ?? 0;
  if (count < FEWEST_TONES) return false;
  const [steps, powers] = [new Float64Array(count), new Float64Array(count)];
  for (const spectrum of spectra) {
    const { re, im } = spectrum;
    const [power, scale] = [powerOf(spectrum), meanPower(spectrum)];
    if (!(scale > 0 && scale < Infinity)) continue;
    for (let k = 0; k < count; k++) {
      const before = (k + count - 1) % count;
      steps[k] += ((re[k] - re[before]) ** 2 + (im[k] - im[before]) ** 2) / scale;
      powers[k] += power[k] / scale;
    }
  }
  const [middle, reach, usualStep] = [Math.ceil(count / 2), count >> 4, mean(steps)];
  if (argMax(steps) === middle && steps[middle] > SEAM_STEPS * Math.max(usualStep, steps[0])) return true;
  const ends = Math.min(mean(powers.subarray(0, reach)), mean(powers.subarray(-reach)));
  // A fade is as deep as a guard band, but does not stay in place over several positions.
  const depth = spectra.length < 4 ? GUARD_OF_ENDS ** 3 : GUARD_OF_ENDS;
  return mean(powers.subarray(middle - (reach >> 1), middle + (reach >> 1))) < depth * ends;
}

/** Puts the negative frequencies first, as fftshift does. */
export function lowestFirst({ re, im }: ComplexArray): ComplexArray {
  const middle = Math.ceil(re.length / 2);
  const shifted = (part: Float64Array): Float64Array => part.map((_, k) => part[(k + middle) % part.length]);
  return { re: shifted(re), im: shifted(im) };
}
