import { powerToDb } from '../dsp/units.js';
import type { Curves } from '../results/analysis.js';
import { csvFiles, tableCsv } from '../results/csv.js';
import { drawTables } from '../results/display/draw-tables.js';
import { fileNamesFor } from '../results/file-name.js';
import { defineStage } from './define.js';

const CURVE_HEADERS = {
  measured: 'measured_db',
  traced: 'traced_db',
  diffuse: 'diffuse_db',
  fit: 'fit_db',
  model: 'model_db',
  enhancedOwn: 'enhanced_own_db',
  enhancedModel: 'enhanced_model_db',
} as const;

/** Built line by line rather than through `toCsv`: it holds only numbers, and a great many. */
function profileCsv(curves: Curves): string {
  const columns = Object.entries(CURVE_HEADERS).flatMap(([key, header]) => {
    const power = curves[key as keyof typeof CURVE_HEADERS];
    return power ? [{ header, power }] : [];
  });
  const lines = [['delay_ns', ...columns.map(({ header }) => header)].join(',')];
  for (let n = 0; n < curves.tones.count; n++) {
    let line = (n * curves.binNs).toFixed(6);
    for (const { power } of columns) line += power[n] > 0 ? `,${powerToDb(power[n]).toFixed(4)}` : ',NaN';
    lines.push(line);
  }
  return `${lines.join('\n')}\n`;
}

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
