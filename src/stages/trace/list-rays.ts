import { defineStage } from '../define.js';

export const listRays = defineStage({
  name: 'list-rays',
  summary: 'Writes rays.yaml, a campaign that reads the written rays back.',
  description: 'Its analysis has no transmitters, so a report of it shows the plan and the findings alone.',
  inputs: { files: { type: 'ray-files' } },
  output: 'analysis',

  async gather([{ files }], _, { write }) {
    await write('rays.yaml', `rays:\n  files: '{transmitter}/{position}.csv'\n  carrier: ${files.carrierHz} Hz\n`);
    return { method: 'trace', transmitters: [], model: null };
  },
});
