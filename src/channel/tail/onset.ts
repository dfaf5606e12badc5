import { argMax, sum } from '../../dsp/statistics.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { onsetLikelihood } from './likelihood.js';
import type { Tail } from './model.js';
import type { Fluctuation } from './mixture.js';

/** The onset times that are tried, as fractions of the first slope's decay time. */
const CANDIDATES = Float64Array.from({ length: 26 }, (_, i) => i / 50);
/** Half the square of one and of three standard errors, in log-likelihood. */
const [ONE_ERROR, THREE_ERRORS] = [0.5, 4.5];

/** The log-likelihood of each candidate onset, over the first decay time. Those of one room's transmitters add up. */
export function onsetEvidence(data: ExcessProfile, fluctuation: Fluctuation, tail: Tail): Float64Array {
  return CANDIDATES.map(
    (fraction) => onsetLikelihood(data, fluctuation, tail, fraction / tail.slopes[0].decayPerBin) / BINS_PER_SAMPLE,
  );
}

/** The room's onset, unless this transmitter's evidence is against it by three standard errors, as behind several walls. */
export function onsetGiven(roomFraction: number, evidence: Float64Array): number {
  const isRuledOut = evidence[CANDIDATES.indexOf(roomFraction)] < evidence[argMax(evidence)] - THREE_ERRORS;
  return isRuledOut ? onsetFraction(evidence) : roomFraction;
}

/** The shortest onset, as a fraction of the decay time, that is within one standard error of the likeliest. */
export function onsetFraction(evidence: Float64Array): number {
  const best = evidence[argMax(evidence)];
  return CANDIDATES[
    Math.max(
      0,
      evidence.findIndex((each) => each >= best - ONE_ERROR),
    )
  ];
}

/** The rms error that an onset leaves in the logarithm of the tail's whole power, over all that the evidence allows. */
export function onsetError(fraction: number, evidence: Float64Array): number {
  const best = evidence[argMax(evidence)];
  const weights = evidence.map((each) => Math.exp(each - best));
  const squares = weights.map((weight, i) => weight * Math.log((1 + CANDIDATES[i]) / (1 + fraction)) ** 2);
  return Math.sqrt(sum(squares) / sum(weights));
}
