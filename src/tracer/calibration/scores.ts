// How far a prediction is from a link's measurement.
import { mean, sum } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import type { LinkSweeps } from './measured-links.js';

/** Profiles are compared within 30 dB of the measured peak, and up to where they sink into the noise. */
const RANGE = 1e-3;
const SMOOTHING_BINS = 16;

export interface ProfileErrors {
  /** The sum of the squared errors in dB, over so many bins. */
  squares: number;
  bins: number;
  spreadPercent: number;
}

export const rms = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

function spreadOf(profile: Float64Array, noise: number): number {
  const least = RANGE * profile.reduce((a, b) => Math.max(a, b));
  // A threshold within the noise would keep its peaks and drop its dips.
  const kept = profile.map((power) => (power > least || least < 3 * noise ? power - noise : 0));
  const moment = (order: number): number => sum(kept.map((power, bin) => power * bin ** order)) / sum(kept);
  return Math.sqrt(Math.max(0, moment(2) - moment(1) ** 2));
}

/** Both profiles start a little before the straight path. The prediction has no noise. */
export function profileErrors(measured: Float64Array, predicted: Float64Array, { noise }: LinkSweeps): ProfileErrors {
  const isClear = (_: number, bin: number): boolean =>
    mean(measured.subarray(Math.max(0, bin - SMOOTHING_BINS), bin + 1)) > 2 * noise;
  const end = Math.max(SMOOTHING_BINS, measured.subarray(0, -SMOOTHING_BINS).findLastIndex(isClear));
  const least = RANGE * measured.reduce((a, b) => Math.max(a, b));
  const errors = Array.from(measured.subarray(0, end)).flatMap((power, bin) =>
    power > least ? powerToDb((predicted[bin] + noise) / power) : [],
  );
  const [want, got] = [measured, predicted.map((power) => power + noise)].map((profile) =>
    spreadOf(profile.subarray(0, end), noise),
  );
  return {
    squares: sum(errors.map((error) => error ** 2)),
    bins: errors.length,
    spreadPercent: want > 0 ? 100 * (got / want - 1) : 0,
  };
}
