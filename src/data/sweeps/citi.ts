import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import type { SweepFile } from '../sweep-file.js';
import { cellNumber, splitCells, whyNotNumber } from '../text/cells.js';
import { CUT_SHORT } from '../text/cut-short.js';
import { errorAt, lineFrom, quoted, type Line } from '../text/lines.js';
import { POINT } from '../text/number.js';
import { POINT_LIMIT, Rows, type RowPlan } from '../text/rows.js';
import { findEnd } from './block-end.js';
import { chooseTrace, parameterIn } from './choose.js';
import type { SweepSettings } from './settings.js';
import { pairsOf, traceFile, type PairFormat } from './traces.js';

interface Variable {
  name: string;
  count: number;
  line: Line;
  values?: Float64Array;
}

interface DataArray {
  name: string;
  format: string;
  line: Line;
  /** Where its rows start. */
  start?: number;
  /** A file may hold several packages, each with its own variables. */
  variables: Variable[];
  packageNumber: number;
}

const FORMATS = new Map<string, PairFormat>(
  Object.entries({ RI: 'RI', MA: 'MA', MAGANGLE: 'MA', DB: 'DB', DBANGLE: 'DB' } as const),
);

/** Reads one array of a CITIfile. Where frequency is swept inside other variables, each of their steps is a position. */
export function readCiti(bytes: Buffer, settings: SweepSettings): SweepFile {
  const arrays = outline(bytes);
  const warnings: string[] = [];
  const hasPackages = arrays.some(({ packageNumber }) => packageNumber !== arrays[0].packageNumber);
  const available = arrays.map(({ name, packageNumber }) => (hasPackages ? `${packageNumber}:${name}` : name));
  const chosen = chooseTrace(available, settings.parameter, warnings);
  const { name, format, line, start = 0, variables } = arrays[chosen];
  const pairFormat = FORMATS.get(format.toUpperCase());
  if (!pairFormat) {
    throw errorAt(bytes, line.start, `${quoted(name)} is stored as ${quoted(format)}, with no phase. Export it as RI.`);
  }
  const axis = variables.findIndex((variable) => /^freq/i.test(variable.name));
  if (axis < 0) {
    const swept = quoted(variables.map((variable) => variable.name).join(', '));
    const cause = `the file sweeps ${swept}, not frequency, as a time sweep does. Export a sweep over frequency.`;
    throw errorAt(bytes, (variables.at(0)?.line ?? line).start, cause);
  }
  const frequenciesHz = variables[axis].values ?? statedFrequencies(bytes, variables[axis], settings);

  const sizeOf = (some: Variable[]): number => some.reduce((product, { count }) => product * count, 1);
  const { rows } = readBlock(bytes, start, 2, sizeOf(variables));
  const { re, im } = pairsOf(rows, rows.columns(), pairFormat, 'Correct the format on its DATA line.');
  // The last variable runs fastest; each sweep is made contiguous.
  const [inner, points] = [sizeOf(variables.slice(axis + 1)), frequenciesHz.length];
  const bySweep = (values: Float64Array): Float64Array =>
    values.map((_, n) => {
      const position = Math.floor(n / points);
      return values[(Math.floor(position / inner) * points + (n % points)) * inner + (position % inner)];
    });
  const about = { format: 'CITIfile', selected: available[chosen], available, warnings };
  return traceFile(about, frequenciesHz, inner === 1 ? { re, im } : { re: bySweep(re), im: bySweep(im) });
}

/** Finds the arrays and reads the variables. */
function outline(bytes: Buffer): DataArray[] {
  const arrays: DataArray[] = [];
  let variables: Variable[] = [];
  let [packageNumber, placed, listed] = [0, 0, 0];
  let line: Line | undefined;
  for (let at = 0; (line = lineFrom(bytes, at));) {
    at = line.next;
    const { start } = line;
    const fail = (cause: string): DataError => errorAt(bytes, start, cause);
    const [word, name = '', format = '', count] = splitCells(line.text, ' ');
    const keyword = word?.toUpperCase();
    if (keyword === 'CITIFILE') {
      if (placed < arrays.length) break;
      [variables, packageNumber] = [[], packageNumber + 1];
    } else if (keyword === 'VAR') {
      const size = Number(count);
      if (!Number.isInteger(size) || size < 1) throw fail('the line should read like "VAR FREQ MAG 201".');
      if (size > LIMITS.points)
        throw fail(`the file holds more than the limit of ${LIMITS.points} points. Export fewer.`);
      if (variables.push({ name, count: size, line }) > LIMITS.nesting) throw fail('the sweep has too many variables.');
    } else if (keyword === 'DATA') {
      const tidy = /^s\[\d+,\d+\]$/i.test(name) ? (parameterIn(name) ?? name) : name;
      if (arrays.push({ name: tidy, format, line, variables, packageNumber }) > LIMITS.blocks) {
        throw fail(`the file holds more than the limit of ${LIMITS.blocks} arrays. Export fewer.`);
      }
    } else if (keyword === 'VAR_LIST_BEGIN' || keyword === 'SEG_LIST_BEGIN') {
      const variable = variables.find(({ values }) => !values);
      if (!variable) throw fail('this list has no VAR line. Export the file again.');
      if ((listed += variable.count) > 2 * LIMITS.points) throw fail('the lists hold too many points. Export fewer.');
      at = (keyword === 'VAR_LIST_BEGIN' ? readList : readSegments)(bytes, at, variable);
    } else if (keyword === 'BEGIN') {
      if (placed === arrays.length) throw fail('this block has no DATA line. Export the file again.');
      const end = findEnd(bytes, at);
      if (!end) throw errorAt(bytes, bytes.length - 1, `the last block has no END. ${CUT_SHORT}`);
      arrays[placed++].start = at;
      at = end.next;
    }
  }
  if (arrays.length > 0 && placed === arrays.length) return arrays;
  const lack = arrays.length === 0 ? 'the file holds no data' : `${quoted(arrays[placed].name)} has no block of data`;
  throw errorAt(bytes, line?.start ?? bytes.length - 1, `${lack}. ${CUT_SHORT}`);
}

/** Reads `count` rows up to the line that ends them. */
function readBlock(bytes: Buffer, from: number, width: number, count: number): { rows: Rows; next: number } {
  const rows = new Rows(bytes, width, POINT_LIMIT);
  const cells = Int32Array.from({ length: width }, (_, slot) => slot);
  const plan: RowPlan = { separator: ',', mark: POINT, cells, endsLine: new Uint8Array(width).fill(1, -1) };
  for (let line = lineFrom(bytes, rows.scan(from, plan)); line; line = lineFrom(bytes, rows.scan(line.next, plan))) {
    const words = line.text.split(/[\s,;]+/).filter((word) => word !== '');
    if (words.length === 0 || /^([#!]|COMMENT$)/i.test(words[0])) continue;
    if (/^(VAR_LIST_)?END$/i.test(words[0])) {
      if (rows.count === count) return { rows, next: line.next };
      throw errorAt(
        bytes,
        line.start,
        `the block has ${rows.count} rows where VAR calls for ${count}. Export it again.`,
      );
    }
    const values = words.map((word) => cellNumber(word, POINT));
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0) throw errorAt(bytes, line.start, whyNotNumber(words[bad]));
    if (values.length !== width) {
      throw errorAt(
        bytes,
        line.start,
        `the row has ${values.length} numbers where ${width} belong. Export the file again.`,
      );
    }
    rows.add(line.start, values);
  }
  throw errorAt(bytes, bytes.length - 1, `the last list has no end. ${CUT_SHORT}`);
}

function readList(bytes: Buffer, from: number, variable: Variable): number {
  const { rows, next } = readBlock(bytes, from, 1, variable.count);
  [variable.values] = rows.columns();
  return next;
}

function readSegments(bytes: Buffer, from: number, variable: Variable): number {
  const values = new Float64Array(variable.count);
  let filled = 0;
  let line = lineFrom(bytes, from);
  for (; line; line = lineFrom(bytes, line.next)) {
    const [keyword, ...words] = splitCells(line.text.toUpperCase(), ' ');
    if (keyword === 'SEG_LIST_END' && filled === variable.count) {
      variable.values = values;
      return line.next;
    }
    const [start, stop, count] = words.map((word) => cellNumber(word, POINT));
    const isSound = keyword === 'SEG' && Number.isFinite(stop - start) && Number.isInteger(count) && count > 0;
    if (!isSound || filled + count > variable.count) break;
    values.set(spaced(start, stop, count), filled);
    filled += count;
  }
  const cause = `the lines "SEG start stop points" must add up to the ${variable.count} points of VAR. Export the file again.`;
  throw errorAt(bytes, line?.start ?? bytes.length - 1, cause);
}

function spaced(start: number, stop: number, count: number): Float64Array {
  return new Float64Array(count).map((_, n) => start + ((stop - start) * n) / Math.max(1, count - 1));
}

/** An analyser's memory traces come without their frequencies. */
function statedFrequencies(bytes: Buffer, { count, line }: Variable, { frequencies }: SweepSettings): Float64Array {
  if (typeof frequencies === 'object' && frequencies.stop !== undefined) {
    return spaced(frequencies.start, frequencies.stop, count);
  }
  const cure = 'Write them under sweeps: in campaign.yaml, as in "frequencies: { start: 3 GHz, stop: 4 GHz }".';
  throw errorAt(bytes, line.start, `the file does not list its frequencies. ${cure}`);
}
