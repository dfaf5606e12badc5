import { csvFiles, tableCsv } from '../../results/csv.js';
import { drawTables } from '../../present/display/draw-tables.js';
import { fileNamesFor } from '../../results/file-name.js';
import { profileCsv } from '../../results/profile-csv.js';
import { defineStage } from '../define.js';

export const writeTables = defineStage({
  name: 'write-tables',
  summary: "Writes the tables, the positions and each transmitter's profiles as CSV files.",
  inputs: { analysis: { type: 'analysis' } },
  rate: 'run',

  async map({ analysis }, _, { write, resultsOf, declared }) {
    const { transmitters } = analysis;
    for (const table of drawTables(declared(), { analysis, results: resultsOf(analysis) }, 'csv')) {
      for (const [path, text] of csvFiles(`${table.id}.csv`, tableCsv(table))) await write(path, text);
    }
    const names = fileNamesFor(transmitters.map(({ result }) => result.name));
    for (const [i, { curves }] of transmitters.entries()) await write(`profiles/${names[i]}.csv`, profileCsv(curves));
  },
});
