import type { Vector } from '../dsp/vector.js';
import { DataError } from '../input/errors.js';
import { someOf } from '../input/some-of.js';
import type { Orientation } from './antennas/antenna.js';
import { orientationColumns } from './antennas/orientation-columns.js';
import { AXES, axisColumns, axisIn, METRES_PER } from './axis-headings.js';
import type { DataFile } from './data-file.js';
import {
  cellNumber,
  dialectOf,
  isNumeric,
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
  /** The angles that its row gives its antenna. */
  orientation?: Partial<Orientation>;
  /** Of its row, in a table. */
  line?: number;
  /** Set if its table lacks an axis, and has a column of numbers that may be that axis. */
  doubt?: string;
}

type Subject = 'position' | 'transmitter';

const TRANSMITTER = /^(transmitter|tx)([ _]?(name|id|number|no\.?))?$/i;
const POSITION = /^(position|pos|point|receiver|rx)([ _]?(name|id|number|no\.?))?$/i;
const ANY_NAME = /^(name|id|label|index|number|no\.?|nr\.?|n|#)$/i;
const NO_LENGTH = /^(az|elev|roll|time|date|temp)|\b(deg|dB[im]?|[kMG]?Hz)\b|°/i;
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
      const known = names.filter(
        (name) => axisIn(name) ?? [TRANSMITTER, POSITION, ANY_NAME].some((kind) => kind.test(name)),
      );
      const isProse = known.length < Math.min(2, names.length) || 2 * known.length < names.length;
      // One word such as "Height" may be the key of a title row.
      const axes = names.flatMap((name) => axisIn(name) ?? []);
      const hasAxes = axes.some(({ isLetter }) => isLetter) || axes.length > 1;
      if (hasAxes && !(isProse && (separator === ' ' || isComment(line.text)))) return { line, separator, names };
    }
  }
  throw new DataError(`no line names the columns. Put "${subject},x (m),y (m),z (m)" above the rows.`, 1);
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
  const axes = axisColumns(names, hasUnits ? units : [], fault);

  const angles = orientationColumns(
    names,
    hasUnits ? units : [],
    axes.map(({ column }) => column),
    fault,
  );

  const columnOf = (kind: RegExp): number => names.findIndex((name) => kind.test(name));
  const whose = subject === 'position' ? columnOf(TRANSMITTER) : -1;
  const isUnclaimed = whose !== 0 && !axes.some(({ column }) => column === 0);
  const named = [
    columnOf(subject === 'position' ? POSITION : TRANSMITTER),
    columnOf(ANY_NAME),
    isUnclaimed ? 0 : -1,
  ].find((column) => column >= 0);
  const lacking = AXES.filter((_, i) => axes[i].column < 0);
  const ignored = names.filter(
    (name, column) =>
      ![named, whose, ...[...axes, ...angles].map((each) => each.column)].includes(column) &&
      !NO_LENGTH.test(name) &&
      rows.every(({ cells }) => isNumeric(cells[column] ?? '')),
  );
  const doubt =
    lacking.length > 0 && ignored.length > 0
      ? `${lacking.join(' and ')} was taken as 0, and the numbers under ${someOf(ignored.map(quoted))} were not read`
      : undefined;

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
    // An empty cell leaves the campaign's angle.
    const turned = angles
      .filter(({ column }) => cells[column])
      .map(({ key, column, degreesPer }) => {
        const value = cellNumber(cells[column], mark) * degreesPer;
        if (Number.isNaN(value)) throw faultInRow(whyNotNumber(cells[column]));
        return [key, value] as const;
      });
    const orientation = turned.length > 0 && { orientation: Object.fromEntries(turned) };
    const transmitter = whose < 0 ? undefined : (cells[whose] ?? '');
    counts.set(transmitter, (counts.get(transmitter) ?? 0) + 1);
    const name = named === undefined ? String(counts.get(transmitter)) : (cells[named] ?? '');
    if (name === '' || transmitter === '') throw faultInRow('a name is missing. Fill it in.');
    const key = JSON.stringify([transmitter, name]);
    const earlier = firstLines.get(key);
    if (earlier) throw faultInRow(`${quoted(name)} is on line ${earlier} too. Keep one row for it.`);
    firstLines.set(key, line);
    return {
      name,
      ...(transmitter !== undefined && { transmitter }),
      at: [x, y, z],
      line,
      ...orientation,
      ...(doubt && { doubt }),
    };
  });
}
