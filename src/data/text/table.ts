import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';
import { dialectOf, isNumeric, splitsOf, withoutTrailingBlanks, type Dialect, type Separator } from './cells.js';
import type { Column } from './column-names.js';
import { CUT_SHORT } from './cut-short.js';
import { describeColumns, headerFor, isComment, namedColumnCount, unitsIn } from './header.js';
import { errorAt, lineNumberAt, linesFrom, quoted, refuseLongPreamble, type Line } from './lines.js';

/** The names of a table's columns, be it text or arrays. */
export interface Header {
  /** None if neither the file nor campaign.yaml names them. */
  columns: Column[];
  /** The header, or else the line above the rows. */
  heading?: Line;
  /** A fault in what the columns are called, or in their lack of names. */
  fault: (cause: string) => DataError;
}

/** What campaign.yaml says of the columns. */
export interface Naming {
  names?: readonly string[];
  /** The key that gives the names, such as sweeps.columns. */
  key?: string;
}

/** A delimited table, found but not yet read. */
export interface Table extends Dialect, Header {
  /** The file up to the table's end. */
  bytes: Buffer;
  /** Where the first row starts. */
  start: number;
  width: number;
  /** Where the titles above it start. */
  from: number;
}

type Found = Omit<Table, 'mark' | 'fault'>;

/** How far a header may stand above its rows, and below lines of numbers that are only titles. */
const LINES_ABOVE = 8;
const LINES_BELOW = 30;

/** Whether a line is only separators, or a rule. */
export function holdsNothing(text: string): boolean {
  return /^[\s,;|"]*$/.test(text) || (/^[-=_`+:|\s]+$/.test(text) && text.trim().length > 2);
}

/** A row without the comment that follows it. */
export function withoutRemark(text: string): string {
  const at = text.search(/\s!|\s#\s/);
  return at < 0 || text.includes('"') ? text : text.slice(0, at);
}

/** Finds the header and the first row below any titles. `names` stand in for the header. */
export function findTable(bytes: Buffer, naming: Naming = {}, from = 0): Table {
  const { names } = naming;
  const above: Line[] = [];
  let headless: (Found & { linesLeft: number }) | undefined;

  for (const line of linesFrom(bytes, from)) {
    if (headless && headless.linesLeft-- === 0) break;
    if (!headless) refuseLongPreamble(bytes, from, line);
    if (holdsNothing(line.text)) continue;
    const splits = isComment(line.text) || !/\d/.test(line.text) ? [] : splitsOf(withoutRemark(line.text));
    for (const { separator, cells } of splits) {
      if (cells.length > LIMITS.columns) {
        throw errorAt(bytes, line.start, `the row has more than ${LIMITS.columns} columns. Write one point a line.`);
      }
      const headed = underHeader(above, line, separator, cells);
      if (!headed) continue;
      const { start, width, columns, heading } = headed;
      return named({ bytes, separator, from, start, width, columns, heading }, naming);
    }
    const split = splits.at(0);
    if (!headless && split) {
      const width = withoutTrailingBlanks(split.cells).length;
      if (isNumeric(split.cells[0]) || width === names?.length) {
        const { separator } = split;
        headless = {
          bytes,
          from,
          separator,
          start: line.start,
          width,
          columns: [],
          heading: above.at(-1),
          linesLeft: LINES_BELOW,
        };
      }
    }
    if (above.push(line) > LINES_ABOVE) above.shift();
  }
  if (!headless) throw noRows(bytes, above.at(-1));
  if (!names) refuseMisfitHeader(headless);
  return named(headless, naming);
}

function underHeader(
  above: Line[],
  row: Line,
  separator: Separator,
  cells: string[],
): Pick<Table, 'start' | 'width' | 'columns' | 'heading'> | undefined {
  let start = row.start;
  for (let at = above.length - 1; at >= 0; at--) {
    const { text } = above[at];
    const isUnits = at > 0 && unitsIn(text, separator, cells.length).length > 0;
    for (const top of isUnits ? [at - 1, at] : [at]) {
      const columns = headerFor(above[top].text, top < at ? text : undefined, separator, cells);
      if (columns.length > 0) return { start, width: columns.length, columns, heading: above[top] };
    }
    // A damaged first row must be refused, not passed over as a title.
    if (!isComment(text) && /\d|nan/i.test(text)) start = above[at].start;
  }
  return undefined;
}

function named(table: Found, { names, key }: Naming): Table {
  const { bytes, start, separator, width, heading } = table;
  if (names && names.length !== width) {
    const cause = `the row has ${width} columns, but "columns" names ${names.length}. Name each; write '-' for one to skip.`;
    throw new DataError(cause, lineNumberAt(bytes, start), { kind: 'bad-value', key });
  }
  const { mark } = dialectOf(bytes, start, separator);
  return {
    bytes,
    from: table.from,
    start,
    width,
    heading,
    separator,
    mark,
    columns: names ? describeColumns(names) : table.columns,
    fault: (cause) => new DataError(cause, lineNumberAt(bytes, heading?.start ?? start), { kind: 'missing-key', key }),
  };
}

function refuseMisfitHeader({ bytes, heading, separator, start, width }: Found): void {
  const count = heading && namedColumnCount(heading.text, separator);
  if (!heading || count === undefined) return;
  const cure =
    separator === ',' && width > count
      ? 'If commas are both its decimal mark and its separator, save it with semicolons between the columns.'
      : width < count && bytes.indexOf('\n', start) < 0
        ? CUT_SHORT
        : 'Give each column one name.';
  const header = `the header on line ${lineNumberAt(bytes, heading.start)} names ${count}`;
  throw errorAt(bytes, start, `the row has ${width} columns, but ${header}. ${cure}`);
}

function noRows(bytes: Buffer, last: Line | undefined): DataError {
  if (last && /\d[+-][\d.]+(e[+-]?\d+)?[ij]\b/i.test(last.text.slice(0, 1000))) {
    const cure = 'Save the real and the imaginary part as two columns, or the array as a MAT or npz file.';
    return errorAt(bytes, last.start, `the cells hold whole complex numbers, as in 1+2i. ${cure}`);
  }
  const ending = last ? `, and ends with ${quoted(last.text)}` : '';
  const cure = /\d ?([kmg]?hz|db|ns)/i.test(last?.text ?? '') ? 'Units belong in the header.' : 'Export it again.';
  const cause = `the file holds no data: it has no row of two or more numbers${ending}. ${cure}`;
  return errorAt(bytes, last?.start ?? 0, cause);
}

const MOST_TITLES = 200;

/** The lines above the rows, other than the header that names the columns. */
export function titlesOf({ bytes, from, start, heading, columns }: Table): string[] {
  const titles: string[] = [];
  for (const line of linesFrom(bytes, from)) {
    if (line.start >= start || titles.length === MOST_TITLES) break;
    if (columns.length === 0 || line.start !== heading?.start) titles.push(line.text.slice(0, 1000));
  }
  return titles;
}
