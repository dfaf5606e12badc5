import { showCell, type Table } from './table.js';

/** Keeps control characters in users' names from acting on a terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');
}

/** A table for the terminal: text to the left, numbers to the right, units under the labels. */
export function textTable({ title, note, columns, rows }: Table): string {
  const units = columns.some(({ unit }) => unit) ? [columns.map(({ unit }) => unit ?? '')] : [];
  const lines = [
    columns.map(({ label }) => label),
    ...units,
    ...rows.map((row) => row.map((cell, i) => showCell(cell, columns[i]))),
  ];
  const widths = columns.map((_, i) => Math.max(...lines.map((line) => line[i].length)));
  const isText = columns.map((_, i) => rows.some((row) => typeof row[i] === 'string'));
  const padded = lines.map((line) =>
    line.map((cell, i) => (isText[i] ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))),
  );
  return printable(
    [title, ...padded.map((line) => `  ${line.join('  ')}`.trimEnd()), ...(note ? [`  ${note}`] : [])].join('\n'),
  );
}
