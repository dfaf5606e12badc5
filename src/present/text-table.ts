import { printable } from '../input/printable.js';
import { wrap } from '../input/wrap.js';
import { DOUBT_MARK, doubtedCells } from '../results/findings.js';
import { leadingColumns, showCell, type Table } from '../results/table.js';

/** Longer lines are hard to follow, however wide the terminal is. */
const MOST_COLUMNS = 100;
/** An interval is in doubt with its number, which carries the mark for all three. */
const END_OF_INTERVAL = /(^|_)(low|high)(_|$)/;
/** A column that is in doubt in all of so many rows is marked once, in its head. */
const MANY_ROWS = 3;

/** The columns that a table leads with, and the marks that say something new. */
function inBrief(table: Table): Table {
  const kept = leadingColumns(table);
  const columns = kept.map((i) => table.columns[i]);
  const doubts = table.doubts?.map((row) => kept.map((i, n) => (END_OF_INTERVAL.test(columns[n].key) ? [] : row[i])));
  const [rows, note] = [
    table.rows.map((row) => kept.map((i) => row[i])),
    table.note?.split(`${DOUBT_MARK} In doubt:`)[0].trim(),
  ];
  return { ...table, columns, rows, note, doubts: undefined, ...doubtedCells(doubts ?? [], note) };
}

/** Each column as lines of one length: text to the left, numbers to the right, units under the labels. */
function textColumns({ columns, rows, rowDecimals, doubts }: Table): string[][] {
  const hasUnits = columns.some(({ unit }) => unit);
  // What follows a label's comma goes under it, which keeps the table narrow.
  const labels = columns.map(({ label }) => /^(.+?,) (.+)$/.exec(label)?.slice(1) ?? [label]);
  const isTall = labels.some(({ length }) => length > 1);
  return columns.map((column, i) => {
    const isDoubted = rows.map((_, r) => Boolean(doubts?.[r][i].length));
    const isWholly =
      isDoubted.filter(Boolean).length >= MANY_ROWS && rows.every((row, r) => isDoubted[r] || row[i] === null);
    // A space in place of the mark keeps the digits in line.
    const blank = isDoubted.includes(true) ? ' ' : '';
    const label = isTall && labels[i].length === 1 ? ['', ...labels[i]] : labels[i];
    const heads = [...label, ...(hasUnits ? [column.unit ?? ''] : [])].map(
      (head, n) => head + (isWholly && n === label.length - 1 ? DOUBT_MARK : blank),
    );
    const cells = rows.map(
      (row, r) => showCell(row[i], column, rowDecimals?.[r]) + (isDoubted[r] && !isWholly ? DOUBT_MARK : blank),
    );
    const lines = [...heads, ...cells];
    const width = Math.max(...lines.map(({ length }) => length));
    const isText = rows.some((row) => typeof row[i] === 'string');
    return lines.map((line) => `  ${isText ? line.padEnd(width) : line.padStart(width)}`);
  });
}

/** Names beside sentences, which wrap under themselves. */
function proseLines([names, sentences]: string[][], width: number): string[] {
  return names.flatMap((name, n) => {
    const indent = ' '.repeat(name.length + 1);
    return wrap(sentences[n].trim(), width, indent).map((line, i) => (i === 0 ? name + line.slice(name.length) : line));
  });
}

/** How many columns of text, from the left, it takes to tell the rows apart. */
function namingColumns({ rows }: Table): number {
  const isText = (i: number): boolean => typeof rows.at(0)?.[i] === 'string';
  const tellApart = (count: number): boolean =>
    new Set(rows.map((row) => row.slice(0, count).join())).size === rows.length;
  let count = isText(0) ? 1 : 0;
  while (count > 0 && isText(count) && !tellApart(count)) count++;
  return count;
}

/** A table for the terminal. Columns that it would wrap go into a further block, with the rows' names again. */
export function textTable(table: Table, width = Infinity): string {
  const columns = textColumns(table);
  const isProse = columns.length === 2 && table.rows.every((row) => row.every((cell) => typeof cell === 'string'));
  const prose = isProse ? proseLines(columns, width).join('\n') : undefined;
  const names = columns.splice(0, namingColumns(table));
  const linesOf = (block: string[][]): string[] =>
    block[0].map((_, n) =>
      block
        .map((column) => column[n])
        .join('')
        .trimEnd(),
    );
  const blocks = [[...names]];
  for (const column of columns) {
    const block = blocks[blocks.length - 1];
    if (block.length === names.length || linesOf([...block, column]).every(({ length }) => length <= width))
      block.push(column);
    else blocks.push([...names, column]);
  }
  const body = prose ?? blocks.map((block) => linesOf(block).filter(Boolean).join('\n')).join('\n\n');
  return printable([...wrap(table.title, width), body, ...(table.note ? wrap(table.note, width, ' ') : [])].join('\n'));
}

/**
 * What matters of each table, for a terminal or a pipe, after the sentences of an `opening`. One that leads with no more
 * than its rows' names is left out.
 */
export function textTables(
  tables: Table[],
  { isTTY, columns }: { isTTY?: boolean; columns?: number },
  opening = '',
): string[] {
  const width = Math.min((isTTY && columns) || Infinity, MOST_COLUMNS);
  const shown = tables
    .map(inBrief)
    .filter(({ leading, columns }) => !leading || columns.some(({ key }) => key !== 'transmitter'));
  const sentences = opening.split('\n').flatMap((line) => wrap(line, width));
  return [...(opening ? [printable(sentences.join('\n'))] : []), ...shown.map((table) => textTable(table, width))];
}
