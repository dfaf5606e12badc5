// A sweep with the step df cannot tell delays apart that differ by 1 / df, so a profile is a circle.
import { addCrossSpectrum, complexArray } from './complex.js';
import { dft, inverseDft } from './dft.js';

export function cyclic(profile: Float64Array, bin: number): number {
  const { length } = profile;
  return profile[bin >= 0 && bin < length ? bin : ((bin % length) + length) % length];
}

/** So many bins of a profile from the whole bin `start` on. */
export function unrolled(profile: Float64Array, start: number, length: number): Float64Array {
  const out = new Float64Array(Math.max(0, length));
  // A user's stage may give a plain list, which has no subarray.
  const bins = Array.isArray(profile) ? new Float64Array(profile) : profile;
  const first = ((start % profile.length) + profile.length) % profile.length;
  for (let lap = -first; lap < out.length; lap += profile.length)
    out.set(bins.subarray(Math.max(0, -lap), out.length - lap), Math.max(0, lap));
  return out;
}

/** A difference of delays, brought to within half the range of zero. */
export function shortestWayRound(bins: number, rangeBins: number): number {
  return bins - rangeBins * Math.round(bins / rangeBins);
}

/** The mean over `reach` bins either side. Each is summed afresh: a running sum would lose bins 100 dB down. */
export function movingMean(profile: Float64Array, reach: number): Float64Array {
  const padded = unrolled(profile, -reach, profile.length + 2 * reach);
  for (let bin = 0; bin < profile.length; bin++) {
    let total = 0;
    for (let i = 0; i <= 2 * reach; i++) total += padded[bin + i];
    padded[bin] = total / (2 * reach + 1);
  }
  return padded.subarray(0, profile.length);
}

/** out[lag] = sum of a[n + lag] b[n]. */
export function correlate(a: Float64Array, b: Float64Array): Float64Array {
  const zero = new Float64Array(a.length);
  const spectrum = complexArray(a.length);
  addCrossSpectrum(spectrum, dft({ re: a, im: zero }), dft({ re: b, im: zero }));
  return inverseDft(spectrum).re;
}

/** The profile, later by any number of bins. Amplitudes are interpolated, being smoother than powers. */
export function delayed(profile: Float64Array, bins: number): Float64Array {
  const whole = Math.ceil(bins);
  const t = whole - bins;
  // Lagrange's cubic through the four nearest bins.
  const weights = [
    (-t * (t - 1) * (t - 2)) / 6,
    ((t + 1) * (t - 1) * (t - 2)) / 2,
    (-(t + 1) * t * (t - 2)) / 2,
    ((t + 1) * t * (t - 1)) / 6,
  ];
  const amplitude = unrolled(profile, -whole - 1, profile.length + 3).map(Math.sqrt);
  const out = new Float64Array(profile.length);
  for (let bin = 0; bin < out.length; bin++) {
    let value = 0;
    for (let tap = 0; tap < 4; tap++) value += weights[tap] * amplitude[bin + tap];
    out[bin] = value * value;
  }
  return out;
}
