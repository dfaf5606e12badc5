import { mean } from '../dsp/statistics.js';
import { sameTones } from '../dsp/tones.js';
import { dbToPower, LIGHT_M_PER_NS, powerToDb } from '../dsp/units.js';
import { tailEnergy, type Slope } from '../estimator/tail/model.js';
import { COVERAGE } from '../estimator/tail/uncertainty.js';
import type { Diffuse, TransmitterResult } from '../results/results.js';
import type { FittedTail, RobustRecords, TailEstimate } from './records.js';

export function slopeResults(slopes: Slope[], binNs: number): Diffuse['slopes'] {
  return slopes.map(({ level, decayPerBin }) => ({ levelDb: powerToDb(level), reverberationNs: binNs / decayPerBin }));
}

/** The power of the fitted tail that a gate, or the end of the record, has cut off. */
function cutOffPower({ end, tail, arrivalBin }: TailEstimate): number {
  if (!end || end.kind === 'given' || typeof tail === 'string') return 0;
  const slopes = tail.slopes.map(({ level, decayPerBin }) => ({
    level: level * Math.exp(-decayPerBin * (end.bin - arrivalBin)),
    decayPerBin,
  }));
  return tailEnergy({ slopes, onsetBins: 0 });
}

/**
 * The signal power of each transmitter, on the scale of its tapered profile. The taper weighs the middle of the band.
 * That changes the sum by the trend of the spectrum, which the diffuse level and all transmitters share, and by the
 * ripple of close paths, which differs between them. So only the campaign's mean change is applied to the path gain.
 */
export function signalPowers(estimates: TailEstimate[]): number[] {
  const changesDb = estimates.map(({ profiles, channelPower }) => powerToDb(channelPower) + profiles.pathLossDb);
  return estimates.map((estimate) => {
    const {
      profiles: { curves, pathLossDb },
      gate,
      end,
    } = estimate;
    const noisyBins = end?.kind === 'gate' ? end.bin : curves.tones.count;
    const alike = changesDb.filter((_, i) => sameTones(estimates[i].profiles.curves.tones, curves.tones));
    return dbToPower(mean(alike) - pathLossDb) - gate.noise * noisyBins + cutOffPower(estimate);
  });
}

function diffuseOf(tail: FittedTail, { profiles, peak }: TailEstimate, signalPower: number): Diffuse {
  const { binNs } = profiles.curves;
  const betaPerNs = tail.decayPerBin / binNs;
  const levelDb = powerToDb(tail.level);
  const betaFactor = Math.exp(COVERAGE * tail.decayError);
  const levelMarginDb = powerToDb(Math.E) * COVERAGE * tail.levelError;
  return {
    alpha: tail.level / peak,
    betaPerNs,
    reverberationNs: 1 / betaPerNs,
    r2: tail.r2,
    share: tailEnergy(tail) / Math.max(signalPower, tailEnergy(tail)),
    windowNs: [tail.windowBins[0] * binNs, tail.windowBins[1] * binNs],
    levelDb,
    betaCi95: [betaPerNs / betaFactor, betaPerNs * betaFactor],
    levelCi95: [levelDb - levelMarginDb, levelDb + levelMarginDb],
    looks: tail.looks,
    slopes: slopeResults(tail.slopes, binNs),
  };
}

export function ownResult(
  estimate: TailEstimate,
  wideband: Omit<RobustRecords['wideband'], 'ofPositions'>,
  signalPower: number,
): TransmitterResult {
  const { profiles, arrivalBin, flightNs, tracer, tail } = estimate;
  const { binNs, noise } = profiles.curves;
  return {
    name: profiles.name,
    positions: profiles.positions.length,
    directDelayNs: arrivalBin * binNs,
    distanceM: estimate.hasDistance ? flightNs * LIGHT_M_PER_NS : null,
    pathLossDb: profiles.pathLossDb,
    ...wideband,
    noiseDb: noise ? powerToDb(noise) : null,
    ...(tracer && { tracer }),
    ...(typeof tail === 'string'
      ? { diffuse: null, noDiffuseReason: tail }
      : { diffuse: diffuseOf(tail, estimate, signalPower) }),
  };
}
