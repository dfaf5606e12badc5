import { describeHz } from '../dsp/units.js';
import type { DataFile } from './data-file.js';

import { frequenciesHzOf, readColumns, unitOf, type ReadColumn, type Reading } from './text/column-values.js';
import { describeColumns } from './text/header.js';
import { textBytes } from './text/lines.js';
import { namesOf, pickColumn } from './text/pick-column.js';
import { POINT_LIMIT } from './text/rows.js';
import { findTable, headerError } from './text/table.js';

export interface AntennaTable {
  /** Rising. */
  frequenciesHz: Float64Array;
  gainsDbi: Float64Array;
  warnings: string[];
}

const DIPOLE_DBI = 2.15;
/** No antenna has a gain beyond this: the column holds something else. */
const LARGEST_DBI = 100;

/** Reads a table of gain over frequency. */
export function readAntennaTable(file: DataFile): AntennaTable {
  const table = findTable(textBytes(file.bytes));
  if (table.columns.length === 0 && table.width === 2 && !/[([]/.test(table.heading?.text ?? ''))
    table.columns = describeColumns(['frequency', 'gain']);
  const gainColumns = table.columns.filter(({ quantity, unit }) => quantity === 'gain' || /^db[id]$/.test(unit ?? ''));
  const plainColumns = table.width === 2 ? table.columns.filter(({ rest }) => rest === '') : [];
  const frequency = pickColumn(table, ['frequency']);
  const gain = pickColumn(table, ['gain', 'magnitude'], gainColumns.length > 0 ? gainColumns : plainColumns);
  if (!frequency || !gain) {
    const cure = 'An antenna table needs a header such as "frequency (GHz), gain (dBi)".';
    throw headerError(table, `${namesOf(table)}. ${cure}`);
  }
  const reading: Reading = { warnings: [], elsewhere: '' };

  const [frequencies, gains] = readColumns(table, [frequency, gain], {
    limit: POINT_LIMIT,
    warnings: reading.warnings,
  });
  const [frequenciesHz, gainsDbi] = [frequenciesHzOf(frequencies, reading), gainsDbiOf(gains, reading)];

  const order = Array.from(frequenciesHz.keys()).sort((a, b) => frequenciesHz[a] - frequenciesHz[b]);
  if (frequenciesHz[order[0]] < 0) throw gains.rows.errorIn(order[0], 'the frequency is negative. Correct it.');
  const distinct = order.filter((row, n) => {
    if (n === 0 || frequenciesHz[row] !== frequenciesHz[order[n - 1]]) return true;
    if (gainsDbi[row] === gainsDbi[order[n - 1]]) return false;
    throw gains.rows.errorIn(
      row,
      `${describeHz(frequenciesHz[row])} has a second, different gain. Keep one row for it.`,
    );
  });
  return {
    frequenciesHz: Float64Array.from(distinct, (row) => frequenciesHz[row]),
    gainsDbi: Float64Array.from(distinct, (row) => gainsDbi[row]),
    warnings: reading.warnings,
  };
}

function gainsDbiOf(column: ReadColumn, reading: Reading): Float64Array {
  if (column.unit === undefined) reading.warnings.push('the gain states no unit, and was read as dBi.');
  const units = ['dbi', 'db', 'dbd', 'linear'];
  const unit = column.unit === undefined ? 'dbi' : unitOf(column, reading, { units, examples: ['gain (dBi)'] });
  return column.values.map((value, row) => {
    const gainDbi = unit === 'linear' ? 10 * Math.log10(value) : value + (unit === 'dbd' ? DIPOLE_DBI : 0);
    if (Math.abs(gainDbi) <= LARGEST_DBI) return gainDbi;
    throw column.rows.errorIn(row, `${value} cannot be an antenna's gain. Check the column and its unit.`);
  });
}
