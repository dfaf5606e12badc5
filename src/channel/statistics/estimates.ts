// Estimates with their 95 % intervals. Links that are correlated are `worth` fewer independent ones.
import jStat from 'jstat';
import { choleskySolver } from '../../dsp/cholesky.js';
import { clamp } from '../../dsp/clamp.js';
import { fitLine, mean, sum } from '../../dsp/statistics.js';
import type { Estimate } from '../../results/statistics.js';

/** The 97.5 % point of the normal distribution. */
export const NORMAL_95 = 1.96;

export function withMargin(value: number, standardError: number, freedom: number): Estimate {
  const margin = standardError * jStat.studentt.inv(0.975, freedom);
  return { value, ci95: [value - margin, value + margin] };
}

/** The same on another scale. `convert` must be monotonic. */
export function converted({ value, ci95 }: Estimate, convert: (value: number) => number): Estimate {
  const [a, b] = ci95.map(convert);
  return { value: convert(value), ci95: [Math.min(a, b), Math.max(a, b)] };
}

/** The standard deviation of some residuals, of which a fit has used up `fitted` degrees of freedom. */
export function scatterOf(residuals: readonly number[], fitted: number, worth = residuals.length): Estimate {
  const squares = sum(residuals.map((residual) => residual ** 2));
  const end = (probability: number): number =>
    Math.sqrt((squares * worth) / residuals.length / jStat.chisquare.inv(probability, worth - fitted));
  return { value: Math.sqrt(squares / (residuals.length - fitted)), ci95: [end(0.975), end(0.025)] };
}

export interface Regression {
  coefficients: Estimate[];
  scatter: Estimate;
  residuals: number[];
  worth: number;
}

/** Ordinary least squares of `y` on some columns. `worthOf` says what the links are worth, given their residuals. */
export function regress(
  y: readonly number[],
  columns: readonly (readonly number[])[],
  worthOf: (residuals: number[]) => number = ({ length }) => length,
): Regression {
  const inner = (a: readonly number[], b: readonly number[]): number => sum(a.map((each, i) => each * b[i]));
  const solve = choleskySolver(
    new Float64Array(columns.flatMap((a) => columns.map((b) => inner(a, b)))),
    columns.length,
  );
  const values = [...solve(columns.map((column) => inner(column, y)))];
  const residuals = y.map((each, i) => each - sum(values.map((value, c) => value * columns[c][i])));
  const worth = Math.min(y.length, Math.max(columns.length + 2, worthOf(residuals)));
  const variance = inner(residuals, residuals) / (worth - columns.length);
  const coefficients = values.map((value, c) =>
    withMargin(value, Math.sqrt(variance * solve(values.map((_, n) => Number(n === c)))[c]), worth - columns.length),
  );
  return { coefficients, scatter: scatterOf(residuals, columns.length, worth), residuals, worth };
}

export function ones({ length }: { length: number }): number[] {
  return new Array<number>(length).fill(1);
}

export function meanOf(values: readonly number[]): Estimate {
  return regress(values, [ones(values)]).coefficients[0];
}

/** Of values that cannot be negative, nor over `most`. */
export function boundedMeanOf(values: readonly number[], most = Infinity): Estimate {
  return converted(meanOf(values), (value) => clamp(value, 0, most));
}

/** Pearson's, with the interval of Fisher's transformation. */
export function correlationOf(a: readonly number[], b: readonly number[], worth: number): Estimate {
  const { slope, r2 } = fitLine(a, b);
  const z = Math.atanh(Math.sign(slope || 0) * Math.sqrt(Math.min(r2 || 0, 1)));
  const margin = NORMAL_95 / Math.sqrt(Math.max(1, worth - 3));
  return converted({ value: z, ci95: [z - margin, z + margin] }, Math.tanh);
}

/** Any statistic of independent items, with the interval of leaving each out in turn (Quenouille and Tukey's jackknife). */
export function jackknife<Item>(items: readonly Item[], statistic: (some: readonly Item[]) => number): Estimate {
  const others = items.map((_, i) => statistic(items.toSpliced(i, 1)));
  const centre = mean(others);
  const variance = (items.length - 1) * mean(others.map((each) => (each - centre) ** 2));
  return withMargin(statistic(items), Math.sqrt(variance), items.length - 1);
}
