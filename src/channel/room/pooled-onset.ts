import { sum } from '../../dsp/statistics.js';
import type { TailEstimate } from '../records.js';
import { onsetError, onsetFraction, onsetGiven } from '../tail/onset.js';

/**
 * The onset over the first slope's decay time, and the estimates with it. Rays hide most of it from any one
 * transmitter, so their evidence is pooled.
 */
export function withPooledOnset(given: readonly TailEstimate[]): { onset: number; estimates: TailEstimate[] } {
  const all = given.flatMap(({ tail }) => (typeof tail === 'string' ? [] : [tail.onsetEvidence]));
  if (all.length === 0) return { onset: 0, estimates: [...given] };
  const pooled = all[0].map((_, candidate) => sum(all.map((each) => each[candidate])));
  const onset = onsetFraction(pooled);
  const estimates = given.map((estimate) => {
    const { tail } = estimate;
    if (typeof tail === 'string') return estimate;
    const fraction = onsetGiven(onset, tail.onsetEvidence);
    const error = onsetError(fraction, fraction === onset ? pooled : tail.onsetEvidence);
    const onsetBins = fraction / tail.slopes[0].decayPerBin;
    return { ...estimate, tail: { ...tail, onsetBins, onsetError: error } };
  });
  return { onset, estimates };
}
