import { group } from 'd3-array';
import { sharedWith, type Shared } from '../../channel/room/reconcile.js';
import { polarisationOf } from '../../data/campaign/polarised.js';
import { defineStage } from '../define.js';

export const poolTails = defineStage({
  name: 'pool-tails',
  summary: 'Finds the cable, and the shape of the tail, that the transmitters share.',
  description:
    'It takes the tails that were fitted with `pooled: true`, and hands `refit-tail` those that stand apart.',
  inputs: { tail: { type: 'tail' } },
  output: 'shared-room',

  gather(units, _, { campaign }) {
    const pooled = units.flatMap(({ tail: { profiles, pooling } }) =>
      pooling ? { ...pooling, name: profiles.name } : [],
    );
    const alike = group(pooled, ({ name }) => polarisationOf(campaign.settings, name));
    return new Map(
      [...alike.values()].flatMap((own) =>
        sharedWith(own.map(({ summary }) => summary)).map((shared, i) => [own[i].name, shared] as const),
      ),
    );
  },

  scatter: (byName: Map<string, Shared | undefined>, transmitter) => byName.get(transmitter),
});
