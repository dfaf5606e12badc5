// The ways in which people keep a sweep in arrays other than one complex matrix beside its frequencies.
import { DataError } from '../../input/errors.js';
import { sizeOf, stridesOf, valuesOf, type ArrayFile, type StoredArray, type Values } from '../arrays/stored-array.js';
import { LIMITS } from '../limits.js';
import type { SweepFile } from '../sweep-file.js';
import { describeColumn } from '../text/column-names.js';
import { frequencyCandidates } from './matrix-axis.js';
import { lastNameOf } from './matrix-variable.js';
import type { SweepSettings } from './settings.js';
import { readSweepTable } from './table.js';

/** A frequency and the two parts of each parameter of two ports. */
const MOST_COLUMNS = 9;
const REAL_PART = /(?<![a-z])re(?:al)?(?![a-z])/i;

/** Adds the complex array H for two real ones such as H_re and H_im. */
export function withJoinedParts(arrays: readonly StoredArray[]): StoredArray[] {
  const byName = new Map(arrays.map((array) => [array.name.toLowerCase(), array]));
  const joined = arrays.flatMap((real): StoredArray[] => {
    if (real.kind !== 'real' || !REAL_PART.test(real.name)) return [];
    const [imaginary] = ['im', 'imag'].flatMap(
      (word) => byName.get(real.name.replace(REAL_PART, word).toLowerCase()) ?? [],
    );
    const name = real.name.replace(REAL_PART, '').replace(/^[_.]+|[_.]+$/g, '') || `${real.name}+${imaginary?.name}`;
    if (imaginary?.kind !== 'real' || imaginary.shape.join() !== real.shape.join() || byName.has(name.toLowerCase()))
      return [];
    return [
      { name, shape: real.shape, kind: 'complex', read: () => ({ re: valuesOf(real).re, im: valuesOf(imaginary).re }) },
    ];
  });
  return [...arrays, ...joined];
}

/** The lines along the longer side of a matrix, if the first is real and rises as frequencies do. */
function columnsOf(array: StoredArray, values: Values, isColumnMajor: boolean): Values[] | undefined {
  const long = array.shape[0] >= array.shape[1] ? 0 : 1;
  const strides = stridesOf(array.shape, isColumnMajor);
  const column = (index: number): Values => {
    const pick = (part: Float64Array): Float64Array =>
      new Float64Array(array.shape[long]).map((_, row) => part[index * strides[1 - long] + row * strides[long]]);
    return { re: pick(values.re), im: values.im && pick(values.im) };
  };
  const { re, im } = column(0);
  const rises = re.every((value, row) => value > (re[row - 1] ?? -1) && !im?.[row]);
  return rises ? Array.from({ length: array.shape[1 - long] }, (_, index) => column(index)) : undefined;
}

function mayBeTable({ shape, read }: StoredArray): boolean {
  return read !== undefined && shape.length === 2 && Math.min(...shape) > 1 && Math.max(...shape) <= LIMITS.points;
}

/** Parts a complex matrix whose first column is the frequency, as [f, H] makes it. Any other stays whole. */
export function partFrequencies(
  array: StoredArray,
  isColumnMajor: boolean,
): { sweeps: StoredArray; frequencies?: StoredArray } {
  if (!mayBeTable(array)) return { sweeps: array };
  const values = valuesOf(array);
  const [first, ...others] = columnsOf(array, values, isColumnMajor) ?? [];
  if (!first) return { sweeps: { ...array, read: () => values } };
  const points = first.re.length;
  const [re, im] = (['re', 'im'] as const).map((part) => {
    const all = new Float64Array(points * others.length);
    others.forEach((column, index) => all.set(column[part] ?? [], index * points));
    return all;
  });
  return {
    sweeps: {
      ...array,
      shape: isColumnMajor ? [points, others.length] : [others.length, points],
      read: () => ({ re, im }),
    },
    frequencies: { name: `the first column of ${array.name}`, shape: [points], kind: 'real', read: () => first },
  };
}

/** A real matrix or real vectors that make up a table, such as frequency, dB and degrees: read as that table. */
export function readRealColumns(
  { format, arrays, isColumnMajor }: ArrayFile,
  named: StoredArray | undefined,
  settings: SweepSettings,
): SweepFile | undefined {
  const matrices = named ? [named] : arrays.filter(mayBeTable);
  const [matrix] = matrices;
  if (matrices.length === 1 && mayBeTable(matrix) && Math.min(...matrix.shape) <= MOST_COLUMNS) {
    const columns = columnsOf(matrix, valuesOf(matrix), isColumnMajor);
    if (columns && columns.length > 2) return asTable(format, matrix.name, [], columns, settings);
  }
  const vectors = arrays.filter(
    ({ kind, shape }) => kind === 'real' && shape.includes(sizeOf(shape)) && sizeOf(shape) > 1,
  );
  const phases = vectors.find((vector) => /^(phase|angle)$/.test(describeColumn(lastNameOf(vector), 0).quantity ?? ''));
  if (named || !phases || frequencyCandidates(phases, arrays).length !== 1 || sizeOf(phases.shape) > LIMITS.points)
    return undefined;
  const columns = vectors.filter(({ shape }) => sizeOf(shape) === sizeOf(phases.shape));
  if (columns.length > MOST_COLUMNS) return undefined;
  return asTable(
    format,
    columns.map(({ name }) => name).join(', '),
    columns.map(lastNameOf),
    columns.map(valuesOf),
    settings,
  );
}

/** The table reader knows the names and units of columns, and what their values settle. */
function asTable(
  format: string,
  name: string,
  header: string[],
  columns: Values[],
  settings: SweepSettings,
): SweepFile {
  const chunks = header.length > 0 ? [Buffer.from(`${header.join()}\n`)] : [];
  for (let start = 0; start < columns[0].re.length; start += 4096) {
    const rows = Array.from(columns[0].re.subarray(start, start + 4096), (_, n) =>
      columns.map(({ re }) => re[start + n]).join(),
    );
    chunks.push(Buffer.from(`${rows.join('\n')}\n`));
  }
  try {
    return { ...readSweepTable(Buffer.concat(chunks), settings), format, selected: name };
  } catch (error) {
    throw error instanceof DataError
      ? new DataError(`in ${name}, read as the columns of a table: ${error.message}`)
      : error;
  }
}
