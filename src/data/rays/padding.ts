// Tracers give every link the same number of paths, and fill the rest up with NaN, zeros or a delay of -1.
import { rangeOf } from '../../dsp/arrays.js';
import type { ReadColumn } from '../text/column-values.js';
import type { Run } from '../text/row-labels.js';

/** Beside a delay that is none, a level this low is a placeholder, as -999 dB is. */
const PLACEHOLDER_DB = -200;

/** Whether a delay, and the two parts of a gain in any unit, only fill a place. */
export function isPadding(delay: number, first: number, second: number): boolean {
  if (delay > 0) return false;
  const isBlank = (value: number): boolean => !value || !Number.isFinite(value) || (value === delay && delay < 0);
  return (isBlank(first) && isBlank(second)) || first <= PLACEHOLDER_DB;
}

/** Drops the rows that are padding, and moves the starts of the runs to match. */
export function withoutPadding(columns: ReadColumn[], runs: Run[]): ReadColumn[] {
  const [delays, first, second] = columns.map(({ values }) => values);
  const { min, hasNaN } = rangeOf(delays);
  if (min > 0 && !hasNaN) return columns;
  let row = 0;
  while (row < delays.length && (delays[row] > 0 || !isPadding(delays[row], first[row], second[row]))) row++;
  if (row === delays.length) return columns;
  const kept: number[] = [];
  let run = 0;
  for (row = 0; row < delays.length; row++) {
    if (runs.at(run)?.start === row) runs[run++].start = kept.length;
    if (!isPadding(delays[row], first[row], second[row])) kept.push(row);
  }
  if (kept.length === 0)
    throw columns[0].errorIn(0, 'every row is empty, zero or NaN, so there are no paths. Export the rays again.');
  return columns.map((column) => ({
    ...column,
    values: Float64Array.from(kept, (from) => column.values[from]),
    errorIn: (at, cause) => column.errorIn(kept[at], cause),
  }));
}
