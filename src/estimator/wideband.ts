import { coherenceBandwidthMHz, delayMoments } from '../dsp/delay-spread.js';
import { argMax, sum } from '../dsp/statistics.js';
import { dbToPower, powerToDb } from '../dsp/units.js';
import { MAIN_LOBE } from './hann.js';

/** The variance, in bins², that the Hann taper adds to the delay of every path. */
const HANN_VARIANCE = 1 / 3;

export interface Wideband {
  meanExcessDelayNs: number;
  rmsDelaySpreadNs: number;
  coherenceBandwidthMHz: Record<'at50' | 'at70' | 'at90', number | null>;
  kFactorDb: number | null;
  delayWindowNs: Record<'at50' | 'at75' | 'at90', number>;
  delayIntervalNs: Record<'at9' | 'at12' | 'at15', number>;
}

/** The RMS delay spread of a Hann-tapered profile, without the taper's own. */
export function rmsSpreadNs(power: Float64Array, binNs: number): number {
  return Math.sqrt(Math.max(0, delayMoments(power, 1).rmsNs ** 2 - HANN_VARIANCE)) * binNs;
}

/** The delay, in bins, by which a fraction of the power has arrived. */
function arrivedBy(power: Float64Array, wanted: number): number {
  let bin = 0;
  for (; bin < power.length - 1 && wanted > power[bin]; bin++) wanted -= power[bin];
  return bin + wanted / power[bin];
}

/** From the first rise through a threshold to the last fall through it, with amplitudes interpolated between bins. */
function intervalBins(power: Float64Array, threshold: number): number {
  let [first, last] = [0, power.length - 1];
  while (power[first] < threshold) first++;
  while (power[last] < threshold) last--;
  const beyond = (inside: number, outside = 0): number =>
    (Math.sqrt(inside) - Math.sqrt(threshold)) / (Math.sqrt(inside) - Math.sqrt(outside));
  return last - first + beyond(power[first], power[first - 1]) + beyond(power[last], power[last + 1]);
}

/** The parameters of a Hann-tapered, noise-free profile that has some power. `arrivalBin` is the zero of excess delay. */
export function widebandOf(power: Float64Array, binNs: number, arrivalBin: number): Wideband {
  const total = sum(power);
  const peak = argMax(power);
  const strongest = sum(power.subarray(Math.max(0, peak - MAIN_LOBE), peak + MAIN_LOBE + 1));
  const rest = total - strongest;
  const bandwidth = (level: number): number | null => coherenceBandwidthMHz(power, binNs, level, 'hann');
  const window = (part: number): number =>
    (arrivedBy(power, (total * (1 + part)) / 2) - arrivedBy(power, (total * (1 - part)) / 2)) * binNs;
  const interval = (depthDb: number): number => intervalBins(power, power[peak] * dbToPower(-depthDb)) * binNs;
  return {
    meanExcessDelayNs: delayMoments(power, binNs).meanNs - arrivalBin * binNs,
    rmsDelaySpreadNs: rmsSpreadNs(power, binNs),
    coherenceBandwidthMHz: { at50: bandwidth(0.5), at70: bandwidth(0.7), at90: bandwidth(0.9) },
    // The taper's side lobes hold up to a thousandth of a path's power, so a smaller rest cannot be told from none.
    kFactorDb: rest > strongest / 1000 ? powerToDb(strongest / rest) : null,
    delayWindowNs: { at50: window(0.5), at75: window(0.75), at90: window(0.9) },
    delayIntervalNs: { at9: interval(9), at12: interval(12), at15: interval(15) },
  };
}
