// What one link's sweeps say before any threshold is set, so that another threshold reads no file again.
import { rangeOf } from '../../dsp/arrays.js';
import { cyclic, movingMean, unrolled } from '../../dsp/circular.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { sum } from '../../dsp/statistics.js';
import { binNsOf, stopHzOf, type Tones } from '../../dsp/tones.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import type { Band, KFactor } from '../../results/statistics.js';
import { estimateTail } from '../estimate.js';
import type { PositionSample, TailEstimate } from '../records.js';
import { masked } from '../signal-mask.js';
import { tailRecordOf } from '../tail/record.js';
import { splitBand } from '../tail/sub-bands.js';
import { rmsSpreadNs } from '../wideband.js';
import { kFactorOf } from './k-factor.js';
import { responseVariance } from './response-variance.js';

/** The noise is known to a few per cent, and may not be white. Over this part of the power, the bins with signal are summed. */
const MOST_SUBTRACTED = 0.1;
/** The quietest delays are one of so many stretches of the range. */
const QUIET_STRETCHES = 8;
/** A path's power over that of its peak, under the Hann taper (Harris, 1978). */
const NOISE_BANDWIDTH_BINS = 1.5;

/** The stretch of a mean profile that holds signal, with its noise still in. Its other bins are zero. */
export interface Profile {
  binNs: number;
  power: Float64Array;
  noise: number;
}

export interface MeasuredBand extends Band {
  pathLossDb: number | null;
  profile: Profile;
}

export interface MeasuredLink extends MeasuredBand, KFactor {
  positions: number;
  /** The first arrival: its delay as measured, its gain, and its peak over the strongest. */
  first: { delayNs: number; gainDb: number; overPeakDb: number };
  /** The part of the sweeps' power that is noise. */
  noiseShare: number;
  responseVariance: number;
  bands: MeasuredBand[];
}

function bandOf(tones: Tones, pathGain: number, noisePower: number, profile: Profile): MeasuredBand {
  const signal =
    noisePower <= MOST_SUBTRACTED * pathGain
      ? pathGain - noisePower
      : sum(profile.power.map((power) => power && power - profile.noise));
  const pathLossDb = signal > 0 ? -powerToDb(signal) : null;
  return { startHz: tones.startHz, stopHz: stopHzOf(tones), pathLossDb, profile };
}

/** Fits the tail of some of a transmitter's positions, within the delays that are trusted for all of them. */
export function estimateOfSpot(
  { profiles, fitted }: TailEstimate,
  { corrected }: PositionSample,
  sweeps: ComplexArray[],
): TailEstimate {
  const { tones, binNs } = profiles.curves;
  const [{ measured, pathGain }] = splitBand(sweeps, tones, 1);
  const { trusted, end, precursor } = fitted.delays;
  const observation = {
    measured,
    binNs,
    positions: sweeps.length,
    sweeps,
    gate: corrected?.gate,
    isCorrected: fitted.isCorrected,
    given: { start: precursor && trusted.start, stop: end && trusted.stop },
  };
  const own = {
    ...profiles,
    pathLossDb: -powerToDb(pathGain),
    positions: profiles.positions.slice(0, sweeps.length),
    curves: { tones, binNs, isNormalized: false, measured },
  };
  return tailRecordOf(own, observation, estimateTail(observation));
}

/** Without a tail, the fit may have taken paths for the noise, which cannot be more than the quietest delays hold. */
function noiseOf({ profiles, gate, tail }: TailEstimate): number {
  const { measured, noise = gate.noise } = profiles.curves;
  if (typeof tail !== 'string') return noise;
  return Math.min(noise, rangeOf(movingMean(measured, Math.ceil(measured.length / QUIET_STRETCHES / 2))).min);
}

/** Of the scattered power. Without a tail, the profile's spread stands for it, though the band shows none under a bin. */
function decayBinsOf({ tail }: TailEstimate, power: Float64Array): number {
  return Math.max(1, typeof tail === 'string' ? rmsSpreadNs(power, 1) || 0 : 1 / tail.slopes[0].decayPerBin);
}

export function measureLink(estimate: TailEstimate, sweeps: readonly ComplexArray[], bands: number): MeasuredLink {
  const { profiles, gate, end, arrivalBin, peak, fitted } = estimate;
  const { measured, tones, binNs } = profiles.curves;
  const noise = noiseOf(estimate);
  const pathGain = dbToPower(-profiles.pathLossDb);
  const noisePower = noise * (end?.kind === 'gate' ? end.bin : tones.count);
  const power = masked(measured, { ...gate, noise: 0 });
  if (!fitted.delays.arrival.isClear) power.fill(0);
  const firstPeak = Math.max(cyclic(measured, Math.floor(arrivalBin)), cyclic(measured, Math.ceil(arrivalBin)));
  const ofBands = (bands > 1 ? splitBand(sweeps, tones, bands) : []).map((band) => {
    const ratio = band.tones.count / tones.count;
    const length = Math.min(band.tones.count, Math.ceil(power.length * ratio) + 2 * MAIN_LOBE);
    const stretch = unrolled(band.measured, Math.floor(gate.start * ratio) - MAIN_LOBE, length);
    return bandOf(band.tones, band.pathGain, noisePower, {
      binNs: binNsOf(band.tones),
      power: stretch,
      noise: noise / ratio,
    });
  });
  return {
    ...bandOf(tones, pathGain, noisePower, { binNs, power, noise }),
    ...kFactorOf(sweeps, tones, noisePower, decayBinsOf(estimate, power)),
    positions: profiles.positions.length,
    first: {
      delayNs: arrivalBin * binNs,
      gainDb: powerToDb(NOISE_BANDWIDTH_BINS * firstPeak),
      overPeakDb: powerToDb(firstPeak / peak),
    },
    noiseShare: Math.min(1, noisePower / pathGain),
    responseVariance: responseVariance(estimate, sweeps),
    bands: ofBands,
  };
}
