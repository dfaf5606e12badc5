import { coherenceBandwidthsMHz, delayMoments } from '../dsp/delay-spread.js';
import { argMax, sum } from '../dsp/statistics.js';
import { dbToPower, powerToDb } from '../dsp/units.js';
import { MAIN_LOBE } from '../dsp/hann.js';
import { fieldOf } from '../input/field.js';
import { isMapping } from '../input/mapping.js';

/** The variance, in bins², that the Hann taper adds to the delay of every path. */
const HANN_VARIANCE = 1 / 3;
/** Its side lobes hold up to this part of a path's power, so a smaller rest cannot be told from none. */
const SIDE_LOBES = 1e-3;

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

/** The bin by which so much power has arrived. */
function arrivedBy(power: Float64Array, wanted: number): number {
  let bin = 0;
  let arrived = 0;
  while (bin < power.length - 1 && arrived + power[bin] < wanted) arrived += power[bin++];
  return bin + (wanted - arrived) / power[bin];
}

/** The bins from the first rise through a threshold to the last fall through it, with amplitudes interpolated. */
function intervalAbove(power: Float64Array, threshold: number): number {
  let first = 0;
  let last = power.length - 1;
  while (first < last && power[first] < threshold) first++;
  while (first < last && power[last] < threshold) last--;
  const beyond = (inside: number, outside: number): number =>
    (Math.sqrt(inside) - Math.sqrt(threshold)) / (Math.sqrt(inside) - Math.sqrt(outside));
  const before = beyond(power[first], first > 0 ? power[first - 1] : 0);
  return last - first + before + beyond(power[last], last < power.length - 1 ? power[last + 1] : 0);
}

/** The parameters of a Hann-tapered, noise-free profile that has some power. `arrivalBin` is the zero of excess delay. */
export function widebandOf(power: Float64Array, binNs: number, arrivalBin: number): Wideband {
  const total = sum(power);
  const peakBin = argMax(power);
  const strongest = sum(power.subarray(Math.max(0, peakBin - MAIN_LOBE), peakBin + MAIN_LOBE + 1));
  const rest = total - strongest;
  const [at90, at70, at50] = coherenceBandwidthsMHz(power, binNs, [0.9, 0.7, 0.5], 'hann');
  const window = (part: number): number =>
    (arrivedBy(power, (total * (1 + part)) / 2) - arrivedBy(power, (total * (1 - part)) / 2)) * binNs;
  const interval = (depthDb: number): number => intervalAbove(power, power[peakBin] * dbToPower(-depthDb)) * binNs;
  return {
    meanExcessDelayNs: delayMoments(power, binNs).meanNs - arrivalBin * binNs,
    rmsDelaySpreadNs: rmsSpreadNs(power, binNs),
    coherenceBandwidthMHz: { at50, at70, at90 },
    kFactorDb: rest > SIDE_LOBES * strongest ? powerToDb(strongest / rest) : null,
    delayWindowNs: { at50: window(0.5), at75: window(0.75), at90: window(0.9) },
    delayIntervalNs: { at9: interval(9), at12: interval(12), at15: interval(15) },
  };
}

/** Each parameter's mean over the places that have it. */
export function meanWideband(all: readonly Wideband[]): Wideband {
  const meanOf = (values: readonly unknown[]): unknown => {
    const [first] = values;
    if (isMapping(first))
      return Object.fromEntries(
        Object.keys(first).map((key) => [key, meanOf(values.map((each) => fieldOf(each, key)))]),
      );
    const numbers = values.filter((value) => typeof value === 'number');
    return numbers.length > 0 ? sum(numbers) / numbers.length : null;
  };
  return meanOf(all) as Wideband;
}
