// Splits the rows of a table into links or positions. No column that forms groups is dropped without a word.
import { quoted } from './lines.js';
import type { LabelColumn, RowLabels, Run, Splitting } from './row-labels.js';

/** The groups of a table's rows, in the order in which they first appear. */
export interface RowGroups {
  names: string[];
  runs: Run[];
}

/** How a kind of table tells its groups. */
export interface GroupRules extends Splitting {
  rows: number;
  /** Whether a column splits the rows by its name alone. */
  isSure: (column: LabelColumn) => boolean;
  /** Whether the values bear out that these groups are links or positions. */
  fits: (groups: RowGroups, by: LabelColumn[]) => boolean;
}

const PREFIXES = ['tx', 'rx', 'ant', 'step'];

/** Numbers each combination of labels by its values in some of the columns. */
function numbered({ columns, combinations }: RowLabels, by: LabelColumn[]): { numbers: number[]; count: number } {
  const places = by.map((column) => columns.indexOf(column));
  const seen = new Map<string, number>();
  const numbers = combinations.map((labels) => {
    const key = places.map((place) => labels[place]).join('\n');
    if (!seen.has(key)) seen.set(key, seen.size);
    return seen.get(key) ?? 0;
  });
  return { numbers, count: seen.size };
}

/** Such as 7, or tx1-rx7-step2. Coordinates give way to a count. */
function nameParts(labels: RowLabels, by: LabelColumn[]): string[][] {
  const [plain, coordinates] = [false, true].map((wanted) => by.filter(({ isCoordinate }) => isCoordinate === wanted));
  const parts = plain.map((column) => ({
    role: PREFIXES.find((prefix) => prefix === column.role) ?? 'rx',
    texts: labels.combinations.map((texts) => texts[labels.columns.indexOf(column)]),
  }));
  if (coordinates.length > 0) {
    parts.push({ role: 'rx', texts: numbered(labels, coordinates).numbers.map((number) => String(number + 1)) });
  }
  return parts
    .sort((a, b) => PREFIXES.indexOf(a.role) - PREFIXES.indexOf(b.role))
    .map(({ role, texts }) => texts.map((text) => (parts.length > 1 && /^\d/.test(text) ? role + text : text)));
}

function groupsBy(labels: RowLabels, by: LabelColumn[]): RowGroups {
  const { numbers } = numbered(labels, by);
  const parts = nameParts(labels, by);
  const names: string[] = [];
  numbers.forEach((group, n) => (names[group] ??= parts.map((texts) => texts[n]).join('-') || '1'));
  const runs: Run[] = [];
  for (const { start, group } of labels.runs) {
    if (runs.at(-1)?.group !== numbers[group]) runs.push({ start, group: numbers[group] });
  }
  return { names, runs };
}

export function splitRows(labels: RowLabels, rules: GroupRules, warnings: string[]): RowGroups {
  const countOf = (by: LabelColumn[]): number => numbered(labels, by).count;
  const splitsFurther = (by: LabelColumn[]) => (column: LabelColumn) => countOf([...by, column]) > countOf(by);
  /** Without those that add nothing, such as a receiver's coordinates beside its number. A plain tx or rx stays. */
  const needed = (columns: LabelColumn[]): LabelColumn[] => {
    const rank = (column: LabelColumn): number => (column.isCoordinate ? 2 : Number(!column.isNamed));
    const kept = columns.filter(({ quantity }) => quantity === 'receiver' || quantity === 'transmitter');
    for (const column of columns.toSorted((a, b) => rank(a) - rank(b))) {
      if (splitsFurther(kept)(column)) kept.push(column);
    }
    return kept;
  };

  const sure = labels.columns.filter((column) => rules.splitBy !== undefined || rules.isSure(column));
  const open = labels.columns.filter(splitsFurther(sure));
  const likely = open.filter(({ role }) => role !== 'counter' && role !== 'detail');
  // Repeated frequencies leave no doubt, whatever the column is called.
  const singles = rules.section === 'sweeps' ? open : likely;
  const attempts = [
    likely.filter(({ isNamed }) => isNamed),
    likely,
    likely.filter(({ isCoordinate }) => isCoordinate),
    ...singles.map((column) => [column]),
  ];
  const added = attempts.find((by) => by.length > 0 && rules.fits(groupsBy(labels, [...sure, ...by]), by)) ?? [];
  const used = needed([...sure, ...added]);
  const groups = groupsBy(labels, used);

  const what = rules.section === 'rays' ? 'links' : 'positions';
  const key = (columns: LabelColumn[]): string =>
    `"splitBy: ${columns.length > 0 ? `[${columns.map(({ name }) => inYamlList(name)).join(', ')}]` : 'none'}"`;
  const where = `under ${rules.section}: in campaign.yaml`;
  const unnamed = used.filter(({ isNamed }) => !isNamed);
  if (unnamed.length > 0) {
    warnings.push(
      `going by their values, the rows were split into ${groups.names.length} ${what} by ` +
        `${unnamed.map(({ name }) => quoted(name)).join(' and ')}. Write ${key(used)} ${where} to confirm it, or ` +
        `${key(used.filter(({ isNamed }) => isNamed))} to undo it.`,
    );
  }
  for (const column of open.filter(splitsFurther(used)).filter((other) => countOf([...used, other]) < rules.rows)) {
    if (column.role === 'detail' && !rules.fits(groupsBy(labels, [...used, column]), [column])) continue;
    const doubt =
      column.role === 'counter'
        ? `starts over, as if the rows were of several ${what}. If they are, add a column that numbers them`
        : `splits the rows into groups, and was passed over. If they are ${what}, write ${key([...used, column])} ${where}`;
    warnings.push(
      `the column ${quoted(column.name)} ${doubt}; if not, write ${key(used)}${column.role === 'counter' ? ` ${where}` : ''}.`,
    );
  }
  return groups;
}

function inYamlList(name: string): string {
  const text = quoted(name).slice(1, -1);
  return /^\p{L}[\p{L}\d_ ()]*$/u.test(text) ? text : `'${text.replaceAll("'", "''")}'`;
}

/** The values of each group. They share a buffer: that of `values`, if each group's rows stand together. */
export function valuesByGroup(values: Float64Array, { names, runs }: RowGroups): Float64Array[] {
  const endOf = (run: number): number => runs.at(run + 1)?.start ?? values.length;
  if (runs.length === names.length) return runs.map(({ start }, run) => values.subarray(start, endOf(run)));
  const starts = new Uint32Array(names.length + 1);
  runs.forEach(({ start, group }, run) => (starts[group + 1] += endOf(run) - start));
  for (let group = 0; group < names.length; group++) starts[group + 1] += starts[group];
  const [sorted, next] = [new Float64Array(values.length), starts.slice()];
  runs.forEach(({ start, group }, run) => {
    for (let row = start; row < endOf(run); row++) sorted[next[group]++] = values[row];
  });
  return names.map((_, group) => sorted.subarray(starts[group], starts[group + 1]));
}
