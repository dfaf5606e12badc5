import { sharedWith, type Shared } from '../../channel/room/reconcile.js';
import { defineStage } from '../define.js';

export const poolTails = defineStage({
  name: 'pool-tails',
  summary: 'Finds the cable, and the shape of the tail, that the transmitters share.',
  description:
    'It takes the tails that were fitted with `pooled: true`, and hands `refit-tail` those that stand apart.',
  inputs: { tail: { type: 'tail' } },
  output: 'shared-room',

  gather(units) {
    const pooled = units.flatMap(({ tail: { profiles, pooling } }) =>
      pooling ? { ...pooling, name: profiles.name } : [],
    );
    return new Map(sharedWith(pooled.map(({ summary }) => summary)).map((shared, i) => [pooled[i].name, shared]));
  },

  scatter: (byName: Map<string, Shared | undefined>, transmitter) => byName.get(transmitter),
});
