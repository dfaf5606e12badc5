import { coherenceBandwidthMHz } from '../dsp/delay-spread.js';
import { sum } from '../dsp/statistics.js';
import { dbToPower, powerToDb } from '../dsp/units.js';
import { LoadedProfile } from '../dsp/kernels/delay-profile.js';
import { MAIN_LOBE } from '../dsp/hann.js';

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

function withoutTaper({ spreadBins }: LoadedProfile): number {
  return Math.sqrt(Math.max(0, spreadBins ** 2 - HANN_VARIANCE));
}

/** The RMS delay spread of a Hann-tapered profile, without the taper's own. */
export function rmsSpreadNs(power: Float64Array, binNs: number): number {
  return withoutTaper(new LoadedProfile(power)) * binNs;
}

/** The parameters of a Hann-tapered, noise-free profile that has some power. `arrivalBin` is the zero of excess delay. */
export function widebandOf(power: Float64Array, binNs: number, arrivalBin: number): Wideband {
  const profile = new LoadedProfile(power);
  const { total, peakBin, meanBin } = profile;
  const strongest = sum(power.subarray(Math.max(0, peakBin - MAIN_LOBE), peakBin + MAIN_LOBE + 1));
  const rest = total - strongest;
  const bandwidth = (level: number): number | null => coherenceBandwidthMHz(profile, binNs, level, 'hann');
  const at90 = bandwidth(0.9);
  const at70 = bandwidth(0.7);
  const window = (part: number): number =>
    (profile.arrivedBy((total * (1 + part)) / 2) - profile.arrivedBy((total * (1 - part)) / 2)) * binNs;
  const interval = (depthDb: number): number => profile.intervalAbove(power[peakBin] * dbToPower(-depthDb)) * binNs;
  return {
    meanExcessDelayNs: meanBin * binNs - arrivalBin * binNs,
    rmsDelaySpreadNs: withoutTaper(profile) * binNs,
    coherenceBandwidthMHz: { at50: bandwidth(0.5), at70, at90 },
    // The taper's side lobes hold up to a thousandth of a path's power, so a smaller rest cannot be told from none.
    kFactorDb: rest > strongest / 1000 ? powerToDb(strongest / rest) : null,
    delayWindowNs: { at50: window(0.5), at75: window(0.75), at90: window(0.9) },
    delayIntervalNs: { at9: interval(9), at12: interval(12), at15: interval(15) },
  };
}
