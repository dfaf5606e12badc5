import { printable } from '../input/printable.js';
import { wrap } from '../input/wrap.js';
import { DOUBT_MARK } from '../results/findings.js';
import { showCell, type Table } from '../results/table.js';

/** Each column as lines of one length: text to the left, numbers to the right, units under the labels. */
function textColumns({ columns, rows, rowDecimals, doubts }: Table): string[][] {
  const hasUnits = columns.some(({ unit }) => unit);
  // What follows a label's comma goes under it, which keeps the table narrow.
  const labels = columns.map(({ label }) => /^(.+?,) (.+)$/.exec(label)?.slice(1) ?? [label]);
  const isTall = labels.some(({ length }) => length > 1);
  return columns.map((column, i) => {
    // A space in place of the mark keeps the digits in line.
    const blank = doubts?.some((row) => row[i].length > 0) ? ' ' : '';
    const label = isTall && labels[i].length === 1 ? ['', ...labels[i]] : labels[i];
    const heads = [...label, ...(hasUnits ? [column.unit ?? ''] : [])].map((head) => head + blank);
    const cells = rows.map(
      (row, r) => showCell(row[i], column, rowDecimals?.[r]) + (doubts?.[r][i].length ? DOUBT_MARK : blank),
    );
    const lines = [...heads, ...cells];
    const width = Math.max(...lines.map(({ length }) => length));
    const isText = rows.some((row) => typeof row[i] === 'string');
    return lines.map((line) => `  ${isText ? line.padEnd(width) : line.padStart(width)}`);
  });
}

/** Where no terminal says how wide it is, an answer is kept to this. */
const USUAL_WIDTH = 100;

/** Names beside sentences, which wrap under themselves. */
function proseLines([names, sentences]: string[][], width: number): string[] {
  return names.flatMap((name, n) => {
    const indent = ' '.repeat(name.length + 1);
    return wrap(sentences[n].trim(), width, indent).map((line, i) => (i === 0 ? name + line.slice(name.length) : line));
  });
}

/** A table for the terminal. Columns that it would wrap go into a further block, with the rows' names again. */
export function textTable(table: Table, given = Infinity): string {
  const width = table.isAnswer && given === Infinity ? USUAL_WIDTH : given;
  const columns = textColumns(table);
  const isProse = columns.length === 2 && table.rows.every((row) => row.every((cell) => typeof cell === 'string'));
  const prose = isProse ? proseLines(columns, width).join('\n') : undefined;
  const names = columns.splice(0, typeof table.rows.at(0)?.[0] === 'string' ? 1 : 0);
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
  const body = prose ?? blocks.map((block) => linesOf(block).join('\n')).join('\n\n');
  return printable([table.title, body, ...(table.note ? wrap(table.note, width, ' ') : [])].join('\n'));
}
