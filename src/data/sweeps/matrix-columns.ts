// The ways in which people keep a sweep in arrays other than one complex matrix beside its frequencies.
import { DataError } from '../../input/errors.js';
import { columnOfPart, pairsAmong } from '../arrays/pairs.js';
import { sizeOf, stridesOf, valuesOf, type ArrayFile, type StoredArray, type Values } from '../arrays/stored-array.js';
import { LIMITS } from '../limits.js';
import type { SweepFile } from '../sweep-file.js';
import { describeColumn } from '../text/column-names.js';
import { arrayColumn, complexOf, unnamedColumns } from '../text/column-values.js';
import { describeColumns } from '../text/header.js';
import { frequencyCandidates } from './matrix-axis.js';
import { lastNameOf } from './matrix-variable.js';
import { COLUMNS_KEY, type SweepSettings } from './settings.js';
import type { Block } from './table-traces.js';
import { ELSEWHERE, readTrace } from './table.js';

/** A frequency and the two parts of each parameter of two ports. */
const MOST_COLUMNS = 9;

/** Whether there are complex values, other than as magnitudes and phases. */
export function holdsComplex(arrays: readonly StoredArray[]): boolean {
  return arrays.some(({ kind }) => kind === 'complex') || pairsAmong(arrays).some(({ isPolar }) => !isPolar);
}

/** Adds the complex array H for H_re and H_im; and, where there is no other, for H_dB and H_phase. */
export function withJoinedParts(
  arrays: readonly StoredArray[],
  names?: readonly string[],
  warnings: string[] = [],
): StoredArray[] {
  const taken = new Set(arrays.map(({ name }) => name.toLowerCase()));
  const needsPolar = !holdsComplex(arrays);
  const joined = pairsAmong(arrays).flatMap(({ stem, isPolar, parts }): StoredArray[] => {
    const name = stem || parts.map((part) => part.name).join('+');
    if (taken.has(name.toLowerCase()) || (isPolar && !needsPolar)) return [];
    taken.add(name.toLowerCase());
    const read = (): Values => {
      const [first, second] = parts.map((part) =>
        arrayColumn(columnOfPart(part, names), valuesOf(part).re.slice(), COLUMNS_KEY),
      );
      return complexOf(first, second, { warnings, elsewhere: ELSEWHERE });
    };
    return [{ name, shape: parts[0].shape, kind: 'complex', read }];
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
    if (columns && columns.length > 2) return asTable(format, matrix.name, undefined, columns, settings);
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
  header: string[] | undefined,
  values: Values[],
  settings: SweepSettings,
): SweepFile {
  const fault = (cause: string): DataError =>
    new DataError(`in ${name}, read as the columns of a table: ${cause}`, undefined, {
      kind: 'missing-key',
      key: COLUMNS_KEY,
    });
  const names = settings.columns ?? header;
  if (names && names.length !== values.length) {
    throw fault(
      `there are ${values.length}, but "columns" names ${names.length}. Name each; write '-' for one to skip.`,
    );
  }
  const block: Block = {
    columns: names ? describeColumns(names) : values.length === 3 ? unnamedColumns('frequency', 3) : [],
    fault,
    read: (columns) =>
      columns.map((column) => {
        const read = { ...arrayColumn(column, values[column.index].re.slice(), COLUMNS_KEY), fault };
        const bad = read.values.findIndex((value) => !Number.isFinite(value));
        if (bad >= 0) throw read.errorIn(bad, `${name} is NaN or infinite. Measure or export this sweep again.`);
        return read;
      }),
  };
  return { ...readTrace({ blocks: [block], format, warnings: [] }, settings), selected: name };
}
