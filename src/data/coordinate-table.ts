import type { Vector } from '../dsp/vector.js';
import { DataError } from '../input/errors.js';
import type { DataFile } from './data-file.js';
import {
  cellNumber,
  dialectOf,
  splitCells,
  whyNotNumber,
  withoutTrailingBlanks,
  type Separator,
} from './text/cells.js';
import { isComment } from './text/header.js';
import { errorAt, LF, linesFrom, quoted, textBytes, type Line } from './text/lines.js';

/** A named place in the room, in metres. */
export interface Site {
  name: string;
  /** Set where a table of positions has some for each transmitter. */
  transmitter?: string;
  at: Vector;
  /** Of its row, in a table. */
  line?: number;
}

type Subject = 'position' | 'transmitter';

const METRES_PER = new Map<string, number>([
  ...['m', 'metre', 'metres', 'meter', 'meters'].map((unit) => [unit, 1] as const),
  ...['in', 'inch', 'inches'].map((unit) => [unit, 0.0254] as const),
  ...Object.entries({ cm: 0.01, mm: 1e-3, um: 1e-6, µm: 1e-6, μm: 1e-6, ft: 0.3048, feet: 0.3048 }),
]);
const AXES = ['x', 'y', 'z'];
const AXIS = /^(?:(?:pos(?:ition)?|[rt]x)[ _.]?)?([xyz])(?:[ _/]+(?:in +)?([^\s([]+)|[ _]*[([]\s*(.*?)\s*[)\]])?$/i;
const TRANSMITTER = /^(transmitter|tx)([ _]?(name|id|number|no\.?))?$/i;
const POSITION = /^(position|pos|point|receiver|rx)([ _]?(name|id|number|no\.?))?$/i;
const ANY_NAME = /^(name|id|label|index|number|no\.?|nr\.?|n|#)$/i;
/** It keeps a spreadsheet from taking a name for a formula. */
const TEXT_MARK = /^'(?=[=+\-@])/;
const SEPARATORS: Separator[] = ['\t', ';', '|', ',', ' '];
const MOST_SITES = 1_000_000;
/** No room is larger, and no map's coordinates are. */
const FARTHEST_M = 1e8;

interface Heading {
  line: Line;
  separator: Separator;
  names: string[];
}

/** The first line that names an axis. Titles and comments may stand above it, and it may be a comment itself. */
function headingOf(bytes: Buffer, subject: Subject): Heading {
  for (const line of linesFrom(bytes, 0)) {
    const text = line.text.replace(/^\s*[#%!]+(?![,;\t|])/, '');
    for (const separator of SEPARATORS) {
      if (separator !== ' ' && !text.includes(separator)) continue;
      const names = withoutTrailingBlanks(
        splitCells(separator === ' ' ? text.replace(/\s+(?=[([])/g, '') : text, separator),
      );
      const known = names.filter((name) => [AXIS, TRANSMITTER, POSITION, ANY_NAME].some((kind) => kind.test(name)));
      const isProse = known.length < Math.min(2, names.length) || 2 * known.length < names.length;
      if (names.some((name) => AXIS.test(name)) && !(isProse && (separator === ' ' || isComment(line.text))))
        return { line, separator, names };
    }
  }
  throw new DataError(`no line names the columns. Put "${subject},x (m),y (m),z (m)" above the rows.`, 1);
}

/** The column of each axis, and its unit in metres. `units` are the cells of a row of units, if there is one. */
function axesOf(
  { names }: Heading,
  units: string[],
  fault: (cause: string) => DataError,
): { column: number; scale: number }[] {
  const found = AXES.map((axis) => {
    const columns = [...names.keys()].filter((column) => AXIS.exec(names[column])?.[1].toLowerCase() === axis);
    if (columns.length > 1) throw fault(`two columns are named ${axis}. Keep one.`);
    const [column = -1] = columns;
    const match = column < 0 ? null : AXIS.exec(names[column]);
    const unit = match ? (match.at(2) ?? match.at(3) ?? units.at(column) ?? '') : '';
    const scale = METRES_PER.get(unit.toLowerCase());
    if (unit && !scale)
      throw fault(`${quoted(unit)} is no unit of length. Head the column "${axis} (m)", or with cm, mm, in or ft.`);
    return { axis, column, scale };
  });
  const bare = found.find(({ column, scale }) => column >= 0 && !scale);
  if (bare && found.some(({ scale }) => scale && scale !== 1))
    throw fault(`${bare.axis} states no unit, though another axis does. Give it one, like "${bare.axis} (mm)".`);
  return found.map(({ column, scale = 1 }) => ({ column, scale }));
}

/**
 * Reads a table of names with x, y and z. Bare axes are in metres, and a missing one is zero. Without a column of names,
 * the rows are numbered from 1.
 */
export function readCoordinateTable(file: DataFile, subject: Subject): Site[] {
  const bytes = textBytes(file.bytes);
  const heading = headingOf(bytes, subject);
  const { separator, names } = heading;
  const fault = (cause: string): DataError => errorAt(bytes, heading.line.start, cause);
  const { mark } = dialectOf(bytes, heading.line.next, separator);
  const rows: { line: number; cells: string[] }[] = [];
  let [counted, line] = [0, 1];
  for (const { text, start } of linesFrom(bytes, heading.line.next)) {
    for (; counted < start; counted++) if (bytes[counted] === LF) line++;
    const cells = withoutTrailingBlanks(splitCells(text, separator)).map((cell) => cell.replace(TEXT_MARK, ''));
    if (cells.length > 0 && !isComment(text)) rows.push({ line, cells });
    if (rows.length > MOST_SITES)
      throw fault(`the table has over ${MOST_SITES} rows. Check that it is the file you mean.`);
  }
  const units = rows.at(0)?.cells.map((cell) => cell.replace(/^[([]|[)\]]$/g, '')) ?? [];
  const hasUnits = units.some((cell) => METRES_PER.has(cell)) && units.every((cell) => !/\d/.test(cell));
  if (hasUnits) rows.shift();
  if (rows.length === 0) throw fault(`no rows follow the header. Add one for each ${subject}.`);
  const axes = axesOf(heading, hasUnits ? units : [], fault);

  const columnOf = (kind: RegExp): number => names.findIndex((name) => kind.test(name));
  const whose = subject === 'position' ? columnOf(TRANSMITTER) : -1;
  const isUnclaimed = whose !== 0 && !AXIS.test(names[0]);
  const named = [
    columnOf(subject === 'position' ? POSITION : TRANSMITTER),
    columnOf(ANY_NAME),
    isUnclaimed ? 0 : -1,
  ].find((column) => column >= 0);
  const unknown = names.find((name, column) => /^[xyz]\b/i.test(name) && !axes.some((axis) => axis.column === column));
  if (unknown) throw fault(`${quoted(unknown)} is not understood. Head an axis like "x (m)".`);

  const firstLines = new Map<string, number>();
  const counts = new Map<string | undefined, number>();
  return rows.map(({ line, cells }) => {
    const faultInRow = (cause: string): DataError => new DataError(cause, line);
    if (cells.length > names.length) {
      throw faultInRow(
        `the row has ${cells.length} cells under ${names.length} headings. With decimal commas, separate the cells by semicolons.`,
      );
    }
    const [x, y, z] = axes.map(({ column, scale }) => {
      const value = column < 0 ? 0 : cellNumber(cells[column] ?? '', mark) * scale;
      if (Number.isNaN(value)) throw faultInRow(whyNotNumber(cells[column] ?? ''));
      if (Math.abs(value) > FARTHEST_M)
        throw faultInRow(`${quoted(cells[column])} is too large for a coordinate. Correct it.`);
      return value;
    });
    const transmitter = whose < 0 ? undefined : (cells[whose] ?? '');
    counts.set(transmitter, (counts.get(transmitter) ?? 0) + 1);
    const name = named === undefined ? String(counts.get(transmitter)) : (cells[named] ?? '');
    if (name === '' || transmitter === '') throw faultInRow('a name is missing. Fill it in.');
    const key = JSON.stringify([transmitter, name]);
    const earlier = firstLines.get(key);
    if (earlier) throw faultInRow(`${quoted(name)} is on line ${earlier} too. Keep one row for it.`);
    firstLines.set(key, line);
    return { name, ...(transmitter !== undefined && { transmitter }), at: [x, y, z], line };
  });
}
