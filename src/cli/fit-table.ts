import { wrap } from '../input/wrap.js';
import type { Table } from '../results/table.js';
import { textTable } from '../results/text-table.js';

function partOf(table: Table, kept: number[]): Table {
  return {
    ...table,
    columns: kept.map((i) => table.columns[i]),
    rows: table.rows.map((row) => kept.map((i) => row[i])),
    doubts: table.doubts?.map((row) => kept.map((i) => row[i])),
  };
}

/** A table as text. Columns that a terminal would wrap go into a further block, with the rows' names again. */
export function fitTable(table: Table, width: number): string {
  if (width === Infinity) return textTable(table);
  const linesOf = (kept: number[]): string[] =>
    textTable({ ...partOf(table, kept), note: undefined })
      .split('\n')
      .slice(1);
  const names = typeof table.rows.at(0)?.[0] === 'string' ? [0] : [];
  const blocks = [[...names]];
  for (let i = names.length; i < table.columns.length; i++) {
    const block = blocks[blocks.length - 1];
    if (block.length === names.length || linesOf([...block, i]).every((line) => line.length <= width)) block.push(i);
    else blocks.push([...names, i]);
  }
  const body = blocks.map((block) => linesOf(block).join('\n')).join('\n\n');
  return [table.title, body, ...(table.note ? wrap(table.note, width, ' ') : [])].join('\n');
}
