import { coverageCsv } from '../../results/coverage-csv.js';
import { defineStage } from '../define.js';

export const writeCoverage = defineStage({
  name: 'write-coverage',
  summary: 'Writes coverage.csv, where a calibrated model was applied: a row for each transmitter and place.',
  inputs: { analysis: { type: 'analysis' } },
  rate: 'run',

  async map({ analysis: { coverage, floorMap } }, _, { write }) {
    if (coverage) await write('coverage.csv', coverageCsv(coverage, floorMap?.summary));
  },
});
