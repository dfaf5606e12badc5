// How far the traced powers lie from the measured ones: by one common gain, and each by an error of its own.
import { argMax, mean } from '../../dsp/statistics.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { tailPower, type Tail } from './model.js';
import { fadingVariance } from './scatter.js';

/** Before anything is known, a traced power is taken to be wrong by about its own size. */
export const UNKNOWN_TRACER_ERROR = 0.7;
/** A tracer's errors have heavier tails than their rms tells. */
const HEAVY_TAILS = 1.5;

/**
 * Measured over traced power: the median over the tracer's peaks, weighted by amplitude so that no one path decides.
 * `peaks` is the effective number of peaks that it rests on.
 */
export function levelOffset(
  { x, measured, traced, length, rangeBins }: ExcessProfile,
  tail: Tail,
): { gain: number; peaks: number } {
  const weakest = traced[argMax(traced)] / 100;
  const peaks = [];
  for (let i = 0; i < length; i++) {
    if (traced[i] <= weakest || traced[i] < traced[i - 1] || traced[i] <= traced[i + 1]) continue;
    let [excess, total, predicted] = [0, 0, 0];
    for (let near = Math.max(0, i - 1); near <= Math.min(length - 1, i + 1); near++) {
      excess += measured[near] - tailPower(tail, x[near], rangeBins) - tail.noise;
      total += measured[near];
      predicted += traced[near];
    }
    peaks.push({ ratio: Math.max(excess, total / 10) / predicted, weight: Math.sqrt(predicted) });
  }
  peaks.sort((a, b) => a.ratio - b.ratio);
  const total = peaks.reduce((all, { weight }) => all + weight, 0);
  const squares = peaks.reduce((all, { weight }) => all + weight * weight, 0);
  let left = total / 2;
  return { gain: peaks.find(({ weight }) => (left -= weight) <= 0)?.ratio ?? 1, peaks: total ** 2 / squares || 0 };
}

/** The rms error of the traced powers, as a fraction, from the bins where they outweigh the tail. */
export function tracerErrorOf(data: ExcessProfile, tail: Tail, effectivePositions: number): number {
  const { x, measured, traced, tracedNearby, length, rangeBins, positions } = data;
  const errors = [];
  for (let i = MAIN_LOBE + 1; i < length; i++) {
    if (tracedNearby[i] < tail.noise) continue;
    const diffuse = tailPower(tail, x[i], rangeBins);
    if (tracedNearby[i] < diffuse + tail.noise) continue;
    const error = measured[i] - diffuse - tail.noise - traced[i];
    const fading = fadingVariance(diffuse, traced[i], tail.noise, effectivePositions, positions);
    errors.push(Math.min(2, (error * error - fading) / tracedNearby[i] ** 2));
  }
  if (errors.length < 8) return UNKNOWN_TRACER_ERROR;
  return HEAVY_TAILS * Math.sqrt(Math.max(0.01, mean(errors)));
}
