import { argMax } from '../../dsp/statistics.js';
import { BINS_PER_SAMPLE } from '../hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { builtUp, tailPower, type Tail } from './model.js';
import { fadingVariance, inlierDensity, missedPathDensity, type Scatter } from './scatter.js';

/** The onset times that are tried, as fractions of the first slope's decay time. */
const CANDIDATES = Float64Array.from({ length: 26 }, (_, i) => i / 50);
const MISSED_PATHS = 0.2;

/** The log-likelihood of each candidate onset, over the first decay time. Those of one room's transmitters add up. */
export function onsetEvidence(
  data: ExcessProfile,
  { effectivePositions, tracerError }: Scatter,
  tail: Tail,
): Float64Array {
  const { x, measured, traced, tracedNearby, length, rangeBins, positions } = data;
  const evidence = new Float64Array(CANDIDATES.length);
  const decayBins = 1 / tail.slopes[0].decayPerBin;
  const atOnce = { ...tail, onsetBins: 0 };
  for (let i = 2; i < Math.min(length, decayBins); i++) {
    const full = tailPower(atOnce, x[i]);
    const wrapped = tailPower(atOnce, x[i], rangeBins) - full;
    for (let c = 0; c < CANDIDATES.length; c++) {
      const diffuse = full * builtUp(x[i], CANDIDATES[c] * decayBins) + wrapped;
      const expected = diffuse + tail.noise + traced[i];
      const fading = fadingVariance(diffuse, traced[i], tail.noise, effectivePositions, positions);
      const variance = Math.min(1, (fading + (tracerError * tracedNearby[i]) ** 2) / (expected * expected));
      const root = Math.cbrt(measured[i] / expected);
      const density =
        (1 - MISSED_PATHS) * inlierDensity(root, variance) + MISSED_PATHS * missedPathDensity(root, variance);
      evidence[c] += Math.log(density / expected + 1e-300) / BINS_PER_SAMPLE;
    }
  }
  return evidence;
}

/** The room's onset, unless this transmitter's evidence is against it by three standard errors, as behind several walls. */
export function onsetGiven(roomFraction: number, evidence: Float64Array): number {
  const isRuledOut = evidence[CANDIDATES.indexOf(roomFraction)] < evidence[argMax(evidence)] - 4.5;
  return isRuledOut ? onsetFraction(evidence) : roomFraction;
}

/** The shortest onset, as a fraction of the decay time, that is within one standard error of the likeliest. */
export function onsetFraction(evidence: Float64Array): number {
  const best = evidence[argMax(evidence)];
  return CANDIDATES[
    Math.max(
      0,
      evidence.findIndex((each) => each >= best - 0.5),
    )
  ];
}
