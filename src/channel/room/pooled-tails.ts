import { sum } from '../../dsp/statistics.js';
import { reconciled } from './reconcile.js';
import { masked } from '../signal-mask.js';
import { onsetFraction, onsetGiven } from '../tail/onset.js';
import { widebandOf } from '../wideband.js';
import type { RobustRecords, TailEstimate } from '../records.js';
import { tailRecordOf } from '../tail/record.js';

type Link = Pick<RobustRecords, 'tail' | 'wideband'>;

/** The wideband parameters for a new first arrival. Those of single positions only move with it. */
function widebandFor({ profiles, gate, arrivalBin }: TailEstimate, before: Link): Link['wideband'] {
  const { measured, binNs } = profiles.curves;
  const power = masked(measured, gate);
  if (!(sum(power) > 0)) return before.wideband;
  const byNs = (before.tail.arrivalBin - arrivalBin) * binNs;
  const { overPositions } = before.wideband;
  const spread = overPositions.meanExcessDelayNs;
  const meanExcessDelayNs = spread && {
    ...spread,
    mean: spread.mean + byNs,
    min: spread.min + byNs,
    max: spread.max + byNs,
  };
  return {
    ...before.wideband,
    ...widebandOf(power, binNs, arrivalBin - gate.start),
    overPositions: { ...overPositions, meanExcessDelayNs },
  };
}

/** The links with the cable and the slopes that they share. */
export function withSharedRoom(links: readonly Link[]): Link[] {
  const estimates = reconciled(links.map(({ tail }) => tail.pooling?.summary));
  return links.map((link, i) => {
    const [{ profiles, pooling }, estimate] = [link.tail, estimates[i]];
    if (!pooling || !estimate) return link;
    const curves = { ...profiles.curves, traced: pooling.summary.observation.rays?.traced };
    const tail = tailRecordOf(
      { ...profiles, pathLossDb: pooling.pathLossDb, curves },
      pooling.summary.observation,
      estimate,
    );
    return { tail: { ...tail, separated: link.tail.separated }, wideband: widebandFor(tail, link) };
  });
}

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
