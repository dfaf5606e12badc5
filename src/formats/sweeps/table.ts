import { isDeepStrictEqual } from 'node:util';
import { DataError } from '../../input/errors.js';

import type { SweepFile } from '../sweep-file.js';
import type { Column, Quantity } from '../text/column-names.js';
import { complexOf, frequenciesHzOf, guessColumns, readColumns, type ReadColumn } from '../text/column-values.js';
import { quoted } from '../text/lines.js';
import { LEVELS, namesOf, pickColumn } from '../text/pick-column.js';
import { POINT_LIMIT } from '../text/rows.js';
import { findTable, headerError, type Table } from '../text/table.js';
import { chooseTrace, parameterIn } from './choose.js';
import type { SweepSettings } from './settings.js';
import { traceFile } from './traces.js';

const ELSEWHERE =
  ', or name the columns under sweeps: in campaign.yaml, as in "columns: [frequency (GHz), magnitude (dB), phase (deg)]"';
const PARTS: Quantity[] = ['real', 'imaginary', 'phase', 'angle', ...LEVELS];

/** A table of a file that may hold several. Its traces carry its `label` where the file needs that to tell them apart. */
export interface Block {
  table: Table;
  label?: string;
}

/** One of the two columns of a trace. */
interface Part extends Column {
  table: Table;
}

/** Reads a plain table or an R&S CSV file: a column of frequencies, and two for each trace. */
export function readSweepTable(bytes: Buffer, settings: SweepSettings): SweepFile {
  const table = findTable(bytes, settings.columns);
  const warnings: string[] = [];
  if (table.columns.length === 0) table.columns = guessColumns(table, 'frequency', { limit: POINT_LIMIT, warnings });
  const isRohde = table.columns.some(({ name }) => /^\w+:Trc\d/i.test(name));
  return readTrace([{ table }], { format: isRohde ? 'R&S CSV' : 'sweep table', warnings }, settings);
}

export function readTrace(
  blocks: Block[],
  { format, warnings }: Pick<SweepFile, 'format' | 'warnings'>,
  settings: SweepSettings,
): SweepFile {
  const traces = tracesOf(blocks);
  const available = [...traces.keys()];
  if (available.length === 0) {
    const { table } = blocks[0];
    frequencyColumn(table);
    const lack = 'a sweep needs a magnitude and a phase, or real and imaginary parts';
    throw headerError(table, `${namesOf(table)}, and ${lack}. Name them in the header${ELSEWHERE}.`);
  }
  // A table that names no parameter holds whichever was asked for.
  const isUnnamed = available.length === 1 && available[0] === '';
  const selected = isUnnamed ? '' : available[chooseTrace(available, settings.parameter, warnings)];
  const [first, second] = partsOf(selected, traces.get(selected) ?? []);

  const read = (table: Table, ...parts: Part[]): ReadColumn[] =>
    readColumns(table, [frequencyColumn(table), ...parts], { limit: POINT_LIMIT, warnings });
  const [frequency, ...parts] =
    first.table === second.table ? read(first.table, first, second) : read(first.table, first);
  if (parts.length === 1) {
    const [otherFrequency, other] = read(second.table, second);
    if (!isDeepStrictEqual(otherFrequency.values, frequency.values)) {
      throw headerError(
        second.table,
        'the magnitudes and the phases are on different frequencies. Export them together.',
      );
    }
    parts.push(other);
  }
  frequency.unit ??= settings.frequencyUnit?.toLowerCase();
  const frequenciesHz = frequenciesHzOf(frequency, {
    warnings,
    elsewhere: ', or "frequencyUnit: GHz" under sweeps: in campaign.yaml',
  });
  const values = complexOf(parts[0], parts[1], { warnings, elsewhere: ELSEWHERE });
  const about = isUnnamed ? { selected: 'the trace', available: [] } : { selected, available };
  return traceFile({ ...about, format, warnings }, frequenciesHz, values);
}

function frequencyColumn(table: Table): Column {
  const frequency = table.columns.find(({ quantity }) => quantity === 'frequency');
  if (frequency) return frequency;
  if (table.columns.some(({ quantity }) => quantity === 'delay')) {
    const cause = `${namesOf(table)}: this is a time sweep or a ray table, not a sweep over frequency.`;
    throw headerError(table, `${cause} Export the trace over frequency.`);
  }
  throw headerError(table, `${namesOf(table)}, and a frequency is needed. Name the columns in a header${ELSEWHERE}.`);
}

/** The columns of each trace, by its name. */
function tracesOf(blocks: Block[]): Map<string, Part[]> {
  const traces = new Map<string, Part[]>();
  for (const { table, label } of blocks) {
    let previous = '';
    for (const column of table.columns) {
      // A bare "S21" is a level in a unit yet to be settled.
      const quantity = column.quantity ?? (parameterIn(column.rest) ? 'magnitude' : undefined);
      if (!quantity || !PARTS.includes(quantity)) continue;
      // In "S21 (dB), phase (deg)" the second column belongs to the first.
      const isSecond = quantity === 'phase' || quantity === 'angle' || quantity === 'imaginary';
      const own = column.rest === '' && isSecond ? previous : tidyName(column.rest);
      const name = label ? `${label} ${own}` : own;
      const parts = traces.get(name) ?? [];
      parts.push({ ...column, quantity, table });
      traces.set(name, parts);
      previous = own;
    }
  }
  return traces;
}

function tidyName(name: string): string {
  return /^s[dcs]*\d+$/i.test(name) ? (parameterIn(name) ?? name) : name;
}

function partsOf(name: string, parts: Part[]): [Part, Part] {
  const { table } = parts[0];
  const pick = (...quantities: Quantity[]): Part | undefined => {
    const picked = pickColumn(table, quantities, parts);
    return parts.find((part) => part === picked);
  };
  const [real, imaginary] = [pick('real'), pick('imaginary')];
  if (real && imaginary) return [real, imaginary];
  const [level, phase] = [pick(...LEVELS), pick('phase', 'angle')];
  if (level && phase) return [level, phase];
  const trace = name === '' ? 'the trace' : quoted(name);
  throw new DataError(
    `${trace} has ${level ? 'a magnitude but no phase' : `only ${quoted(parts[0].name)}`}, and no delay profile can be ` +
      'made from that. Export it as real and imaginary parts, or as dB and degrees.',
  );
}
