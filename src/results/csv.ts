import type { Cell } from './table.js';

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : '';
  // A leading apostrophe stops a spreadsheet from running a name as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv(header: string[], rows: Cell[][]): string {
  return [header, ...rows].map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}
