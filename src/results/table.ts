export type Cell = string | number | null;

export interface Column {
  /** The CSV header, with the unit in it, such as path_loss_db. */
  key: string;
  label: string;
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
}

export type ColumnOf<Row> = Column & { value: (row: Row) => Cell | undefined };

/** Lays out rows under columns, leaving out any column that no row fills. */
export function tabulate<Row>(heading: Omit<Table, 'columns' | 'rows'>, rows: Row[], columns: ColumnOf<Row>[]): Table {
  const filled = columns.filter(({ value }) => rows.some((row) => (value(row) ?? null) !== null));
  return {
    ...heading,
    columns: filled.map(({ key, label, unit, decimals }) => ({ key, label, unit, decimals })),
    rows: rows.map((row) => filled.map(({ value }) => value(row) ?? null)),
  };
}

/** A cell as people read it. */
export function showCell(cell: Cell, { decimals }: Column): string {
  if (typeof cell !== 'number') return cell ?? '-';
  return decimals === undefined ? String(Number(cell.toPrecision(5))) : cell.toFixed(decimals);
}
