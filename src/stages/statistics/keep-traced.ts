import type { PartState } from '../../graph/stage.js';
import { defineStage } from '../define.js';
import type { Records } from '../records.js';
import { largestGrid } from '../robust/sample-positions.js';

type Kept = Records['kept-traced'];

export const keepTraced = defineStage({
  name: 'keep-traced',
  summary:
    "Keeps the rays' sweep of each position in single precision, and whether a wall of the floor plan is in the way.",
  inputs: { sweep: { type: 'sweep' }, rays: { type: 'rays' } },
  output: 'kept-traced',
  keepsNoArrays: true,

  reduce(_, { transmitter: { part } }) {
    const kept: Kept = { sweeps: [], behindWalls: [] };
    return {
      add({ sweep: { tones, re, im }, rays }, { name }) {
        if (rays.isBehindWall) kept.behindWalls.push(name);
        // The measured sweeps of so large a grid are not all kept either.
        if ((part?.paired ?? 0) > largestGrid(tones.count)) return;
        kept.tones = tones;
        kept.sweeps.push({ name, re: new Float32Array(re), im: new Float32Array(im) });
      },
      finish: () => kept,
    };
  },

  merge: (parts: PartState<Kept>[]) => ({
    tones: parts.find(({ state }) => state.tones)?.state.tones,
    sweeps: parts.flatMap(({ state }) => state.sweeps),
    behindWalls: parts.flatMap(({ state }) => state.behindWalls),
  }),
});
