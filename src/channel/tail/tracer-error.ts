// How far the traced powers lie from the measured ones: by one common gain, and each by an error of its own.
import { argMax, mean } from '../../dsp/statistics.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { tailPower, type Tail } from './model.js';
import { fadingVariance } from './mixture.js';
import { TUNED } from '../tuned.js';

/** Peaks within 20 dB of the strongest set the gain. A tenth of a peak's power is its own, whatever the tail. */
const [WEAKEST_PEAK, LEAST_OWN] = [0.01, 0.1];
/** Fewer bins give an rms that is off by a quarter or more. */
const FEWEST_BINS = 8;

/**
 * Measured over traced power: the median over the tracer's peaks, weighted by amplitude so that no one path decides.
 * `peaks` is the effective number of peaks that it rests on.
 */
export function tracedGainOf(
  { x, measured, traced, length, rangeBins }: ExcessProfile,
  tail: Tail,
): { gain: number; peaks: number } {
  const weakest = WEAKEST_PEAK * traced[argMax(traced)];
  const peaks = [];
  for (let i = 0; i < length; i++) {
    if (traced[i] <= weakest || traced[i] < traced[i - 1] || traced[i] <= traced[i + 1]) continue;
    let excess = 0;
    let total = 0;
    let predicted = 0;
    for (let near = Math.max(0, i - 1); near <= Math.min(length - 1, i + 1); near++) {
      excess += measured[near] - tailPower(tail, x[near], rangeBins) - tail.noise;
      total += measured[near];
      predicted += traced[near];
    }
    peaks.push({ ratio: Math.max(excess, LEAST_OWN * total) / predicted, weight: Math.sqrt(predicted) });
  }
  peaks.sort((a, b) => a.ratio - b.ratio);
  const total = peaks.reduce((all, { weight }) => all + weight, 0);
  const squares = peaks.reduce((all, { weight }) => all + weight * weight, 0);
  let left = total / 2;
  return { gain: peaks.find(({ weight }) => (left -= weight) <= 0)?.ratio ?? 1, peaks: total ** 2 / squares || 0 };
}

/** The rms error of the traced powers, as a fraction, from the bins where they outweigh the tail. */
export function tracerErrorOf(data: ExcessProfile, tail: Tail, looks: number): number {
  const { x, measured, traced, tracedNearby, length, rangeBins, positions } = data;
  const errors = [];
  for (let i = MAIN_LOBE + 1; i < length; i++) {
    if (tracedNearby[i] < tail.noise) continue;
    const diffuse = tailPower(tail, x[i], rangeBins);
    if (tracedNearby[i] < diffuse + tail.noise) continue;
    const error = measured[i] - diffuse - tail.noise - traced[i];
    const fading = fadingVariance(diffuse, traced[i], tail.noise, looks, positions);
    errors.push(Math.min(2, (error * error - fading) / tracedNearby[i] ** 2));
  }
  if (errors.length < FEWEST_BINS) return TUNED.unknownTracerError;
  return TUNED.heavyTails * Math.sqrt(Math.max(TUNED.leastTracerError ** 2, mean(errors)));
}
