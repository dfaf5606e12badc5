import type { ComplexArray } from '../../dsp/complex.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { DataError } from '../../input/errors.js';
import { rangeOf as boundsOf } from '../../dsp/arrays.js';
import type { Column } from './column-names.js';
import { describeColumns } from './header.js';
import { quoted } from './lines.js';
import { fromDecibels, fromPolar } from './polar.js';
import { readRows, type RowRequest } from './table-rows.js';
import type { Header, Table } from './table.js';
import { HZ_PER, NS_PER, rescale } from './units.js';

/** A column of a table, or an array, that has been read. Converting it reuses `values`. NaN passes through. */
export interface ReadColumn extends Column, Pick<Header, 'fault'> {
  values: Float64Array;
  errorIn: (row: number, cause: string) => DataError;
}

/** What the conversions need from the kind of file that is being read. */
export interface Reading {
  warnings: string[];
  /** Where else than in the header a unit can be given, to follow "in the header". */
  elsewhere: string;
  /** The rows are neighbouring tones, so that a phase may have been unwrapped along them. */
  isSweep?: boolean;
}

export function readColumns(table: Table, columns: Column[], request: Omit<RowRequest, 'numbers'>): ReadColumn[] {
  const rows = readRows(table, { numbers: columns.map(({ index }) => index), ...request });
  const errorIn = (row: number, cause: string): DataError => rows.errorIn(row, cause);
  return rows.columns().map((values, slot) => {
    const { name, index, quantity, unit, rest } = columns[slot];
    return { name, index, quantity, unit, rest, values, errorIn, fault: table.fault };
  });
}

/** The values of an array as a column. `key` is the one that can name it, such as sweeps.columns. */
export function arrayColumn(column: Column, values: Float64Array, key: string): ReadColumn {
  return {
    ...column,
    values,
    errorIn: (row, cause) => new DataError(`at value ${row + 1}, ${cause}`),
    fault: (cause) => new DataError(cause, undefined, { kind: 'missing-key', key }),
  };
}

function rangeOf(values: Float64Array): { min: number; max: number; size: number } {
  const { min, max } = boundsOf(values);
  return { min, max, size: Math.max(-min, max) };
}

/** The column's unit: as stated, or else as its values settle it beyond doubt, which is said; or else it is asked for. */
export function unitOf(
  column: ReadColumn,
  { warnings, elsewhere }: Reading,
  known: { units: string[]; examples: string[]; settled?: () => string | undefined },
): string {
  const { name, unit } = column;
  if (unit !== undefined && known.units.includes(unit)) return unit;
  const settled = unit === undefined ? known.settled?.() : undefined;
  if (settled) {
    warnings.push(`the column ${quoted(name)} states no unit. Going by its values, it was read as ${settled}.`);
    return settled.toLowerCase();
  }
  const fault =
    unit === undefined ? 'states no unit, and its values do not settle it' : 'has a unit that does not say enough';
  const examples = known.examples.map((example) => `"${example}"`).join(' or ');
  throw column.fault(`the column ${quoted(name)} ${fault}. Write ${examples} in the header${elsewhere}.`);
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

function finite({ errorIn, name }: ReadColumn, values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]) === Infinity) throw errorIn(row, `${quoted(name)} is too large. Check it and its unit.`);
  }
  return values;
}

function degreesOf(column: ReadColumn, reading: Reading): Float64Array {
  const { values } = column;
  const settled = (): string | undefined => {
    const { size } = rangeOf(values);
    // Unwrapped radians pass 2 pi too, but hardly stop just at 180 or 360.
    const wraps = (limit: number): boolean => size <= limit && size > limit / 2;
    // An unwrapped phase moves by less than half a turn from tone to tone, so a larger step is not in radians.
    if (reading.isSweep && size > 10 && (size > 360 || isRamp(values)))
      return largestStep(values) > 2 * Math.PI && largestStep(values) <= 180 ? 'deg' : undefined;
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

function largestStep(values: Float64Array): number {
  return values.reduce((largest, value, n) => Math.max(largest, n === 0 ? 0 : Math.abs(value - values[n - 1])), 0);
}

const DBM_OF_UNIT = new Map(Object.entries({ dbm: 0, mw: 0, dbw: 30, w: 30 }));

/** Whether the column holds a received power, from which the transmitted power must be taken. */
export function isAbsolutePower({ unit }: Column): boolean {
  return DBM_OF_UNIT.has(unit ?? '');
}

function amplitudesOf(column: ReadColumn, reading: Reading, transmitDbm: number): Float64Array {
  const { quantity, values, errorIn, name } = column;
  const { min, max } = rangeOf(values);
  if (quantity === 'loss') {
    unitOf(column, reading, { units: ['db'], examples: ['loss (dB)'], settled: () => (min > 10 ? 'dB' : undefined) });
    if (max < 0) {
      reading.warnings.push(
        `${quoted(name)} is negative throughout, and was read as a gain. To confirm it, name it "gain (dB)".`,
      );
      return fromDecibels(values);
    }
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
    throw errorIn(row, `${quoted(name)} is negative. If the column is in dB, say so in its name.`);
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

/** What two columns without known names hold, where their values leave no doubt. */
export function guessParts([first, second]: ReadColumn[], warnings: string[]): Column[] | undefined {
  if (first.values.length < 8) return undefined;
  const [one, other] = [rangeOf(first.values), rangeOf(second.values)];
  const isSigned = ({ min, max }: typeof one): boolean => min < 0 && max > 0;
  const ratio = one.size / other.size;
  const isParts = isSigned(one) && isSigned(other) && other.size < 1.5 && ratio > 0.1 && ratio < 10;
  const isPolar = (one.max < -1 || (one.min >= 0 && one.max < 1.5)) && other.size > 1.5 && other.max > 0;
  if (!isParts && !isPolar) return undefined;
  const names = isParts ? ['real', 'imaginary'] : ['magnitude', 'phase'];
  warnings.push(
    `columns ${first.index + 1} and ${second.index + 1} have no known names. Going by their values, they were read as ` +
      `${names.join(' and ')}. To confirm it, name them with "columns" in campaign.yaml.`,
  );
  return describeColumns(names).map((column, n) => ({ ...column, index: [first, second][n].index }));
}

/** Columns that stand in for a missing header: the axis, and then some without a name. */
export function unnamedColumns(axis: string, width: number): Column[] {
  return describeColumns([axis, ...Array<string>(width - 1).fill('')]);
}
