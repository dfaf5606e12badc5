import { isClock, S_PARAMETER, type Column } from './column-names.js';
import { RAY_LIMIT } from './rows.js';
import { readRows, sampleRows } from './table-rows.js';
import { findTable, type Table } from './table.js';

/** What a plain table is about, going by its column names or, without any, by its first column. */
export function tableKindOf(bytes: Buffer, names?: readonly string[]): 'sweep' | 'rays' | 'antenna' {
  const table = findTable(bytes, { names });
  const { columns, width } = table;
  const axis = axisOf(table);
  if (columns.some(({ rest }) => S_PARAMETER.test(rest))) return 'sweep';
  if (axis?.quantity === 'delay') return 'rays';
  if (axis) {
    const isComplex = columns.some(({ quantity }) => quantity === 'phase' || quantity === 'imaginary');
    const isGain = columns.some(({ quantity }) => quantity === 'gain') && !isComplex;
    return isGain || columns.some(({ unit }) => unit === 'dbi' || unit === 'dbd') ? 'antenna' : 'sweep';
  }
  const [first] = readRows(table, { numbers: [0], limit: RAY_LIMIT, warnings: [] }).columns();
  if (first.some((value) => value >= 1e6)) return width === 2 ? 'antenna' : 'sweep';
  const step = (first[first.length - 1] - first[0]) / (first.length - 1);
  const isEven = first.every((value, n) => Math.abs(value - first[0] - n * step) <= Math.abs(step) / 4);
  return width === 2 ? 'antenna' : isEven && step > 0 && first[0] > 1e-4 ? 'sweep' : 'rays';
}

/** A sweep may list its group delay or the time of day, and rays their carrier or their Doppler shift. */
function axisOf(table: Table): Column | undefined {
  const frequency = table.columns.find(({ quantity, name }) => quantity === 'frequency' && !/doppler/i.test(name));
  const delays = table.columns.filter(({ quantity }) => quantity === 'delay');
  const delay = delays.find((column) => !isClock(column)) ?? delays.at(0);
  if (!frequency || !delay) return frequency ?? delay;
  const sample = sampleRows(table);
  const distinct = ({ index }: Column): number => new Set(sample.map((cells) => cells[index])).size;
  return distinct(frequency) === 1 ||
    (!isClock(delay) && 2 * distinct(frequency) < distinct(delay) && !/group/i.test(delay.name))
    ? delay
    : frequency;
}
