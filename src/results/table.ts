export type Cell = string | number | null;

export interface Column {
  /** The CSV header, with the unit in it, such as path_loss_db. */
  key: string;
  label: string;
  /** Its definition, for the pages' tooltips and docs/columns.md. */
  meaning?: string;
  unit?: string;
  /** Decimals shown to people. CSV files keep every digit. */
  decimals?: number;
}

/** One table, shown alike in the terminal, the report and the monitor, and written as `<id>.csv`. */
export interface Table {
  id: string;
  title: string;
  note?: string;
  columns: Column[];
  rows: Cell[][];
  /** The decimals of each row, in place of the columns'. */
  rowDecimals?: number[];
  /** The keys of the columns that matter most, which a page puts first. */
  leading?: string[];
  /** The report opens with it. */
  isAnswer?: boolean;
  /** For each cell, the codes of the findings that put it in doubt. Absent if none does. */
  doubts?: string[][][];
}

/** The indices of the columns that a table leads with, in that order. All, if it names none. */
export function leadingColumns({ columns, leading }: Table): number[] {
  const keys = columns.map(({ key }) => key);
  return leading ? leading.map((key) => keys.indexOf(key)).filter((i) => i >= 0) : [...keys.keys()];
}

/** A cell as people read it. */
export function showCell(cell: Cell, column: Pick<Column, 'decimals'>, decimals = column.decimals): string {
  if (typeof cell !== 'number') return cell ?? '-';
  return decimals === undefined
    ? String(Number(cell.toPrecision(5)))
    : cell.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** A table whose columns are headed by their keys. */
export function plainTable(id: string, title: string, keys: string[], rows: Cell[][], note?: string): Table {
  return { id, title, note, columns: keys.map((key) => ({ key, label: key.replaceAll('_', ' ') })), rows };
}
