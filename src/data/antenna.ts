import { describeHz } from '../dsp/units.js';
import { DataError } from '../input/errors.js';
import type { DataFile } from './data-file.js';
import { areBelowAnyAntenna, faultOfBand, isPlausibleGain } from './plausible.js';
import { frequenciesHzOf, readColumns, unitOf, type ReadColumn, type Reading } from './text/column-values.js';
import { describeColumns } from './text/header.js';
import { textBytes } from './text/lines.js';
import { namesOf, pickColumn } from './text/pick-column.js';
import { POINT_LIMIT } from './text/rows.js';
import { findTable, titlesOf } from './text/table.js';
import { DIPOLE_DBI } from './text/units.js';

export interface AntennaTable {
  /** Rising. */
  frequenciesHz: Float64Array;
  gainsDbi: Float64Array;
  warnings: string[];
}

const SPECTRUM_ANALYSER = /\b(rbw|vbw|ref(erence)?[ ._]level)\b/i;

/** Reads a table of gain over frequency. */
export function readAntennaTable(file: DataFile): AntennaTable {
  const table = findTable(textBytes(file.bytes));
  const isNamedAsGain = table.columns.some(({ quantity }) => quantity === 'gain');
  const isSpectrum = !isNamedAsGain && titlesOf(table).some((title) => SPECTRUM_ANALYSER.test(title));
  if (table.columns.length === 0 && table.width === 2 && !/[([]/.test(table.heading?.text ?? ''))
    table.columns = describeColumns(['frequency', 'gain']);
  const gainColumns = table.columns.filter(({ quantity, unit }) => quantity === 'gain' || /^db[id]$/.test(unit ?? ''));
  const plainColumns = table.width === 2 ? table.columns.filter(({ rest }) => rest === '') : [];
  const frequency = pickColumn(table, ['frequency']);
  const gain = pickColumn(table, ['gain', 'magnitude'], gainColumns.length > 0 ? gainColumns : plainColumns);
  if (!frequency || !gain) {
    const cure = 'An antenna table needs a header such as "frequency (GHz), gain (dBi)".';
    throw table.fault(`${namesOf(table)}. ${cure}`);
  }
  const reading: Reading = { warnings: [], elsewhere: '' };

  const [frequencies, gains] = readColumns(table, [frequency, gain], {
    limit: POINT_LIMIT,
    warnings: reading.warnings,
  });
  const [frequenciesHz, gainsDbi] = [frequenciesHzOf(frequencies, reading), gainsDbiOf(gains, reading)];

  if (gain.unit !== 'dbi' && gain.unit !== 'dbd' && (isSpectrum || areBelowAnyAntenna(gainsDbi))) {
    const sorted = gainsDbi.toSorted();
    throw new DataError(
      `levels of ${sorted[0].toFixed(0)} to ${sorted[sorted.length - 1].toFixed(0)} dB without phase are a spectrum ` +
        'or the magnitude of a sweep, and no antenna gain. A sweep needs its phase too. If they are gains after all, ' +
        'head the column "gain (dBi)".',
      undefined,
      { kind: 'bad-value' },
    );
  }

  const order = Array.from(frequenciesHz.keys()).sort((a, b) => frequenciesHz[a] - frequenciesHz[b]);
  if (frequenciesHz[order[0]] < 0) throw gains.errorIn(order[0], 'the frequency is negative. Correct it.');
  const bandFault = faultOfBand(frequenciesHz[order[order.length - 1]]);
  if (bandFault) throw table.fault(bandFault);
  const distinct = order.filter((row, n) => {
    if (n === 0 || frequenciesHz[row] !== frequenciesHz[order[n - 1]]) return true;
    if (gainsDbi[row] === gainsDbi[order[n - 1]]) return false;
    throw gains.errorIn(row, `${describeHz(frequenciesHz[row])} has a second, different gain. Keep one row for it.`);
  });
  return {
    frequenciesHz: Float64Array.from(distinct, (row) => frequenciesHz[row]),
    gainsDbi: Float64Array.from(distinct, (row) => gainsDbi[row]),
    warnings: reading.warnings,
  };
}

function gainsDbiOf(column: ReadColumn, reading: Reading): Float64Array {
  // Empty brackets mark a plain ratio, as in HFSS's "Gain []"; its decibels are "dB(Gain) []".
  if (/[([]\s*[-1]?\s*[)\]]|\b(abs|mag)\(/i.test(column.name)) column.unit ??= 'linear';
  if (column.unit === undefined) {
    const doubt = column.values.every((value) => value > 0) ? ' If it is a ratio, head it "gain (linear)".' : '';
    reading.warnings.push(`the gain states no unit, and was read as dBi.${doubt}`);
  }
  const units = ['dbi', 'db', 'dbd', 'linear'];
  const unit = column.unit === undefined ? 'dbi' : unitOf(column, reading, { units, examples: ['gain (dBi)'] });
  return column.values.map((value, row) => {
    const gainDbi = unit === 'linear' ? 10 * Math.log10(value) : value + (unit === 'dbd' ? DIPOLE_DBI : 0);
    if (isPlausibleGain(gainDbi)) return gainDbi;
    throw column.errorIn(row, `${value} cannot be an antenna's gain. Check the column and its unit.`);
  });
}
