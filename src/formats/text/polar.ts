import type { ComplexArray } from '../../dsp/complex.js';

const RADIANS_PER_DEGREE = Math.PI / 180;

/** The sines of 0 to 449 degrees, so that a cosine is 90 further on. Those of right angles are exact. */
const SINES = Float64Array.from({ length: 450 }, (_, degrees) =>
  degrees % 180 === 0 ? 0 : Math.sin(degrees * RADIANS_PER_DEGREE),
);

/**
 * Turns magnitudes and angles into real and imaginary parts, in place. Whole degrees come from a table and the rest
 * from a short series, which is as exact as Math.sin and Math.cos and several times as fast.
 */
export function fromPolar(magnitudes: Float64Array, degrees: Float64Array): ComplexArray {
  for (let n = 0; n < magnitudes.length; n++) {
    const angle = Math.abs(degrees[n]) < 360 ? degrees[n] : degrees[n] % 360;
    const whole = (angle + 360.5) | 0;
    const rest = (angle - (whole - 360)) * RADIANS_PER_DEGREE;
    const square = rest * rest;
    const sin = rest * (1 - square * (1 / 6 - square * (1 / 120)));
    const cos = 1 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720)));
    const index = whole % 360;
    const magnitude = magnitudes[n];
    magnitudes[n] = magnitude * (SINES[index + 90] * cos - SINES[index] * sin);
    degrees[n] = magnitude * (SINES[index] * cos + SINES[index + 90] * sin);
  }
  return { re: magnitudes, im: degrees };
}

/** Turns levels in dB into amplitudes, in place. */
export function fromDecibels(levelsDb: Float64Array, offsetDb = 0): Float64Array {
  for (let n = 0; n < levelsDb.length; n++) levelsDb[n] = Math.exp((levelsDb[n] + offsetDb) * (Math.LN10 / 20));
  return levelsDb;
}
