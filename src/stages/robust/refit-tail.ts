import { reconciled } from '../../channel/room/reconcile.js';
import { tailRecordOf } from '../../channel/tail/record.js';
import { defineStage } from '../define.js';

export const refitTail = defineStage({
  name: 'refit-tail',
  summary: "Fits a transmitter's tail again, with the cable and the slopes that the others share.",
  description: 'Only the transmitters for which `pool-tails` has something take part in this second pass.',
  inputs: { tail: { type: 'tail' }, shared: { type: 'shared-room', optional: true } },
  output: 'tail',

  map({ tail, shared }) {
    const { profiles, pooling, separated, insideNs } = tail;
    const estimate = pooling && shared && reconciled(pooling.summary, shared);
    if (!estimate) return tail;
    const { observation } = pooling.summary;
    const curves = { ...profiles.curves, traced: observation.rays?.traced };
    return {
      ...tailRecordOf({ ...profiles, pathLossDb: pooling.pathLossDb, curves }, observation, estimate),
      separated,
      insideNs,
    };
  },
});
