// The columns of a table that are not read as numbers may still say to which receiver or snapshot a row belongs.
import { DataError } from '../../input/errors.js';
import { foldName } from '../../input/fold-name.js';
import { suggest } from '../../input/suggest.js';
import { LIMITS } from '../limits.js';
import { byWord, LABEL_WORDS, wordsIn } from '../vocabulary.js';
import { isClock, type Column } from './column-names.js';
import { quoted } from './lines.js';
import { sampleRows, type RowRequest } from './table-rows.js';
import type { Table } from './table.js';

type Role = Exclude<keyof typeof LABEL_WORDS, 'filler'>;

export interface LabelColumn extends Column {
  role?: Role;
  /** Its name, or campaign.yaml, says that it tells links apart. */
  isNamed: boolean;
  /** It holds a coordinate, which makes a poor name. */
  isCoordinate: boolean;
}

/** The rows from `start` to the next run belong to one group. */
export interface Run {
  start: number;
  group: number;
}

/** The labels in some columns: each combination that occurs is a group. */
export interface RowLabels {
  columns: LabelColumn[];
  combinations: string[][];
  runs: Run[];
  /** Fills the two above in, as the rows are read. */
  request: NonNullable<RowRequest['labels']>;
}

/** What `splitBy` says in campaign.yaml, and under which section. */
export interface Splitting {
  splitBy?: string | string[];
  section: 'sweeps' | 'rays';
}

const ROLE_OF = byWord(LABEL_WORDS);
const LINK_PARTS = ['ant', 'tx', 'rx', 'step'] as const;
/** A column forms groups if it has at most this many different values for each row. */
const MOST_DISTINCT = 0.75;

export function describeLabel(column: Column): LabelColumn {
  const roles = wordsIn(column.name.replace(/^(rx|tx|ue|user)(?=id|no|num|ind|ant|[xyz]$)/i, '$1 '))
    .map(({ word }) => ROLE_OF.get(word))
    .filter((role) => role !== 'filler');
  const isCoordinate = roles.includes('coordinate');
  const part = isClock(column) ? 'step' : LINK_PARTS.find((role) => roles.includes(role));
  if (column.quantity === 'receiver' || column.quantity === 'transmitter') {
    return { ...column, role: column.quantity === 'receiver' ? 'rx' : 'tx', isNamed: true, isCoordinate };
  }
  const isCount = !part && /^(n|nb|num|number of)[_ ]/i.test(column.name) && roles.includes(undefined);
  // Beside a path, a level or a phase that was not chosen is one more property of it.
  if (isCount || roles.includes('detail') || (column.quantity && column.quantity !== 'frequency' && !isClock(column))) {
    return { ...column, role: 'detail', isNamed: false, isCoordinate };
  }
  const isNamed = part !== undefined && (isClock(column) || !roles.some((role) => !role || role === 'counter'));
  const isCounter = roles.length > 0 && roles.every((role) => role === 'counter');
  return { ...column, role: isCounter ? 'counter' : part, isNamed, isCoordinate };
}

export function statedColumns(unread: Column[], { splitBy = [], section }: Splitting): LabelColumn[] {
  return [splitBy].flat().flatMap((name) => {
    const column = unread.find((other) => foldName(other.name) === foldName(name));
    if (column) return { ...describeLabel(column), isNamed: true };
    if (name.toLowerCase() === 'none') return [];
    const known = unread.map((other) => other.name);
    throw new DataError(
      `"splitBy" names no column that could split the rows: ${quoted(name)}. ${suggest(name, known)}`,
      undefined,
      {
        kind: 'bad-value',
        key: `${section}.splitBy`,
      },
    );
  });
}

/** Whether, in a sample of rows, a column forms groups within those that some others form. */
export function formsGroups(sample: string[][], column: Column, within: Column[] = []): boolean {
  const count = (columns: Column[]): number =>
    new Set(sample.map((cells) => columns.map(({ index }) => cells[index]).join('\n'))).size;
  const [before, after] = [count(within), count([...within, column])];
  return after > before && after <= MOST_DISTINCT * sample.length;
}

/** Those that are named as links, and any other whose values repeat. Only these are followed through every row. */
function candidatesAmong(table: Table, unread: Column[], section: Splitting['section']): LabelColumn[] {
  const columns = unread.filter(({ name }) => name !== '-').map(describeLabel);
  const named = columns.filter(({ isNamed }) => isNamed);
  if (named.length === columns.length) return named;
  const sample = sampleRows(table);
  const comesInBlocks = ({ index }: Column): boolean =>
    2 * sample.filter((cells, n) => n > 0 && cells[index] !== sample[n - 1][index]).length < sample.length;
  // In a sweep a "point" counts the rows, so there the names are not to be relied on.
  const within = section === 'rays' ? named : [];
  return columns.filter(
    (column) =>
      column.isNamed || ((column.role !== 'detail' || comesInBlocks(column)) && formsGroups(sample, column, within)),
  );
}

/** Prepares to follow the labels in the columns that are not `read`. Nothing, if none of them can split the rows. */
export function rowLabelsOf(table: Table, read: Column[], splitting: Splitting): RowLabels | undefined {
  const unread = table.columns.filter(({ index }) => read.every((column) => column.index !== index));
  const columns =
    splitting.splitBy === undefined
      ? candidatesAmong(table, unread, splitting.section)
      : statedColumns(unread, splitting);
  return columns.length > 0 ? followLabels(columns) : undefined;
}

export function followLabels(columns: LabelColumn[]): RowLabels {
  const groups = new Map<string, number>();
  const combinations: string[][] = [];
  const runs: Run[] = [];
  const onRow = (start: number, cells: string[]): void => {
    const labels = cells.map(tidyLabel);
    const group = groups.get(labels.join('\n')) ?? combinations.push(labels) - 1;
    if (group >= LIMITS.links)
      throw new DataError(`the file holds more than the limit of ${LIMITS.links} links. Split it.`);
    groups.set(labels.join('\n'), group);
    if (runs.at(-1)?.group !== group) runs.push({ start, group });
  };
  const indices = (some: Column[]): number[] => some.map(({ index }) => index);
  const required = indices(columns.filter(({ isNamed }) => isNamed));
  return { columns, combinations, runs, request: { columns: indices(columns), required, onRow } };
}

/** A whole number that was printed as a real one, as 1.0 or 1.000e+00, is that number. */
export function tidyLabel(label: string): string {
  if (/^\d+\.(0*|\d+e\+?\d+)$/i.test(label) && Number.isSafeInteger(Number(label))) return String(Number(label));
  // `inspect --csv` shields a name from spreadsheets with an apostrophe.
  return label.replace(/^'(?=[=+\-@])/, '');
}
