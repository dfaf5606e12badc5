import { argMax } from '../../dsp/statistics.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { onsetLikelihoods } from './likelihood.js';
import type { Tail } from './model.js';
import type { Scatter } from './scatter.js';

/** The onset times that are tried, as fractions of the first slope's decay time. */
const CANDIDATES = Float64Array.from({ length: 26 }, (_, i) => i / 50);

/** The log-likelihood of each candidate onset, over the first decay time. Those of one room's transmitters add up. */
export function onsetEvidence(data: ExcessProfile, scatter: Scatter, tail: Tail): Float64Array {
  const onsetsBins = CANDIDATES.map((fraction) => fraction / tail.slopes[0].decayPerBin);
  return onsetLikelihoods(data, scatter, tail, onsetsBins).map((total) => total / BINS_PER_SAMPLE);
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
