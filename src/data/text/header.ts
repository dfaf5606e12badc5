import { LIMITS } from '../limits.js';
import { isNumeric, splitCells, withoutTrailingBlanks, type Separator } from './cells.js';
import { describeColumn, isFillerWord, isUnitWord, type Column } from './column-names.js';

const COMMENT_MARK = /^\s*(?:[#!%]+|\*+(?!\S)|\/\/)/;
const SPREADSHEET_ERROR = /^\s*(#(N\/[AD]|[¡¿]?[A-Z/0]+[!?])|#{4,}[,;\t]\s*[-+\d])/;

export function isComment(text: string): boolean {
  return COMMENT_MARK.test(text) && !SPREADSHEET_ERROR.test(text);
}

/** A campaign's files share their header, and reading one takes longer than a hundred rows. */
const described = new Map<string, Column[]>();

export function describeColumns(names: readonly string[]): Column[] {
  const key = names.join('\n');
  let columns = described.get(key);
  if (!columns) {
    if (described.size >= 16) described.clear();
    described.set(key, (columns = names.map(describeColumn)));
  }
  return columns;
}

/** Joins the words of a header that blanks separate: "path loss (dB)" is one name. */
function joinWords(words: string[], joinsPrevious: (word: string, previous: string) => boolean): string[] {
  const names: string[][] = [];
  words.forEach((word, index) => {
    if (index > 0 && joinsPrevious(word, words[index - 1])) names[names.length - 1].push(word);
    else names.push([word]);
  });
  return names.map((name) => name.join(' '));
}

/** The ways in which a line might name columns, the likeliest first. */
function* namings(line: string, separator: Separator): Generator<string[]> {
  const text = line.replace(COMMENT_MARK, '');
  // A comma inside S(2,1) separates nothing.
  const cells = (by: Separator): string[] =>
    withoutTrailingBlanks(splitCells(text.replace(/(s[([]\d{1,2}), ?(?=\d{1,2}[)\]])/gi, '$1_'), by)).map((cell) =>
      cell.replace(/s[([](\d{1,2})_(\d{1,2})[)\]]/i, 'S($1,$2)'),
    );
  const words = (): string[] => cells(' ');
  const isBracketed = (word: string): boolean => /^([([{/]|#$)/.test(word);
  yield separator === ' ' ? joinWords(words(), isBracketed) : cells(separator);
  for (const other of ['\t', ';', ','] as const) if (other !== separator && text.includes(other)) yield cells(other);
  if (separator !== ' ' && separator !== '\t') return;
  yield text.trim().split(/\s{2,}|\t/);
  yield joinWords(
    words(),
    (word, previous) =>
      isBracketed(word) ||
      isUnitWord(word) ||
      /^(shift|part|in|en)$/i.test(word) ||
      (isFillerWord(previous) && !/^(shift|part|id|index|number)$/i.test(previous)) ||
      /^s\d\d$/i.test(previous),
  );
}

/** Whether a line could name the columns of a sweep, a ray table or an antenna table. */
function hasAxis(columns: Column[]): boolean {
  return columns.some(({ quantity }) => quantity === 'frequency' || quantity === 'delay');
}

let lastHeader: { key: string; columns: Column[] } | undefined;

/** The columns that a line names, if it is a header for rows of `cells`. The line below may hold their units. */
export function headerFor(text: string, below: string | undefined, separator: Separator, cells: string[]): Column[] {
  const filled = withoutTrailingBlanks(cells).length;
  const key = `${separator} ${filled} ${cells.length} ${text}${below === undefined ? '' : `\n${below}`}`;
  if (lastHeader?.key !== key) lastHeader = { key, columns: namedBy(text, below, separator, filled, cells.length) };
  return lastHeader.columns;
}

function namedBy(
  text: string,
  below: string | undefined,
  separator: Separator,
  filled: number,
  width: number,
): Column[] {
  for (const names of namings(text, separator)) {
    if (names.length < filled || names.length > width || names.some(isNumeric)) continue;
    const units = below === undefined ? [] : unitsIn(below, separator, names.length);
    const columns = describeColumns(names.map((name, index) => (units[index] ? `${name} (${units[index]})` : name)));
    if (hasAxis(columns)) return columns;
  }
  return [];
}

/** The cells of a row of units, such as "[ns] [-] [deg]"; none for any other line. */
export function unitsIn(text: string, separator: Separator, count: number): string[] {
  const cells = splitCells(text.replace(COMMENT_MARK, ''), separator).map((cell) =>
    cell.replace(/[()[\]]/g, '').replace(/^-$/, ''),
  );
  const named = cells.filter((cell) => cell !== '');
  const fits = separator === ' ' ? cells.length === count : withoutTrailingBlanks(cells).length <= count;
  return fits && named.length > 0 && named.every(isUnitWord) ? cells : [];
}

/** How many columns a line names, if it reads as a header at all. */
export function namedColumnCount(text: string, separator: Separator): number | undefined {
  const [names] = namings(text, separator);
  if (isComment(text) || names.length > LIMITS.columns) return undefined;
  const columns = describeColumns(names);
  return hasAxis(columns) && columns.filter(({ quantity }) => quantity).length > 1 ? names.length : undefined;
}
