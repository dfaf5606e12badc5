import { printable } from '../input/printable.js';
import { DOUBT_MARK } from './findings.js';
import { showCell, type Table } from './table.js';

/** A table for the terminal: text to the left, numbers to the right, units under the labels. */
export function textTable({ title, note, columns, rows, doubts }: Table): string {
  const units = columns.some(({ unit }) => unit) ? [columns.map(({ unit }) => unit ?? '')] : [];
  // A space in place of the mark keeps the digits in line.
  const blanks = columns.map((_, i) => (doubts?.some((row) => row[i].length > 0) ? ' ' : ''));
  const lines = [
    ...[columns.map(({ label }) => label), ...units].map((line) => line.map((text, i) => text + blanks[i])),
    ...rows.map((row, r) =>
      row.map((cell, i) => showCell(cell, columns[i]) + (doubts?.[r][i].length ? DOUBT_MARK : blanks[i])),
    ),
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
