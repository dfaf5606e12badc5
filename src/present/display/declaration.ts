// What a stage declares about showing its results. check.ts has the keys that a user's stage may give.
import { messageOf, UserError } from '../../input/errors.js';
import type { Analysis, TransmitterAnalysis } from '../../results/analysis.js';
import type { Quantity } from '../../results/findings.js';
import type { Results, TransmitterResult } from '../../results/results.js';
import type { Cell, Column } from '../../results/table.js';
import type { Figure, Numbers, ProfilesShown, Series } from '../../results/figure.js';

/** What tables and figures are drawn from. */
export interface Subject {
  results: Results;
  analysis: Analysis;
}

/** `mark` gives the sign for a number that is in doubt, or nothing. It takes its quantity, or the findings' codes. */
export type FigureSubject = Subject & { mark: (doubt: Quantity | string[]) => string };

/** The dotted paths into a row. */
type Field<Row> = Row extends readonly (infer Item)[]
  ? `${number}` | `${number}.${Field<Item>}`
  : Row extends object
    ? { [K in keyof Row & string]: K | `${K}.${Field<NonNullable<Row[K]>>}` }[keyof Row & string]
    : never;

/** From the most prominent. A table is shown in its place, and in those after it. */
export const PLACES = ['terminal', 'report', 'csv'] as const;

interface ColumnDeclaration<Row, Path> extends Partial<Omit<Column, 'key'>> {
  value: Path | ((row: Row, results: Results) => Cell | undefined);
  scale?: number;
  /** The findings that put this in doubt mark its cells. */
  doubt?: Quantity | ((row: Row) => Quantity);
  /** In its place: the codes of the findings that mark a cell. */
  doubtedBy?: (row: Row, results: Results) => string[];
}

/** By CSV header. */
export type Columns<Row, Path> = Record<string, ColumnDeclaration<Row, Path>>;

export interface TableDeclaration<Row = never, Path = string> {
  id: string;
  title: string;
  note?: string;
  place?: (typeof PLACES)[number];
  /** Where such a table is filled, the report opens with it, and the terminal shows no others. */
  isAnswer?: boolean;
  /** The columns that matter most, after the rows' names. The terminal shows no others, and the report puts them first. */
  leading?: string[];
  /** For a table whose rows differ in kind: the decimals of each, in place of the columns'. */
  rowDecimals?: number[];
  /** A field of the results, or the rows themselves. By default the transmitters, with a column of their names. */
  rows?: string | readonly unknown[];
  /** Rows that lack this field are left out. */
  needs?: Path;
  columns?: Columns<Row, Path>;
  /** The keys that depend on the results; nothing, for no table. */
  compute?(subject: Subject): Partial<TableDeclaration<Row, Path>> | undefined;
}

/** Has the type checker hold a table's fields against its rows. */
export function defineTable<Row = TransmitterResult>(table: TableDeclaration<Row, Field<Row>>): TableDeclaration {
  return table;
}

type FigureKeys = Partial<Omit<Figure, 'id' | 'series'> & ProfilesShown> & {
  /** `x` and `y` are numbers, or a field of the transmitters' results. Without `x`, each transmitter has a place. */
  series?: (Partial<Omit<Series, 'x' | 'y'>> & { x?: string | Numbers; y: string | Numbers })[];
};

/** `compute` gives the keys that depend on the results; nothing, for no figure. */
export type FigureDeclaration = FigureKeys & { id: string; title: string; isReportOnly?: boolean } & (
    | { per?: 'campaign'; compute?(subject: FigureSubject): FigureKeys | undefined }
    | { per: 'transmitter'; compute?(subject: FigureSubject & TransmitterAnalysis): FigureKeys | undefined }
  );

export interface Declared {
  tables: readonly TableDeclaration[];
  figures: readonly FigureDeclaration[];
}

/** Blames a mistake in a user's declaration on it, and not on the writer that draws it. */
export function drawing<Drawn>(what: string, draw: () => Drawn): Drawn {
  try {
    return draw();
  } catch (error) {
    throw new UserError(`The ${what} could not be drawn: ${messageOf(error)}. Mend it in the stage that declares it.`);
  }
}
