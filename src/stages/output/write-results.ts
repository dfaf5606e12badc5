import { modelFileOf } from '../../results/model-file.js';
import { defineStage } from '../define.js';

export const writeResults = defineStage({
  name: 'write-results',
  summary: 'Writes results.json and model.json.',
  inputs: { analysis: { type: 'analysis' } },
  rate: 'run',
  takesResults: true,

  async map({ analysis }, _, { write, resultsOf }) {
    await write('model.json', `${JSON.stringify(modelFileOf(analysis), null, 2)}\n`);
    await write('results.json', `${JSON.stringify(resultsOf(analysis), null, 2)}\n`);
  },
});
