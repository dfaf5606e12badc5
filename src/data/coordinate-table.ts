import type { Vector } from '../dsp/vector.js';
import { DataError } from '../input/errors.js';
import { someOf } from '../input/some-of.js';
import type { Orientation } from './antennas/antenna.js';
import { orientationColumns } from './antennas/orientation-columns.js';
import { AXES, axisColumns, axisIn, METRES_PER } from './axis-headings.js';
import type { DataFile } from './data-file.js';
import { isNumeric } from './text/cells.js';
import { ANY_NAME, POSITION, readHeadedTable, TRANSMITTER } from './text/headed-table.js';
import { quoted } from './text/lines.js';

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

const NO_LENGTH = /^(az|elev|roll|time|date|temp)|\b(deg|dB[im]?|[kMG]?Hz)\b|°/i;
/** No room is larger, and no map's coordinates are. */
const FARTHEST_M = 1e8;

/** One word such as "Height" may be the key of a title row. */
function namesAxes(names: string[]): boolean {
  const axes = names.flatMap((name) => axisIn(name) ?? []);
  return axes.some(({ isLetter }) => isLetter) || axes.length > 1;
}

/**
 * Reads a table of names with x, y and z. Bare axes are in metres, and a missing one is zero. Without a column of names,
 * the rows are numbered from 1.
 */
export function readCoordinateTable(file: DataFile, subject: Subject): Site[] {
  const { names, units, rows, fault, requireFit, numberIn } = readHeadedTable(file, {
    isValue: (name) => axisIn(name) !== undefined,
    isHeader: namesAxes,
    isUnit: (cell) => METRES_PER.has(cell),
    example: `${subject},x (m),y (m),z (m)`,
    row: subject,
  });
  const axes = axisColumns(names, units, fault);
  const angles = orientationColumns(
    names,
    units,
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
  return rows.map((row) => {
    const { line, cells } = row;
    const faultInRow = (cause: string): DataError => new DataError(cause, line);
    requireFit(row);
    const [x, y, z] = axes.map(({ column, scale }) => {
      const value = column < 0 ? 0 : numberIn(row, column) * scale;
      if (Math.abs(value) > FARTHEST_M)
        throw faultInRow(`${quoted(cells[column])} is too large for a coordinate. Correct it.`);
      return value;
    });
    // An empty cell leaves the campaign's angle.
    const turned = angles
      .filter(({ column }) => cells[column])
      .map(({ key, column, degreesPer }) => [key, numberIn(row, column) * degreesPer] as const);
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
