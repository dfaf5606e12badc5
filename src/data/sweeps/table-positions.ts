// Several positions in one table, which repeats its frequencies for each.
import { isDeepStrictEqual } from 'node:util';
import type { ComplexArray } from '../../dsp/complex.js';
import { DataError } from '../../input/errors.js';
import { S_PARAMETER, type Column } from '../text/column-names.js';
import { readColumns } from '../text/column-values.js';
import { splitRows, valuesByGroup, type RowGroups } from '../text/row-groups.js';
import { rowLabelsOf, type LabelColumn, type RowLabels } from '../text/row-labels.js';
import { POINT_LIMIT } from '../text/rows.js';
import type { Table } from '../text/table.js';
import { chooseTrace } from './choose.js';
import type { SweepSettings } from './settings.js';

export interface Sweeps {
  frequenciesHz: Float64Array;
  /** One sweep after another. */
  values: ComplexArray;
  /** Set where the groups of rows are S-parameters, of which one was chosen. */
  about?: { selected: string; available: string[] };
}

/** `read` has the columns that gave `all` its values, the frequency first. */
export function splitPositions(
  table: Table,
  read: Column[],
  all: Sweeps,
  settings: SweepSettings,
  warnings: string[],
): Sweeps {
  const { frequenciesHz, values } = all;
  const splitting = { splitBy: settings.splitBy, section: 'sweeps' } as const;
  const labels = isMonotonic(frequenciesHz) ? undefined : rowLabelsOf(table, read, splitting);
  if (!labels) return all;
  readColumns(table, read.slice(0, 1), { limit: POINT_LIMIT, warnings: [], labels: labels.request });
  const telling = withoutToneCounters(labels, frequenciesHz);
  const shareTones = (groups: RowGroups): boolean => {
    const [first, ...others] = valuesByGroup(frequenciesHz, groups);
    return (
      new Set(first).size > Math.max(1, first.length / 2) && others.every((other) => isDeepStrictEqual(other, first))
    );
  };
  const isSure = ({ isNamed }: LabelColumn): boolean => isNamed;
  const own: string[] = [];
  const groups = splitRows(telling, { ...splitting, rows: frequenciesHz.length, isSure, fits: shareTones }, own);
  const { names } = groups;
  const [tones, re, im] = [frequenciesHz, values.re, values.im].map((part) => valuesByGroup(part, groups));
  if (names.every((name) => S_PARAMETER.exec(name)?.[0] === name)) {
    const at = chooseTrace(names, settings.parameter, warnings);
    return {
      frequenciesHz: tones[at],
      values: { re: re[at], im: im[at] },
      about: { selected: names[at], available: names },
    };
  }
  warnings.push(...own);
  const odd = tones.findIndex((other) => !isDeepStrictEqual(other, tones[0]));
  if (odd >= 0) {
    throw new DataError(
      `position ${names[odd]} is on other frequencies than position ${names[0]}: it has ${tones[odd].length} rows, against ` +
        `${tones[0].length}. Save each position in its own file; or, if the rows are one sweep, write "splitBy: none" under sweeps: in campaign.yaml.`,
      undefined,
      { kind: 'missing-key', key: 'sweeps.splitBy' },
    );
  }
  const inTurn = ([{ buffer, byteOffset }]: Float64Array[]): Float64Array =>
    new Float64Array(buffer, byteOffset, frequenciesHz.length);
  return { frequenciesHz: tones[0], values: { re: inTurn(re), im: inTurn(im) } };
}

function isMonotonic(values: Float64Array): boolean {
  const direction = Math.sign(values[1] - values[0]);
  for (let n = 1; n < values.length; n++) if (!((values[n] - values[n - 1]) * direction > 0)) return false;
  return true;
}

/** Keeps the columns that differ between rows of one frequency. A "point" that numbers the tones does not. */
function withoutToneCounters(labels: RowLabels, frequenciesHz: Float64Array): RowLabels {
  const { columns, combinations, runs } = labels;
  const firstWith = new Map<number, string[]>();
  const differs = columns.map(() => false);
  runs.forEach(({ start, group }, run) => {
    for (let row = start; row < (runs.at(run + 1)?.start ?? frequenciesHz.length); row++) {
      const first = firstWith.get(frequenciesHz[row]);
      if (!first) firstWith.set(frequenciesHz[row], combinations[group]);
      else for (let n = 0; n < columns.length; n++) differs[n] ||= first[n] !== combinations[group][n];
    }
  });
  // One that differs in every row counts the rows of the whole table.
  const isKept = columns.map(
    (_, n) => differs[n] && 2 * new Set(combinations.map((texts) => texts[n])).size <= frequenciesHz.length,
  );
  const kept = <Item>(items: Item[]): Item[] => items.filter((_, n) => isKept[n]);
  return { ...labels, columns: kept(columns), combinations: combinations.map(kept) };
}
