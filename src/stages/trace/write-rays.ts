import { tracedTableText } from '../../data/rays/write-traced.js';
import { positionPath } from '../../results/file-name.js';
import { defineStage } from '../define.js';

export const writeRays = defineStage({
  name: 'write-rays',
  summary: "Writes each position's rays as TRANSMITTER/POSITION.csv.",
  description:
    'The columns are `delay_ns,re,im`, and with `details` from `trace-rays`, the directions and interactions.',
  inputs: { rays: { type: 'rays' } },
  output: 'ray-files',
  keepsNoArrays: true,

  reduce(_, { transmitter, write }) {
    let carrierHz = NaN;
    let written: Promise<void> = Promise.resolve();
    return {
      add({ rays }, { name }) {
        carrierHz = rays.carrierHz;
        const text = tracedTableText(rays);
        written = written.then(() => write(`${positionPath(transmitter.name, name)}.csv`, text));
        // A failure is thrown by finish.
        written.catch(() => undefined);
      },
      finish: () => written.then(() => ({ carrierHz })),
    };
  },

  merge: (parts) => ({ carrierHz: parts.map(({ state }) => state.carrierHz).find(Number.isFinite) ?? NaN }),
});
