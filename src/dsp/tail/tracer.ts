import { argMax, mean } from '../statistics.js';
import { MAIN_LOBE } from './first-arrival.js';
import { INDEPENDENT_LAG } from './first-guess.js';
import { fadingVariance, tailPower, type Aftermath, type Tail } from './model.js';

/** Measured over traced power: the median over the tracer's peaks, weighted by amplitude so that no one path decides. */
export function levelOffset(measured: Float64Array, traced: Float64Array, background: (i: number) => number): number {
  const weakest = traced[argMax(traced)] / 100;
  const peaks = [];
  for (let i = 0; i < traced.length; i++) {
    if (traced[i] <= weakest || traced[i] < traced[i - 1] || traced[i] <= traced[i + 1]) continue;
    let excess = 0;
    let total = 0;
    let predicted = 0;
    for (let near = Math.max(0, i - 1); near <= Math.min(traced.length - 1, i + 1); near++) {
      excess += measured[near] - background(near);
      total += measured[near];
      predicted += traced[near];
    }
    peaks.push({ ratio: Math.max(excess, total / 10) / predicted, weight: Math.sqrt(predicted) });
  }
  peaks.sort((a, b) => a.ratio - b.ratio);
  let left = peaks.reduce((total, { weight }) => total + weight, 0) / 2;
  return peaks.find(({ weight }) => (left -= weight) <= 0)?.ratio ?? 1;
}

/** Before anything is known, a traced power is taken to be wrong by about its own size. */
export const UNKNOWN_TRACER_ERROR = 0.7;

/** A tracer's errors have heavier tails than their rms tells. */
const HEAVY_TAILS = 1.5;

/** The rms error of the traced powers, as a fraction, from the bins where they outweigh the tail. */
export function tracerErrorOf(data: Aftermath, tail: Tail, looks: number): number {
  const { measured, traced, tracedNearby, firstX, rangeBins, positions } = data;
  const errors = [];
  for (let i = MAIN_LOBE + 1; i < measured.length; i++) {
    if (tracedNearby[i] < tail.noise) continue;
    const diffuse = tailPower(tail, i + firstX, rangeBins);
    if (tracedNearby[i] < diffuse + tail.noise) continue;
    const error = measured[i] - diffuse - tail.noise - traced[i];
    const fading = fadingVariance(diffuse, traced[i], tail.noise, looks, positions);
    errors.push(Math.min(2, (error * error - fading) / tracedNearby[i] ** 2));
  }
  if (errors.length < 8) return UNKNOWN_TRACER_ERROR;
  return HEAVY_TAILS * Math.sqrt(Math.max(0.01, mean(errors)));
}

/**
 * The correlation between the rises and falls that the tracer predicts above the tail and those measured, with the
 * part that fading explains taken out. The first arrival is left out, since aligning makes it agree in any room.
 * Null where the tracer predicts too few peaks to tell.
 */
export function tracerMatch(data: Aftermath, tail: Tail, looks: number): number | null {
  const { measured, traced, firstX, rangeBins } = data;
  const background = (i: number): number => tailPower(tail, i + firstX, rangeBins) + tail.noise;
  let [both, predicted, observed, fading, count] = [0, 0, 0, 0, 0];
  for (let i = MAIN_LOBE + 1 + INDEPENDENT_LAG; i < measured.length; i++) {
    const j = i - INDEPENDENT_LAG;
    if (Math.max(traced[i], traced[j]) < tail.noise) continue;
    const [here, before] = [background(i), background(j)];
    if (traced[i] < here && traced[j] < before) continue;
    const predictedRise = Math.log((here + traced[i]) / (before + traced[j]));
    const observedRise = Math.log(Math.max(here / 2, measured[i]) / Math.max(before / 2, measured[j]));
    both += predictedRise * observedRise;
    predicted += predictedRise ** 2;
    observed += observedRise ** 2;
    fading += 1 / looks;
    count++;
  }
  if (count < 12 || predicted < 2 * fading) return null;
  return Math.max(-1, Math.min(1, both / Math.sqrt(predicted * Math.max(observed - fading, observed / 2) + 1e-300)));
}
