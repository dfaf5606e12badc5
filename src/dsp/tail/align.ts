import { fftPlan } from '../fft.js';
import { argMax } from '../statistics.js';
import { cyclic, MAIN_LOBE } from './first-arrival.js';

const ENVELOPE_REACH = 6;

/** Amplitudes less their running mean: the pattern of peaks, without the envelope that any two rooms share. */
function peakPattern(profile: Float64Array): Float64Array {
  const { length } = profile;
  const amplitude = profile.map(Math.sqrt);
  const pattern = new Float64Array(length);
  let envelope = 0;
  for (let bin = -ENVELOPE_REACH; bin <= ENVELOPE_REACH; bin++) envelope += cyclic(amplitude, bin);
  for (let bin = 0; bin < length; bin++) {
    pattern[bin] = amplitude[bin] - envelope / (2 * ENVELOPE_REACH + 1);
    envelope += cyclic(amplitude, bin + ENVELOPE_REACH + 1) - cyclic(amplitude, bin - ENVELOPE_REACH);
  }
  return pattern;
}

/** out[lag] = sum of a[n + lag] b[n], round the circle. */
function correlate(a: Float64Array, b: Float64Array): Float64Array {
  const { input, output, forward } = fftPlan(2 * a.length - 1);
  const size = input.length / 2;
  const spectrumOf = (values: Float64Array): Float64Array => {
    input.fill(0);
    for (let n = 0; n < values.length; n++) input[2 * n] = values[n];
    forward();
    return output.slice();
  };
  const first = spectrumOf(a);
  const second = spectrumOf(b);
  for (let i = 0; i < input.length; i += 2) {
    input[i] = first[i] * second[i] + first[i + 1] * second[i + 1];
    input[i + 1] = first[i] * second[i + 1] - first[i + 1] * second[i];
  }
  forward();
  return a.map((_, lag) => output[2 * lag] + output[2 * (size + lag - a.length)]);
}

export interface DelayOffset {
  /** How much later the measured peaks come than the traced ones, within half the delay range either way. */
  bins: number;
  /** The correlation at the best other offset, as a part of that at this one. */
  runnerUp: number;
}

export function delayOffset(measured: Float64Array, traced: Float64Array): DelayOffset {
  const match = correlate(peakPattern(measured), peakPattern(traced));
  const lag = argMax(match);
  const [before, at, after] = [-1, 0, 1].map((step) => cyclic(match, lag + step));
  const curvature = 2 * at - before - after;
  const offset = lag + (curvature > 0 ? (after - before) / (2 * curvature) : 0);
  let elsewhere = 0;
  for (let step = MAIN_LOBE + 1; step < match.length - MAIN_LOBE; step++) {
    elsewhere = Math.max(elsewhere, cyclic(match, lag + step));
  }
  return { bins: offset > match.length / 2 ? offset - match.length : offset, runnerUp: elsewhere / at };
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
  const amplitude = profile.map(Math.sqrt);
  const out = new Float64Array(profile.length);
  for (let bin = 0; bin < out.length; bin++) {
    let value = 0;
    for (let tap = 0; tap < 4; tap++) value += weights[tap] * cyclic(amplitude, bin - whole + tap - 1);
    out[bin] = value * value;
  }
  return out;
}
