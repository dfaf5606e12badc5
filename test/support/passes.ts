// A user's pipeline with a loop and a pass after it. The loop finds the median of the positions' path loss by
// reweighting (Weiszfeld's iteration); the last pass writes how far each transmitter is from it.
export const WITH_PASSES = {
  'median.mjs': `
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
const beside = (name) => new URL(name, import.meta.url);
export default [
  {
    name: 'weigh', summary: 'x', output: 'sums',
    inputs: { impulse: { type: 'impulse' }, centre: { type: 'centre', optional: true } },
    reduce() {
      const sums = { weight: 0, total: 0 };
      return {
        add({ impulse, centre }) {
          const db = -10 * Math.log10(impulse.pathGain);
          const weight = centre ? 1 / Math.hypot(db - centre.db, 0.5) : 1;
          sums.weight += weight;
          sums.total += weight * db;
        },
        finish: () => sums,
      };
    },
  },
  {
    name: 'centre', summary: 'x', inputs: { sums: { type: 'sums' } }, output: 'centre',
    gather: (all) => ({ db: all.reduce((a, { sums }) => a + sums.total, 0) / all.reduce((a, { sums }) => a + sums.weight, 0) }),
  },
  {
    name: 'apart', summary: 'x', inputs: { profiles: { type: 'profiles' }, centre: { type: 'centre' } },
    async map({ profiles, centre }, _, { write, warn }) {
      appendFileSync(beside('starts'), profiles.name + ' ' + process.pid + '\\n');
      while (existsSync(beside('hold-' + profiles.name))) await setTimeout(20);
      warn('seen once');
      await write('apart/' + profiles.name + '.json', JSON.stringify({ centre: centre.db, apart: profiles.pathLossDb - centre.db }));
    },
  },
];`,
  'passes.yaml': `extends: classic
modules: [median.mjs]
stages:
  sums: { use: weigh, from: { impulse: impulse, centre: centre } }
  centre: { use: centre, from: sums }
  apart: { use: apart, from: { profiles: profiles, centre: centre } }
repeat:
  centre: { most: 40, watch: db, tolerance: 0.01 }
`,
};
