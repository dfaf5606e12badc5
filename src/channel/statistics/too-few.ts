import { plural } from '../../results/format.js';
import type { Estimate, StatisticKey, Statistics } from '../../results/statistics.js';

/** Two values give an interval of 13 standard deviations either side. */
export const FEWEST_LINKS = 3;

/** Why so many links are too few, if they are. `having` says what they must have, as in "with a distance". */
export function tooFew(links: number, fewest: number, having = ''): string | undefined {
  if (links >= fewest) return undefined;
  return `${['it needs', plural(fewest, 'link'), having].filter(Boolean).join(' ')}, and there ${links === 1 ? 'is' : 'are'} ${links}`;
}

/** Some statistics that stand or fall together: all with the reason, or else with what `estimate` gives, in their order. */
export function statisticsOf(
  keys: readonly StatisticKey[],
  links: number,
  reason: string | undefined,
  estimate: () => Estimate[],
): Statistics {
  const estimates = reason === undefined ? estimate() : [];
  return Object.fromEntries(
    keys.map((key, i) => {
      const isFinite = reason === undefined && [estimates[i].value, ...estimates[i].ci95].every(Number.isFinite);
      return [key, isFinite ? { ...estimates[i], links } : { reason: reason ?? 'the data does not bound it' }];
    }),
  );
}
