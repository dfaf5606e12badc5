import { DOUBT_MARK, doubtsOn, type Quantity } from './findings.js';
import type { Results } from './results.js';

export type Cell = string | number | null;

export interface Column {
  /** The CSV header, with the unit in it, such as path_loss_db. */
  key: string;
  label: string;
  unit?: string;
  /** Decimals shown to people. CSV files keep every digit. */
  decimals?: number;
  /** The findings that put this in doubt mark its cells. */
  doubt?: Quantity;
}

/** One table, shown alike in the terminal, the report and the monitor, and written as `<id>.csv`. */
export interface Table {
  id: string;
  title: string;
  note?: string;
  columns: Column[];
  rows: Cell[][];
  /** For each cell, the codes of the findings that put it in doubt. Absent if none does. */
  doubts?: string[][][];
}

export type ColumnOf<Row> = Column & { value: (row: Row) => Cell | undefined };

/** Lays out rows under columns, leaving out any column that no row fills. */
export function tabulate<Row>(heading: Omit<Table, 'columns' | 'rows'>, rows: Row[], columns: ColumnOf<Row>[]): Table {
  const filled = columns.filter(({ value }) => rows.some((row) => (value(row) ?? null) !== null));
  return {
    ...heading,
    columns: filled.map(({ key, label, unit, decimals, doubt }) => ({ key, label, unit, decimals, doubt })),
    rows: rows.map((row) => filled.map(({ value }) => value(row) ?? null)),
  };
}

/** Marks the cells that are in doubt, and says why in the note. */
export function withDoubts(table: Table, results: Results): Table {
  const { columns, rows, note } = table;
  const doubts = rows.map((row) => {
    const name = columns[0].key === 'transmitter' ? String(row[0]) : undefined;
    return columns.map(({ doubt }, i) => (doubt && row[i] !== null ? doubtsOn(results, doubt, name) : []));
  });
  const codes = [...new Set(doubts.flat(2))];
  if (codes.length === 0) return table;
  return { ...table, doubts, note: `${note ? `${note} ` : ''}${DOUBT_MARK} In doubt: ${codes.join(', ')}.` };
}

/** A cell as people read it. */
export function showCell(cell: Cell, { decimals }: Column): string {
  if (typeof cell !== 'number') return cell ?? '-';
  return decimals === undefined ? String(Number(cell.toPrecision(5))) : cell.toFixed(decimals);
}
