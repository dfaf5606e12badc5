// A table that people type: named columns, and a row for each thing.
import type { DataFile } from '../data-file.js';
import { DataError } from '../../input/errors.js';
import { cellNumber, dialectOf, splitCells, whyNotNumber, withoutTrailingBlanks, type Separator } from './cells.js';
import { isComment } from './header.js';
import { errorAt, LF, linesFrom, textBytes, type Line } from './lines.js';
import { withoutSummaries } from './summary-rows.js';

export const TRANSMITTER = /^(transmitter|tx|anchor|ap|beacon)([ _]?(name|id|number|no\.?))?$/i;
export const POSITION = /^(position|pos|point|receiver|rx)([ _]?(name|id|number|no\.?))?$/i;
export const ANY_NAME = /^(name|id|label|index|number|no\.?|nr\.?|n|#)$/i;
/** It keeps a spreadsheet from taking a name for a formula. */
const TEXT_MARK = /^'(?=[=+\-@])/;
const SEPARATORS: Separator[] = ['\t', ';', '|', ',', ' '];
const MOST_ROWS = 1_000_000;

export interface TableKind {
  /** Whether a heading is one of the values', and whether some headings are enough to be the header. */
  isValue: (name: string) => boolean;
  isHeader: (names: string[]) => boolean;
  isUnit: (cell: string) => boolean;
  /** A header to propose, and what a row stands for. */
  example: string;
  row: string;
}

export interface Row {
  line: number;
  cells: string[];
}

export interface HeadedTable {
  names: string[];
  /** From a row under the header, if there is one. */
  units: string[];
  rows: Row[];
  /** A fault of the header. */
  fault: (cause: string) => DataError;
  /** These throw, with the row's line. */
  requireFit: (row: Row) => void;
  numberIn: (row: Row, column: number) => number;
}

/** The first line that names the values. Titles and comments may stand above it, and it may be a comment itself. */
function headingOf(bytes: Buffer, kind: TableKind): { line: Line; separator: Separator; names: string[] } {
  for (const line of linesFrom(bytes, 0)) {
    const text = line.text.replace(/^\s*[#%!]+(?![,;\t|])/, '');
    for (const separator of SEPARATORS) {
      if (separator !== ' ' && !text.includes(separator)) continue;
      const joined = separator === ' ' ? text.replace(/\s+(?=[([])|(?<=path)\s(?=loss|gain)/gi, '') : text;
      const names = withoutTrailingBlanks(splitCells(joined, separator));
      const known = names.filter(
        (name) => kind.isValue(name) || [TRANSMITTER, POSITION, ANY_NAME].some((each) => each.test(name)),
      );
      const isProse = known.length < Math.min(2, names.length) || 2 * known.length < names.length;
      if (kind.isHeader(names) && !(isProse && (separator === ' ' || isComment(line.text))))
        return { line, separator, names };
    }
  }
  throw new DataError(`no line names the columns. Put "${kind.example}" above the rows.`, 1);
}

export function readHeadedTable(file: DataFile, kind: TableKind): HeadedTable {
  const bytes = textBytes(file.bytes);
  const { line: heading, separator, names } = headingOf(bytes, kind);
  const fault = (cause: string): DataError => errorAt(bytes, heading.start, cause);
  const { mark } = dialectOf(bytes, heading.next, separator);
  const rows: Row[] = [];
  let [counted, line] = [0, 1];
  for (const { text, start } of linesFrom(bytes, heading.next)) {
    for (; counted < start; counted++) if (bytes[counted] === LF) line++;
    const cells = withoutTrailingBlanks(splitCells(text, separator)).map((cell) => cell.replace(TEXT_MARK, ''));
    if (cells.length > 0 && !isComment(text)) rows.push({ line, cells });
    if (rows.length > MOST_ROWS)
      throw fault(`the table has over ${MOST_ROWS} rows. Check that it is the file you mean.`);
  }
  const first = rows.at(0)?.cells.map((cell) => cell.replace(/^[([]|[)\]]$/g, '')) ?? [];
  const hasUnits = first.some(kind.isUnit) && first.every((cell) => !/\d/.test(cell));
  if (hasUnits) rows.shift();
  if (rows.length === 0) throw fault(`no rows follow the header. Add one for each ${kind.row}.`);
  const naming = [...names.keys()].filter((i) => [TRANSMITTER, POSITION, ANY_NAME].some((each) => each.test(names[i])));
  return {
    names,
    units: hasUnits ? first : [],
    rows: withoutSummaries(rows, ({ cells }) => [cells.find(Boolean) ?? '', ...naming.map((i) => cells[i] ?? '')]),
    fault,
    requireFit({ cells, line }) {
      if (cells.length <= names.length) return;
      throw new DataError(
        `the row has ${cells.length} cells under ${names.length} headings. With decimal commas, separate the cells by semicolons.`,
        line,
      );
    },
    numberIn({ cells, line }, column) {
      const value = cellNumber(cells[column] ?? '', mark);
      if (Number.isNaN(value)) throw new DataError(whyNotNumber(cells[column] ?? ''), line);
      return value;
    },
  };
}
