import type { ComplexArray } from '../../dsp/complex.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import type { Column } from './column-names.js';
import { describeColumns } from './header.js';
import { quoted } from './lines.js';
import { fromDecibels, fromPolar } from './polar.js';
import type { Rows } from './rows.js';
import { readRows, type RowRequest } from './table-rows.js';
import { headerError, type Table } from './table.js';
import { HZ_PER, NS_PER, rescale } from './units.js';

/** A column that has been read. Converting it reuses `values`. */
export interface ReadColumn extends Column {
  values: Float64Array;
  table: Table;
  rows: Rows;
}

/** What the conversions need from the kind of file that is being read. */
export interface Reading {
  warnings: string[];
  /** Where else than in the header a unit can be given, to follow "in the header". */
  elsewhere: string;
}

export function readColumns(table: Table, columns: Column[], request: Omit<RowRequest, 'numbers'>): ReadColumn[] {
  const rows = readRows(table, { ...request, numbers: columns.map(({ index }) => index) });
  return rows.columns().map((values, slot) => {
    const { name, index, quantity, unit, rest } = columns[slot];
    return { name, index, quantity, unit, rest, values, table, rows };
  });
}

function rangeOf(values: Float64Array): { min: number; max: number; size: number } {
  let min = Infinity;
  let max = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (values[n] < min) min = values[n];
    if (values[n] > max) max = values[n];
  }
  return { min, max, size: Math.max(-min, max) };
}

/** The column's unit: as stated, or else as its values settle it beyond doubt, which is said; or else it is asked for. */
export function unitOf(
  column: ReadColumn,
  { warnings, elsewhere }: Reading,
  known: { units: string[]; examples: string[]; settled?: () => string | undefined },
): string {
  const { name, unit, table } = column;
  if (unit !== undefined && known.units.includes(unit)) return unit;
  const settled = unit === undefined ? known.settled?.() : undefined;
  if (settled) {
    warnings.push(`the column ${quoted(name)} states no unit. Going by its values, it was read as ${settled}.`);
    return settled.toLowerCase();
  }
  const fault =
    unit === undefined ? 'states no unit, and its values do not settle it' : 'has a unit that does not say enough';
  const examples = known.examples.map((example) => `"${example}"`).join(' or ');
  throw headerError(table, `the column ${quoted(name)} ${fault}. Write ${examples} in the header${elsewhere}.`);
}

export function frequenciesHzOf(column: ReadColumn, reading: Reading): Float64Array {
  const unit = unitOf(column, reading, {
    units: [...HZ_PER.keys()],
    examples: ['frequency (GHz)', 'frequency (MHz)'],
    settled: () => (rangeOf(column.values).max >= 1e8 ? 'Hz' : undefined),
  });
  return inUnit(column, HZ_PER.get(unit));
}

export function delaysNsOf(column: ReadColumn, reading: Reading): Float64Array {
  if (column.unit === 'length') return inUnit(column, 1 / LIGHT_M_PER_NS);
  const unit = unitOf(column, reading, {
    units: [...NS_PER.keys()],
    examples: ['delay (ns)', 'delay (s)'],
    settled: () => (rangeOf(column.values).size < 1e-4 ? 's' : undefined),
  });
  return inUnit(column, NS_PER.get(unit));
}

function inUnit(column: ReadColumn, factor = 1): Float64Array {
  return factor === 1 ? column.values : finite(column, rescale(column.values, factor));
}

function finite({ rows, name }: ReadColumn, values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) {
    if (!Number.isFinite(values[row])) throw rows.errorIn(row, `${quoted(name)} is too large. Check it and its unit.`);
  }
  return values;
}

function degreesOf(column: ReadColumn, reading: Reading): Float64Array {
  const { values } = column;
  const settled = (): string | undefined => {
    const { size } = rangeOf(values);
    // Unwrapped radians pass 2 pi too, but hardly stop just at 180 or 360.
    const wraps = (limit: number): boolean => size <= limit && size > limit / 2;
    if (size === 0 || wraps(180) || wraps(360)) return isRamp(values) ? undefined : 'deg';
    return values.length >= 8 && size <= 6.3 && size > Math.PI / 2 ? 'rad' : undefined;
  };
  const unit = unitOf(column, reading, { units: ['deg', 'rad'], examples: ['phase (deg)', 'phase (rad)'], settled });
  if (column.unit !== undefined && looksLikeOtherAngleUnit(values, unit)) {
    const other = unit === 'deg' ? 'rad' : 'deg';
    reading.warnings.push(
      `the column ${quoted(column.name)} was read as ${unit}, but its values wrap as ${other} do. If that is their ` +
        `unit, write "phase (${other})" in the header${reading.elsewhere}.`,
    );
  }
  return inUnit(column, unit === 'deg' ? 1 : 180 / Math.PI);
}

/** Whether phases fill just the circle of the other unit, from -half to half or from 0 to the whole. */
function looksLikeOtherAngleUnit(values: Float64Array, unit: string): boolean {
  const half = unit === 'deg' ? 3.15 : 180;
  if (values.length < 16) return false;
  const { min, max, size } = rangeOf(values);
  const fillsCircle = max - min > 1.6 * half && (size <= half || (min >= 0 && max <= 2 * half));
  return fillsCircle && (unit === 'deg' || !isRamp(values));
}

/** An unwrapped phase never jumps, whatever its unit. */
function isRamp(values: Float64Array): boolean {
  return (
    values.some((value) => value !== 0) && values.every((value, n) => n === 0 || Math.abs(value - values[n - 1]) < 90)
  );
}

const DBM_OF_UNIT = new Map(Object.entries({ dbm: 0, mw: 0, dbw: 30, w: 30 }));

/** Whether the column holds a received power, from which the transmitted power must be taken. */
export function isAbsolutePower({ unit }: Column): boolean {
  return DBM_OF_UNIT.has(unit ?? '');
}

function amplitudesOf(column: ReadColumn, reading: Reading, transmitDbm: number): Float64Array {
  const { quantity, values, rows, name } = column;
  const { min, max } = rangeOf(values);
  if (quantity === 'loss') {
    unitOf(column, reading, { units: ['db'], examples: ['loss (dB)'], settled: () => (min > 10 ? 'dB' : undefined) });
    if (max < 0) throw rows.errorIn(0, `${quoted(name)} is negative throughout. If it is a gain, name it "gain (dB)".`);
    return finite(column, fromDecibels(rescale(values, -1)));
  }
  const unit =
    quantity === 'magnitude' && column.unit === undefined && min >= 0
      ? 'linear'
      : unitOf(column, reading, {
          // A linear "gain" may be one of amplitude or of power.
          units: ['db', ...DBM_OF_UNIT.keys(), ...(quantity === 'gain' ? [] : ['linear'])],
          examples: ['magnitude (dB)', 'magnitude (linear)', 'power (dBm)', 'power (linear)'],
          settled: () => (max < -1 ? 'dB' : undefined),
        });
  const offsetDb = isAbsolutePower(column) ? (DBM_OF_UNIT.get(unit) ?? 0) - transmitDbm : 0;
  if (unit.startsWith('db')) return finite(column, fromDecibels(values, offsetDb));
  if (min < 0) {
    const row = values.findIndex((value) => value < 0);
    throw rows.errorIn(row, `${quoted(name)} is negative. If the column is in dB, say so in its name.`);
  }
  if (quantity === 'magnitude' && unit === 'linear') return values;
  const scale = 10 ** (offsetDb / 20);
  return finite(
    column,
    values.map((power) => Math.sqrt(power) * scale),
  );
}

/** The values of a real and an imaginary column, or of a level and a phase. */
export function complexOf(first: ReadColumn, second: ReadColumn, reading: Reading, transmitDbm = 0): ComplexArray {
  if (first.quantity === 'real') return { re: first.values, im: second.values };
  return fromPolar(amplitudesOf(first, reading, transmitDbm), degreesOf(second, reading));
}

/** Names for three columns without a header, where their values leave no doubt. */
export function guessColumns(table: Table, axis: string, request: Omit<RowRequest, 'numbers'>): Column[] {
  if (table.width !== 3) return [];
  const rows = readRows(table, { ...request, warnings: [], numbers: [1, 2] });
  if (rows.count < 8) return [];
  const [second, third] = rows.columns().map(rangeOf);
  const isSigned = ({ min, max }: typeof second): boolean => min < 0 && max > 0;
  const ratio = second.size / third.size;
  const isParts = isSigned(second) && isSigned(third) && third.size < 1.5 && ratio > 0.1 && ratio < 10;
  const isPolar = (second.max < -1 || (second.min >= 0 && second.max < 1.5)) && third.size > 1.5 && third.max > 0;
  if (!isParts && !isPolar) return [];
  const names = isParts ? [axis, 'real', 'imaginary'] : [axis, 'magnitude', 'phase'];
  request.warnings.push(
    `the columns have no known names. Going by their values, they were read as ${names.join(', ')}.`,
  );
  return describeColumns(names);
}
