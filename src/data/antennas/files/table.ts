// Tables with a row for each direction: CST's ASCII export, HFSS's CSV, FEKO's .ffe, and people's own.
import { group as groupBy } from 'd3-array';
import { Complex, ZERO } from '../../../dsp/complex-number.js';
import { DataError } from '../../../input/errors.js';
import { splitCells, withoutTrailingBlanks, type Separator } from '../../text/cells.js';
import { errorAt, lineFrom, linesFrom, quoted, type Line } from '../../text/lines.js';
import { axisOf, valueOf, type Axis, type Component, type ValueColumn } from './column-meanings.js';
import {
  Block,
  CUT_SHORT,
  PATTERN_LIMITS,
  rowReader,
  startsWithNumber,
  TOO_MANY_SAMPLES,
  type FarFieldFile,
} from './far-field.js';

const SEPARATORS: Separator[] = [';', '\t', '|', ','];
/** HFSS gives each curve of a plot its own column, as in: dB(GainTotal) [] - Freq='3.5GHz' Phi='0deg'. */
const FIXED = /(\w+)='([-+.,\deE]+)\s*(\w*)'/g;
const TITLE_BYTES = 2 ** 14;

/** The columns that give one direction's field in each row. */
interface Curve {
  axes: Partial<Record<Axis, (row: number[]) => number>>;
  values: ValueColumn[];
}

function namesIn({ text }: Line): string[] {
  const bare = text
    .normalize('NFKC')
    .replace(/^\s*(#+|\/\/|%|!)/, '')
    .trim();
  const separator = SEPARATORS.find((each) => bare.replace(/"[^"]*"/g, '').includes(each));
  if (separator) return withoutTrailingBlanks(splitCells(bare, separator));
  // Between blanks, a bracket belongs to the name before it.
  return bare.includes('"')
    ? splitCells(bare, ' ')
    : (bare.match(/[^\s([]+(\s*(\([^)]{0,40}\)|\[[^\]]{0,40}\]))*/g) ?? []);
}

function curvesOf(names: string[], isInDb: boolean): Curve[] {
  const shared: Curve['axes'] = {};
  const others = names.flatMap((name, column) => {
    const found = axisOf(name);
    if (found) shared[found.axis] = (row) => row[column] * found.scale;
    const [own, fixed = ''] = name.split(/ - (?=\S+=)/);
    return found ? [] : { own, fixed, column };
  });
  if (!shared.theta && !shared.phi) return [];
  return [...groupBy(others, ({ fixed }) => fixed)].flatMap(([fixed, columns]) => {
    const axes = { ...shared };
    for (const [, name, value, unit] of fixed.matchAll(FIXED)) {
      const found = axisOf(`${name} ${unit}`);
      if (found) axes[found.axis] = () => Number(value.replace(',', '.')) * found.scale;
    }
    const first = columns.find(({ own }) => /^abs/i.test(own))?.own ?? '';
    const values = columns.flatMap(({ own, column }) => valueOf(own, column, first, isInDb) ?? []);
    return values.some(({ form }) => form !== 'phase') ? { axes, values } : [];
  });
}

/** The line that names the columns. A table of rays has angles and gains too, but also delays. */
export function headingOfTable(bytes: Buffer): Line | undefined {
  for (const line of linesFrom(bytes.subarray(0, TITLE_BYTES), 0)) {
    const whole =
      /theta|phi|[θφ]/i.test(line.text) && !/delay|\b(toa|tau)\b/i.test(line.text) && lineFrom(bytes, line.start);
    if (whole && curvesOf(namesIn(whole), false).length > 0) return whole;
  }
  return undefined;
}

/** How to get the field from a row, by the fullest description that the columns give. Columns of zeros give none. */
function fieldOf(
  values: ValueColumn[],
  rows: number[][],
): Pick<FarFieldFile, 'level' | 'lacks'> & { at: (row: number[]) => Complex[] } {
  const columnOf = (component: Component, form: ValueColumn['form'], level?: string): ValueColumn | undefined =>
    values.find((each) => each.component === component && each.form === form && (level ?? each.level) === each.level);
  const cell = (column: ValueColumn | undefined, row: number[]): number => column?.convert(row[column.column]) ?? 0;
  const pairOf = (form: ValueColumn['form'], level?: string): (ValueColumn | undefined)[] | undefined => {
    const pair = (['theta', 'phi'] as const).map((component) => columnOf(component, form, level));
    return pair.some((column) => column && rows.some((row) => row[column.column] !== 0)) ? pair : undefined;
  };
  const level =
    (['realised gain', 'gain', 'directivity'] as const).find((each) => values.some((value) => value.level === each)) ??
    'field';
  const [real, imaginary, sizes] = [pairOf('real'), pairOf('imaginary'), pairOf('size', level)];
  const [total, anySizes] = [columnOf('total', 'size', level), sizes ?? pairOf('size')];
  const phases = (['theta', 'phi'] as const).map((component) => columnOf(component, 'phase'));
  const sizeAt = (row: number[]): number =>
    total || !sizes
      ? cell(total ?? values.find(({ form }) => form === 'size'), row)
      : Math.hypot(...sizes.map((column) => cell(column, row)));

  const isComplex = Boolean(real ?? imaginary);
  if (!isComplex && !anySizes) return { level, lacks: 'polarisation', at: (row) => [new Complex(sizeAt(row)), ZERO] };
  return {
    level,
    lacks: isComplex || phases.some(Boolean) ? undefined : 'phase',
    at(row) {
      const parts = [0, 1].map((i) =>
        isComplex
          ? new Complex(cell(real?.[i], row), cell(imaginary?.[i], row))
          : Complex.polar(cell(anySizes?.[i], row), cell(phases[i], row)),
      );
      const scale = level === 'field' ? 1 : sizeAt(row) / Math.sqrt(parts[0].power() + parts[1].power() || 1);
      return parts.map((part) => part.scaled(scale));
    },
  };
}

/** Reads the rows under a heading. `stated` is what the file says of them elsewhere. */
export function readRows(
  bytes: Buffer,
  heading: Line,
  lines: Line[],
  stated: { frequencyHz?: number; isInDb?: boolean } = {},
): Omit<FarFieldFile, 'format'> {
  const names = namesIn(heading);
  const curves = curvesOf(names, stated.isInDb ?? false);
  const fault = (cause: string): DataError => errorAt(bytes, heading.start, cause);
  if (curves.length === 0)
    throw fault(`${quoted(heading.text)} names no angles with a gain or a far field. Export those.`);
  if (lines.length === 0) throw fault(`no rows follow the header. ${CUT_SHORT}`);
  if (lines.length * curves.length > PATTERN_LIMITS.samples) throw fault(TOO_MANY_SAMPLES);
  const values = curves.flatMap((curve) => curve.values);
  const used = new Set([
    ...values.map(({ column }) => column),
    ...[...names.keys()].filter((column) => axisOf(names[column])),
  ]);
  const [reals, imaginaries] = ['real', 'imaginary'].map(
    (form) => values.filter((value) => value.form === form).length,
  );
  if (reals !== imaginaries) throw fault('each real part needs its imaginary part. Export both.');
  const separator = SEPARATORS.find(
    (each) =>
      splitCells(lines[0].text.trim(), each).length >= names.length &&
      (each !== ',' || !/\d\s+[-\d]/.test(lines[0].text)),
  );
  const numbersIn = rowReader(bytes, lines[0], separator === '\t' ? ' ' : separator, used);
  const rows = lines.map((line) => numbersIn(line, names.length));

  const blocks = new Map<number | undefined, Block>();
  const fields = curves.map(({ values }) => fieldOf(values, rows));
  for (const [i, { axes }] of curves.entries()) {
    const { theta, phi = () => 0, frequency } = axes;
    if (!theta) throw fault('no column gives theta. Export theta from 0 to 180 degrees, and phi from 0 to 360.');
    for (const [n, row] of rows.entries()) {
      const frequencyHz = frequency?.(row) ?? stated.frequencyHz;
      const block = blocks.get(frequencyHz) ?? new Block(frequencyHz);
      blocks.set(frequencyHz, block);
      const [alongTheta, alongPhi] = fields[i].at(row);
      block.add(theta(row), phi(row), alongTheta, alongPhi, lines[n]);
    }
  }
  return { blocks: [...blocks.values()], level: fields[0].level, lacks: fields[0].lacks };
}

export function readTable(bytes: Buffer): FarFieldFile {
  const heading = headingOfTable(bytes);
  if (!heading) {
    const formats = 'CST .ffs or ASCII, HFSS .ffd or CSV, NEC output, MSI, Remcom .uan, FEKO .ffe';
    throw new DataError(
      `it is no antenna pattern. Give ${formats}, or a table headed "theta (deg),phi (deg),gain (dBi)".`,
      1,
    );
  }
  const isRow = (line: Line): boolean =>
    startsWithNumber(line) || (!/^[\s\-=,;"]*($|#|\/\/|%|!)/.test(line.text) && line.text !== heading.text);
  const format = /abs\s*\(/i.test(heading.text)
    ? 'CST ASCII pattern'
    : /\w\(\w+\)/.test(heading.text)
      ? 'HFSS pattern table'
      : 'table of a pattern';
  return { format, ...readRows(bytes, heading, [...linesFrom(bytes, heading.next)].filter(isRow)) };
}
