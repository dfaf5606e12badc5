import type { ComplexArray } from '../../dsp/complex.js';
import { polarToParts } from '../../dsp/kernels/over-arrays.js';

/** Turns magnitudes and angles into real and imaginary parts, in place. */
export function fromPolar(magnitudes: Float64Array, degrees: Float64Array): ComplexArray {
  polarToParts(magnitudes, degrees);
  return { re: magnitudes, im: degrees };
}

/** Turns levels in dB into amplitudes, in place. */
export function fromDecibels(levelsDb: Float64Array, offsetDb = 0): Float64Array {
  for (let n = 0; n < levelsDb.length; n++) levelsDb[n] = Math.exp((levelsDb[n] + offsetDb) * (Math.LN10 / 20));
  return levelsDb;
}
