import { linesFrom, quoted } from './lines.js';
import { COMMA, POINT, scanNumber } from './number.js';

/** A space stands for any run of blanks. */
export type Separator = ';' | '|' | '\t' | ',' | ' ';

/** How the rows of a file are written. */
export interface Dialect {
  separator: Separator;
  /** The decimal mark, as a byte. */
  mark: number;
}

/** The trimmed cells of a line. Quotes may close in mid-cell, as in Keysight's `"A,1"(REAL)`. */
export function splitCells(text: string, separator: Separator): string[] {
  if (!text.includes('"')) {
    return separator === ' ' ? text.trim().split(/\s+/) : text.split(separator).map((cell) => cell.trim());
  }
  const cells = [''];
  text.split('"').forEach((part, index, parts) => {
    if (index % 2 === 1) cells[cells.length - 1] += part;
    else if (part === '' && index > 0 && index < parts.length - 1) cells[cells.length - 1] += '"';
    else {
      const [first, ...others] = part.split(separator === ' ' ? /\s+/ : separator);
      cells[cells.length - 1] += first;
      for (const other of others) cells.push(other);
    }
  });
  return cells.map((cell) => cell.trim()).filter((cell) => separator !== ' ' || cell !== '');
}

export function withoutTrailingBlanks(cells: string[]): string[] {
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

const NOT_FINITE = /^[+-]?(nan|inf|infinity|1\.#[a-z]+\d*|#[a-z/0!?]+|n\/?a)$/i;
const scratch = { bytes: Buffer.alloc(1024), value: new Float64Array(1) };

function plainNumber(text: string, mark: number): number {
  const { bytes, value } = scratch;
  if (text.length >= bytes.length) return NaN;
  for (let at = 0; at < text.length; at++) bytes[at] = Math.min(text.charCodeAt(at), 0xff);
  bytes[text.length] = 0;
  return scanNumber(bytes, 0, mark, value, 0) === text.length ? value[0] : NaN;
}

/** Thousands separators, in the forms that cannot be a decimal mark. */
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}((,\d{3}){2,}|(,\d{3})+\.\d*|(['’\u00a0\u202f ]\d{3})+(\.\d*)?)$/,
  comma: /^[+-]?[1-9]\d{0,2}((\.\d{3}){2,}|(\.\d{3})+,\d*|(['’\u00a0\u202f ]\d{3})+(,\d*)?)$/,
};

/** Such as 1,234: a fraction with one decimal mark, and thousands with the other. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** The finite number in a cell, or NaN. One with the other decimal mark passes if it cannot mean anything else. */
export function cellNumber(cell: string, mark: number): number {
  const value = markedNumber(cell, mark);
  return Number.isNaN(value) && !AMBIGUOUS.test(cell) ? markedNumber(cell, mark === POINT ? COMMA : POINT) : value;
}

function markedNumber(cell: string, mark: number): number {
  const plain = plainNumber(cell, mark);
  if (!Number.isNaN(plain) || cell.length > 64) return plain;
  // Fortran drops the E before an exponent of three digits.
  const text = cell.replace(/[\u2212\u2013]/g, '-').replace(/([.,]\d+)([+-]\d{3})$/, '$1e$2');
  if (!GROUPED[mark === POINT ? 'point' : 'comma'].test(text)) return plainNumber(text, mark);
  return plainNumber(text.replace(mark === POINT ? /[^\d.-]/g : /[^\d,-]/g, ''), mark);
}

export function isNotFinite(cell: string): boolean {
  return NOT_FINITE.test(cell);
}

/** Whether a cell was meant as a number, with either decimal mark. */
export function isNumeric(cell: string): boolean {
  return !Number.isNaN(cellNumber(cell, POINT)) || AMBIGUOUS.test(cell) || isNotFinite(cell);
}

/** Why `cellNumber` gave NaN, and the cure. */
export function whyNotNumber(cell: string): string {
  if (cell === '') return 'a value is missing. Fill it in, or export the file again.';
  if (isNotFinite(cell)) return `${quoted(cell)} is not a finite number. Measure or export this file again.`;
  if (isNumeric(cell)) {
    return (
      `${quoted(cell)} is ambiguous, because other numbers in the file have the other decimal mark. ` +
      'Save the file with one decimal mark and no thousands separators.'
    );
  }
  return `${quoted(cell)} is not a number. Correct it, or export the file again.`;
}

const SEPARATORS: Separator[] = [';', '|', '\t', ',', ' '];

interface Split {
  separator: Separator;
  cells: string[];
  numbers: number;
}

/** The ways to split a line into two or more numbers: first the one with the most numbers, and the fewest other cells. */
export function splitsOf(text: string): Split[] {
  const others = ({ cells, numbers }: Split): number => withoutTrailingBlanks(cells).length - numbers;
  return SEPARATORS.filter((separator) => separator === ' ' || text.includes(separator))
    .map((separator) => {
      const cells = splitCells(text, separator);
      return { separator, cells, numbers: cells.filter(isNumeric).length };
    })
    .filter(({ numbers }) => numbers >= 2)
    .sort((a, b) => b.numbers - a.numbers || others(a) - others(b));
}

/** The decimal mark of some cells. One such as 1,234, which fits both, counts only if no other settles it. */
function decimalMarkOf(cells: string[]): number {
  const only = (mark: number, other: number): string[] =>
    cells.filter((cell) => Number.isNaN(markedNumber(cell, other)) && !Number.isNaN(markedNumber(cell, mark)));
  const [commas, points] = [only(COMMA, POINT), only(POINT, COMMA)];
  const settling = (some: string[]): number => some.filter((cell) => !AMBIGUOUS.test(cell)).length;
  return (settling(commas) - settling(points) || commas.length - points.length) > 0 ? COMMA : POINT;
}

/** The dialect of the rows that start at `from`, judged by the first of them. */
export function dialectOf(bytes: Buffer, from: number, separator: Separator): Dialect {
  const head = bytes.subarray(from, from + 2 ** 16);
  if (!head.includes(separator === ',' ? '"' : COMMA)) return { separator, mark: POINT };
  const sample: string[] = [];
  for (const { text } of linesFrom(bytes, from)) {
    for (const cell of splitCells(text.split('!')[0], separator)) sample.push(cell);
    if (sample.length > 200) break;
  }
  return { separator, mark: decimalMarkOf(sample) };
}
