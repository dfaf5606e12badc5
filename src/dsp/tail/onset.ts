import { argMax } from '../statistics.js';
import { fadingVariance, tailPower, type Aftermath, type Scatter, type Tail } from './model.js';
import { missedPathDensity, ordinaryDensity } from './mixture.js';
import { BINS_PER_LOOK } from './uncertainty.js';

/** The onset times that are tried, as fractions of the decay time. */
const CANDIDATES = Float64Array.from({ length: 26 }, (_, i) => i / 50);
const MISSED_PATHS = 0.2;

/** The log-likelihood of each candidate onset, from the valleys of the first decay time. Those of one room add up. */
export function onsetEvidence(data: Aftermath, { looks, tracerError }: Scatter, tail: Tail): Float64Array {
  const { measured, traced, tracedNearby, firstX, rangeBins, positions } = data;
  const evidence = new Float64Array(CANDIDATES.length);
  const end = Math.min(measured.length, 1 / tail.decayPerBin);
  const trial = { ...tail };
  for (let i = 2; i < end; i++) {
    for (let c = 0; c < CANDIDATES.length; c++) {
      trial.onsetBins = CANDIDATES[c] / tail.decayPerBin;
      const diffuse = tailPower(trial, i + firstX, rangeBins);
      const expected = diffuse + tail.noise + traced[i];
      const fading = fadingVariance(diffuse, traced[i], tail.noise, looks, positions);
      const variance = Math.min(1, (fading + (tracerError * tracedNearby[i]) ** 2) / (expected * expected));
      const root = Math.cbrt(measured[i] / expected);
      const density =
        (1 - MISSED_PATHS) * ordinaryDensity(root, variance) + MISSED_PATHS * missedPathDensity(root, variance);
      evidence[c] += Math.log(density / expected + 1e-300) / BINS_PER_LOOK;
    }
  }
  return evidence;
}

/** The shortest onset, as a fraction of the decay time, that is within one standard error of the likeliest. */
export function onsetFraction(evidence: Float64Array): number {
  const best = evidence[argMax(evidence)];
  return CANDIDATES[evidence.findIndex((each) => each >= best - 0.5)];
}
