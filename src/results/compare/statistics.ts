import jStat from 'jstat';
import { mean, standardDeviation } from '../../dsp/statistics.js';

/** Those of a transmitter's own interval, which is 2.05 standard errors either side. */
export const OWN_FREEDOM = 28;

/** A standard error, and the degrees of freedom with which it is known. */
export interface Uncertainty {
  standardError: number;
  freedom: number;
}

/** Half the 95 % interval. */
export function marginOf({ standardError, freedom }: Uncertainty): number {
  return standardError * jStat.studentt.inv(0.975, freedom);
}

export function fromMargin(margin: number, freedom: number): Uncertainty {
  return { standardError: margin / marginOf({ standardError: 1, freedom }), freedom };
}

/** Of the mean of some values, from their scatter. */
export function fromScatter(values: number[]): Uncertainty | undefined {
  const deviation = standardDeviation(values);
  if (deviation === null) return undefined;
  return { standardError: deviation / Math.sqrt(values.length), freedom: values.length - 1 };
}

/**
 * Of the mean of values that have their own standard errors, by the rule of the room model's intervals: the larger of
 * their errors and their scatter counts, and once the scatter is far the larger, it is known only as well as it is sampled.
 */
export function fromOwnErrors(values: number[], errors: number[]): Uncertainty {
  const own = Math.sqrt(mean(errors.map((error) => error ** 2)) / errors.length);
  const scatter = fromScatter(values);
  if (scatter && scatter.standardError ** 2 > 3 * own ** 2) return scatter;
  return { standardError: Math.max(own, scatter?.standardError ?? 0), freedom: OWN_FREEDOM };
}

/** Of the difference of two independent estimates (Welch, 1947). */
export function ofDifference(a: Uncertainty, b: Uncertainty): Uncertainty {
  const variance = a.standardError ** 2 + b.standardError ** 2;
  const freedom = variance ** 2 / (a.standardError ** 4 / a.freedom + b.standardError ** 4 / b.freedom);
  return { standardError: Math.sqrt(variance), freedom: freedom || a.freedom };
}

/** The chance of a difference at least this large, of either sign, if the true one is zero. */
export function pValue(difference: number, { standardError, freedom }: Uncertainty): number {
  if (difference === 0) return 1;
  const t = Math.abs(difference) / standardError;
  return t > 1e6 ? 0 : 2 * jStat.studentt.cdf(-t, freedom);
}

/** Raises p-values so that the chance of even one false alarm among them all stays at the level (Holm, 1979). */
export function holm(pValues: number[]): number[] {
  const rising = pValues.map((_, i) => i).sort((a, b) => pValues[a] - pValues[b]);
  const adjusted = [...pValues];
  let least = 0;
  rising.forEach(
    (i, rank) => (adjusted[i] = least = Math.max(least, Math.min(1, (rising.length - rank) * pValues[i]))),
  );
  return adjusted;
}
