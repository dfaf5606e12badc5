import { cellNumber, isNotFinite, isNumeric, splitCells, whyNotNumber, withoutTrailingBlanks } from './cells.js';
import { CUT_SHORT, refuseCutNumber } from './cut-short.js';
import { isComment } from './header.js';
import { errorAt, LF, lineFrom, lineNumberAt, linesFrom, quoted, type Line } from './lines.js';
import { COMMA } from './number.js';
import { LABEL, Rows, SKIP_TEXT, type RowLimit, type RowPlan } from './rows.js';
import { holdsNothing, withoutRemark, type Table } from './table.js';

export interface RowRequest {
  /** The columns to convert: each one's place in this list is its slot. */
  numbers: number[];
  limit: RowLimit;
  warnings: string[];
  /** Columns of text. `onRow` hears at least of each row in which they change. */
  labels?: { columns: number[]; required: number[]; onRow: (row: number, labels: string[]) => void };
  /** The numbers to put for a row that only fills a table up: one with no level, and no positive first number. */
  padding?: number[];
}

/** Reads some columns of a table, and checks that every row is whole. */
export function readRows(table: Table, { numbers, limit, labels, padding, warnings }: RowRequest): Rows {
  const { bytes, width, separator, mark } = table;
  // A line of totals starts with a word, where the scanner stops if it wants a number.
  const rows = new Rows(bytes, numbers.length, limit, { scansLastLine: numbers.includes(0) });
  const lastLabels: Uint8Array[] = [];
  const plan: RowPlan = {
    separator,
    mark,
    cells: new Int32Array(width).fill(SKIP_TEXT),
    endsLine: new Uint8Array(width).fill(1, -1),
    labels: lastLabels,
  };
  numbers.forEach((column, slot) => (plan.cells[column] = slot));
  labels?.columns.forEach((column) => (plan.cells[column] = LABEL));

  for (
    let line = lineFrom(bytes, rows.scan(table.start, plan));
    line;
    line = lineFrom(bytes, rows.scan(line.next, plan))
  ) {
    if (holdsNothing(line.text) || isComment(line.text)) continue;
    const cells = splitCells(withoutRemark(line.text), separator);

    if (rows.count > 0 && isFooter(table, line)) {
      warnings.push(`the text from line ${lineNumberAt(bytes, line.start)} on, ${quoted(line.text)}, was not read.`);
      return rows;
    }
    refuseOtherWidth(table, line, cells);
    let values = numbers.map((column) => cellNumber(cells[column], mark));
    if (
      padding &&
      values.some(Number.isNaN) &&
      isPadding(
        numbers.map((column) => cells[column]),
        values,
      )
    )
      values = padding;
    const bad = values.findIndex(Number.isNaN);
    if (bad >= 0) {
      const cell = cells[numbers[bad]];
      const isCut = bytes[bytes.length - 1] > 0x20 && line.next === bytes.length && /^[-+.,\de]*$/i.test(cell);
      throw errorAt(bytes, line.start, isCut ? `the last row stops short. ${CUT_SHORT}` : whyNotNumber(cell));
    }
    if (labels) {
      const texts = labels.columns.map((column) => cells[column]);
      if (labels.required.some((column) => cells[column] === ''))
        throw errorAt(bytes, line.start, 'the row names no link or position. Fill in that column on every row.');
      labels.onRow(rows.count, texts);
      labels.columns.forEach((column) => (lastLabels[column] = Buffer.from(cells[column])));
    }
    rows.add(line.start, values);
  }
  refuseCutNumber(bytes, table.start, mark === COMMA);
  return rows;
}

function isPadding(cells: string[], values: number[]): boolean {
  if (!cells.every((cell, n) => !Number.isNaN(values[n]) || cell === '' || isNotFinite(cell))) return false;
  // A path that carries no power is -Inf in dB.
  return /^-inf/i.test(cells[1]) || (!(values[0] > 0) && !values[1]);
}

const [STRETCHES, STRETCH_ROWS] = [8, 12];

/** The cells of a few stretches of rows from all over a table, and of its last row: a look that costs little. */
export function sampleRows({ bytes, start, separator, width }: Table): string[][] {
  const rows: string[][] = [];
  let at = start;
  for (let stretch = 0; stretch <= STRETCHES; stretch++) {
    const aim = Math.min(start + Math.floor(((bytes.length - start) * stretch) / STRETCHES), bytes.length - 3);
    at = Math.max(at, bytes.lastIndexOf(LF, aim) + 1);
    for (let n = 0, line; n < STRETCH_ROWS && (line = lineFrom(bytes, at)); n++) {
      at = line.next;
      const cells = splitCells(withoutRemark(line.text), separator);
      if (cells.length >= width && !isComment(line.text) && !holdsNothing(line.text)) rows.push(cells);
    }
  }
  return rows;
}

const TOTAL = /^(totals?|sum|mean|average|suma|media|promedio):?$/i;

/** A few lines of words, or a spreadsheet's totals, that end the file. */
function isFooter({ bytes, separator }: Table, first: Line): boolean {
  let count = 0;
  for (const { text } of linesFrom(bytes, first.start)) {
    if (holdsNothing(text) || isComment(text)) continue;
    const cells = splitCells(text, separator);
    const isWords = /^[\s"]*\p{L}{2}/u.test(text) && !isNumeric(cells[0]) && cells.filter(isNumeric).length < 2;
    if (TOTAL.test(cells[0]) && ++count <= 10) continue;
    // Without its line break, a row cut short after its link's name would pass for one.
    if (!isWords || ++count > 10 || (cells.length < 3 && bytes[bytes.length - 1] > 0x20 && /\d/.test(text)))
      return false;
  }
  return count > 0;
}

function refuseOtherWidth({ bytes, width }: Table, line: Line, cells: string[]): void {
  const filled = withoutTrailingBlanks(cells).length;
  if (cells.length >= width && filled <= width) return;
  const cure = filled < width && !lineFrom(bytes, line.next) ? CUT_SHORT : 'Correct the row, or export the file again.';
  throw errorAt(bytes, line.start, `the row ${quoted(line.text)} has ${filled} of ${width} columns. ${cure}`);
}
