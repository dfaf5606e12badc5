import { LIGHT_M_PER_NS, powerToDb } from '../../dsp/units.js';
import { withoutNoiseDb } from '../noise-power.js';
import type { Slope } from '../tail/model.js';
import type { Diffuse, TransmitterResult } from '../../results/results.js';
import type { FittedTail, RobustRecords, TailEstimate } from '../records.js';
import { shareIntervalOf, shareOf } from './share.js';
import { TUNED } from '../tuned.js';

export function slopeResults(slopes: Slope[], binNs: number): Diffuse['slopes'] {
  return slopes.map(({ level, decayPerBin }) => ({ levelDb: powerToDb(level), reverberationNs: binNs / decayPerBin }));
}

function diffuseOf(tail: FittedTail, estimate: TailEstimate, signal: number): Diffuse {
  const { profiles, peak } = estimate;
  const { binNs } = profiles.curves;
  const betaPerNs = tail.decayPerBin / binNs;
  const levelDb = powerToDb(tail.level);
  const betaFactor = Math.exp(TUNED.coverage * tail.decayError);
  const levelMarginDb = powerToDb(Math.E) * TUNED.coverage * tail.levelError;
  const share = shareOf(tail, estimate, signal);
  return {
    alpha: tail.level / peak,
    betaPerNs,
    reverberationNs: 1 / betaPerNs,
    r2: tail.r2,
    share,
    windowNs: [tail.windowBins[0] * binNs, tail.windowBins[1] * binNs],
    levelDb,
    betaCi95: [betaPerNs / betaFactor, betaPerNs * betaFactor],
    levelCi95: [levelDb - levelMarginDb, levelDb + levelMarginDb],
    shareCi95: shareIntervalOf(share, tail),
    looks: tail.looks,
    slopes: slopeResults(tail.slopes, binNs),
  };
}

export function ownResult(
  estimate: TailEstimate,
  wideband: Omit<RobustRecords['wideband'], 'ofPositions'>,
  signal: number,
): TransmitterResult {
  const { profiles, arrivalBin, flightNs, insideNs = 0, tracer, tail } = estimate;
  const { binNs, noise } = profiles.curves;
  return {
    name: profiles.name,
    positions: profiles.positions.length,
    directDelayNs: arrivalBin * binNs,
    distanceM: estimate.hasDistance ? (flightNs - (tracer?.used ? insideNs : 0)) * LIGHT_M_PER_NS : null,
    pathLossDb: withoutNoiseDb(estimate),
    ...wideband,
    noiseDb: noise ? powerToDb(noise) : null,
    ...(tracer && { tracer }),
    ...(typeof tail === 'string'
      ? { diffuse: null, noDiffuseReason: tail }
      : { diffuse: diffuseOf(tail, estimate, signal) }),
    ...estimate.separated?.result,
  };
}
