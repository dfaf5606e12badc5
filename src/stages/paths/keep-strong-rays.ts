import type { PartState } from '../../graph/stage.js';
import { strongRays, type StrongRays } from '../../channel/paths/track-rays.js';
import { defineStage } from '../define.js';
import type { Records } from '../records.js';

declare module '../records.js' {
  interface Records {
    'strong-rays': (StrongRays & { name: string })[];
  }
}

export const keepStrongRays = defineStage({
  name: 'keep-strong-rays',
  summary: "Keeps the delays and powers of each position's 256 strongest rays, for `find-paths` to compare.",
  inputs: { rays: { type: 'rays' } },
  output: 'strong-rays',
  keepsNoArrays: true,

  reduce() {
    const kept: Records['strong-rays'] = [];
    return { add: ({ rays }, { name }) => void kept.push({ name, ...strongRays(rays) }), finish: () => kept };
  },

  merge: (parts: PartState<Records['strong-rays']>[]) => parts.flatMap(({ state }) => state),
});
