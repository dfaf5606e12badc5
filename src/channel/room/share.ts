import { clamp } from '../../dsp/clamp.js';
import { mean } from '../../dsp/statistics.js';
import { sameTones } from '../../dsp/tones.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { noisePower } from '../noise-power.js';
import { tailEnergy } from '../tail/model.js';
import type { FittedTail, TailEstimate } from '../records.js';
import { TUNED } from '../tuned.js';

/** What the measured paths leave is the diffuse field, unless it is this many times the fitted tail. */
const MOST_OVER_TAIL = 1.25;

/** The power of the fitted tail that a gate, or the end of the record, has cut off. */
function cutOffPower({ end, tail, arrivalBin }: TailEstimate): number {
  if (!end || end.kind === 'given' || typeof tail === 'string') return 0;
  const slopes = tail.slopes.map(({ level, decayPerBin }) => ({
    level: level * Math.exp(-decayPerBin * (end.bin - arrivalBin)),
    decayPerBin,
  }));
  return tailEnergy({ slopes, onsetBins: 0 });
}

/** A measured power less the noise, and with what was cut off. */
function signalPower(estimate: TailEstimate, measured: number): number {
  return measured - noisePower(estimate) + cutOffPower(estimate);
}

/**
 * The signal power of each transmitter, on the scale of its tapered profile. The taper weighs the middle of the band.
 * That changes the sum by the trend of the spectrum, which the diffuse level and all transmitters share, and by the
 * ripple of close paths, which differs between them. So only the campaign's mean change is applied to the path gain.
 */
export function signalPowers(estimates: TailEstimate[]): number[] {
  const changesDb = estimates.map(({ profiles, channelPower }) => powerToDb(channelPower) + profiles.pathLossDb);
  return estimates.map((estimate) => {
    const { curves, pathLossDb } = estimate.profiles;
    const alike = changesDb.filter((_, i) => sameTones(estimates[i].profiles.curves.tones, curves.tones));
    return signalPower(estimate, dbToPower(mean(alike) - pathLossDb));
  });
}

/** The share of the fitted tail, and where paths were measured, that of all that they leave. */
function sharesOf(tail: FittedTail, estimate: TailEstimate, tapered: number): { fitted: number; left?: number } {
  const { separated, profiles } = estimate;
  const left = separated && 1 - separated.specularPower / signalPower(estimate, dbToPower(-profiles.pathLossDb));
  return {
    fitted: tailEnergy(tail) / Math.max(tapered, tailEnergy(tail)),
    left: left && clamp(left, 0, 1),
  };
}

/** `tapered` is the transmitter's entry of `signalPowers`. */
export function shareOf(tail: FittedTail, estimate: TailEstimate, tapered: number): number {
  const { fitted, left = fitted } = sharesOf(tail, estimate, tapered);
  return left > MOST_OVER_TAIL * fitted ? fitted : left;
}

/** Paths that pass for the tail, and the onset, which is the shortest that fits, can only have raised the share. */
export function shareIntervalOf(
  share: number,
  { energyError, onsetError = 0, systematic }: FittedTail,
): [number, number] {
  const [down, up] = [Math.hypot(energyError, onsetError), Math.sqrt(energyError ** 2 - systematic.energy ** 2)];
  return [share * Math.exp(-TUNED.coverage * down), Math.min(1, share * Math.exp(TUNED.coverage * up))];
}

/** The part of the power that lies in paths which the array could not measure, where that is much. */
export function unresolvedShare(estimate: TailEstimate, tapered: number): number | undefined {
  if (typeof estimate.tail === 'string') return undefined;
  const { fitted, left = fitted } = sharesOf(estimate.tail, estimate, tapered);
  return left > MOST_OVER_TAIL * fitted ? left - fitted : undefined;
}
