import { sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { cyclic } from '../../dsp/circular.js';
import { checkNoise } from '../noise-power.js';
import { hasDistance, type Estimate, type Observation } from '../observation.js';
import { signalMaskOf } from '../signal-mask.js';
import { isNoiseSeen, type Fitted } from './fit-profile.js';
import { localMeans } from './goodness.js';
import { onsetEvidence } from './onset.js';
import { singleSlope } from './single-slope.js';
import { checkArrival } from '../alignment/findings.js';
import { describeDelays } from '../conditioning/findings.js';
import { checkTail, noTailReason } from './findings.js';
import type { Profiles } from '../../results/analysis.js';
import type { FittedTail, TailEstimate } from '../records.js';

function fittedTail({ data, fluctuation, fit, goodness, uncertainty }: Fitted, arrivalBin: number): FittedTail {
  return {
    ...fit.tail,
    ...singleSlope(fit.tail.slopes),
    windowBins: [data.x[fit.start], data.x[fit.end - 1]],
    r2: goodness.r2,
    looks: fluctuation.looks,
    levelError: uncertainty.level,
    decayError: uncertainty.decay,
    energyError: uncertainty.energy,
    systematic: uncertainty.systematic,
    correlation: uncertainty.correlation,
    onsetEvidence: onsetEvidence(data, fluctuation, fit.tail),
    diffuseBins: goodness.fadingBins.map((i) => i + Math.round(arrivalBin)),
    expected: localMeans(data, fit, goodness.fadingBins),
  };
}

/** The `tail` record of an estimate, with its findings. `profiles` has the rays as they were traced. */
export function tailRecordOf(
  profiles: Profiles,
  { positions, choices, isCorrected }: Observation,
  estimate: Estimate,
): TailEstimate {
  const { delays, arrivalBin, flightBins, tail, alignment, outcome } = estimate;
  const { measured, traced, binNs } = profiles.curves;
  const { precursor, trusted, end } = delays;
  const channelPower = sum(measured) - (precursor?.power ?? 0);
  const pathGain = dbToPower(-profiles.pathLossDb);
  const signal = outcome === 'no-signal' ? { ...tail, noise: 0 } : tail;
  const record: Omit<TailEstimate, 'findings'> = {
    profiles: {
      ...profiles,
      pathLossDb: precursor ? -powerToDb((pathGain * channelPower) / sum(measured)) : profiles.pathLossDb,
      curves: {
        ...profiles.curves,
        traced: alignment?.isUsed ? alignment.aligned : traced,
        noise: typeof outcome === 'string' || isNoiseSeen(outcome) ? tail.noise : undefined,
      },
    },
    arrivalBin,
    flightNs: Math.max(0, flightBins) * binNs,
    hasDistance: hasDistance(estimate),
    peak: cyclic(measured, delays.strongest),
    channelPower,
    fitted: { delays, positions, choices, isCorrected },
    end: end && { kind: end, bin: trusted.stop },
    gate: signalMaskOf(
      measured,
      profiles.positions.length,
      Math.min(arrivalBin, delays.arrival.bin),
      signal,
      trusted.stop,
    ),
    tracer: alignment && {
      delayOffsetNs: alignment.offsetBins * binNs,
      levelOffsetDb: powerToDb(alignment.gain),
      match: alignment.match?.score ?? null,
      used: alignment.isUsed,
    },
    tracedPeaks: alignment?.peaks,
    tail: typeof outcome === 'string' ? noTailReason(outcome) : fittedTail(outcome, arrivalBin),
  };
  return {
    ...record,
    findings: [
      ...describeDelays(delays, arrivalBin, binNs),
      ...checkArrival(estimate, measured, binNs),
      ...checkTail(outcome, binNs),
      ...checkNoise(record),
    ],
  };
}
