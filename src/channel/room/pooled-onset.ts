import { sum } from '../../dsp/statistics.js';
import type { TailEstimate } from '../records.js';
import { onsetFraction, onsetGiven } from '../tail/onset.js';

/** The onset over the first slope's decay time. Rays hide most of it from any one transmitter, so their evidence is pooled. */
export function pooledOnset(estimates: readonly TailEstimate[]): number {
  const all = estimates.flatMap(({ tail }) => (typeof tail === 'string' ? [] : [tail.onsetEvidence]));
  return all.length > 0 ? onsetFraction(all[0].map((_, candidate) => sum(all.map((each) => each[candidate])))) : 0;
}

export function withOnset(estimate: TailEstimate, fraction: number): TailEstimate {
  const { tail } = estimate;
  return typeof tail === 'string'
    ? estimate
    : {
        ...estimate,
        tail: { ...tail, onsetBins: onsetGiven(fraction, tail.onsetEvidence) / tail.slopes[0].decayPerBin },
      };
}
