import type { Cell, Table } from './table.js';

export function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return cell !== null && Number.isFinite(cell) ? String(cell) : '';
  // A leading apostrophe stops a spreadsheet from running a name as a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv(header: string[], rows: Cell[][]): string {
  return [header, ...rows].map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}

export function tableCsv({ columns, rows }: Table): string {
  const header = columns.map(({ key }) => key);
  return toCsv(header, rows);
}

/** Excel reads a CSV file in the system's code page, unless it starts with UTF-8's byte-order mark. ASCII needs none. */
export function forSpreadsheet(csv: string): string {
  return /\P{ASCII}/u.test(csv) ? `\ufeff${csv}` : csv;
}

/**
 * A table's files, as paths and texts. Python's csv module takes the mark for a part of the first column's name, so the
 * file that programs read never has it, and a table that needs it gets a copy for spreadsheets.
 */
export function csvFiles(path: string, csv: string): [string, string][] {
  const marked = forSpreadsheet(csv);
  const files: [string, string][] = [[path, csv]];
  return marked === csv ? files : [...files, [`spreadsheet/${path}`, marked]];
}
