import { argMax, mean, sum } from '../../dsp/statistics.js';
import { tailEnergy } from '../../dsp/tail/model.js';
import { sameTones } from '../../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import type { Diffuse, TransmitterResult } from '../../results/results.js';
import type { Records } from '../records.js';
import type { FittedTail, TailEstimate } from './records.js';

/** Standard errors either side in a 95 % interval: Student's t, for the few dozen stretches that they come from. */
const COVERAGE = 2.05;

/**
 * The signal power of each transmitter, on the scale of its tapered profile. The taper weighs the middle of the band.
 * That changes the sum by the trend of the spectrum, which the diffuse level and all transmitters share, and by the
 * ripple of close paths, which differs between them. So only the campaign's mean change is applied to the path gain.
 */
export function signalPowers(estimates: TailEstimate[]): number[] {
  const changesDb = estimates.map(({ profiles }) => powerToDb(sum(profiles.curves.measured)) + profiles.pathLossDb);
  return estimates.map(({ profiles: { curves, pathLossDb }, gate }) => {
    const alike = changesDb.filter((_, i) => sameTones(estimates[i].profiles.curves.tones, curves.tones));
    return dbToPower(mean(alike) - pathLossDb) - gate.noise * curves.tones.count;
  });
}

function diffuseOf(tail: FittedTail, { curves }: TailEstimate['profiles'], signalPower: number): Diffuse {
  const { measured, binNs } = curves;
  const betaPerNs = tail.decayPerBin / binNs;
  const levelDb = powerToDb(tail.level);
  const betaFactor = Math.exp(COVERAGE * tail.decayError);
  const levelMarginDb = powerToDb(Math.E) * COVERAGE * tail.levelError;
  return {
    alpha: tail.level / measured[argMax(measured)],
    betaPerNs,
    reverberationNs: 1 / betaPerNs,
    r2: tail.r2,
    share: tailEnergy(tail) / Math.max(signalPower, tailEnergy(tail)),
    windowNs: [tail.windowBins[0] * binNs, tail.windowBins[1] * binNs],
    levelDb,
    betaCi95: [betaPerNs / betaFactor, betaPerNs * betaFactor],
    levelCi95: [levelDb - levelMarginDb, levelDb + levelMarginDb],
    looks: tail.looks,
  };
}

export function ownResult(
  estimate: TailEstimate,
  wideband: Records['wideband'],
  signalPower: number,
): TransmitterResult {
  const { profiles, arrivalBin, flightNs, tracer, tail } = estimate;
  const { binNs, noise } = profiles.curves;
  return {
    name: profiles.name,
    positions: profiles.positions.length,
    directDelayNs: arrivalBin * binNs,
    distanceM: flightNs * LIGHT_M_PER_NS,
    pathLossDb: profiles.pathLossDb,
    ...wideband,
    noiseDb: noise ? powerToDb(noise) : null,
    ...(tracer && { tracer }),
    ...(typeof tail === 'string'
      ? { diffuse: null, noDiffuseReason: tail }
      : { diffuse: diffuseOf(tail, profiles, signalPower) }),
  };
}
