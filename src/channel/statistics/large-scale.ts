// The large-scale parameters of TR 38.901, 7.5: their means and deviations, correlations, and correlation distances.
import { CORRELATED, LARGE_SCALE, type LargeScale, type Link, type Statistics } from '../../results/statistics.js';
import { correlationDistance } from './correlation-distance.js';
import { boundedMeanOf, correlationOf, ones, regress } from './estimates.js';
import { FEWEST_LINKS, statisticsOf, tooFew } from './too-few.js';

/** With fewer, the interval of a correlation is wider than ±0.7. */
const FEWEST_FOR_CORRELATION = 8;
/** The links without a K are those with the least, so the mean of the others is too high if they are more than this. */
const MOST_WITHOUT_K = 0.25;

const MOMENTS = { ds: 'lgDs', asa: 'lgAsa', zsa: 'lgZsa', k: 'kDb' } as const;
const HAVING: Record<LargeScale, string> = {
  ds: 'with a delay spread',
  asa: 'with three paths whose angles the array tells',
  zsa: 'with three paths whose angles the array tells',
  sf: 'with a distance',
  k: 'with a K',
};

export const lg = (value: number | null, scale = 1): number | null => value && Math.log10(scale * value);

/** `noPaths` says why the links have no paths at all, if so. */
export function largeScaleStatistics(
  all: readonly Link[],
  shadowingDb: Map<Link, number>,
  noPaths?: string,
): Statistics {
  const valueOf: Record<LargeScale, (link: Link) => number | null | undefined> = {
    ds: ({ delaySpreadNs }) => lg(delaySpreadNs, 1e-9),
    asa: ({ azimuthSpreadDeg }) => lg(azimuthSpreadDeg),
    zsa: ({ zenithSpreadDeg }) => lg(zenithSpreadDeg),
    sf: (link) => shadowingDb.get(link),
    k: ({ kFactorDb }) => kFactorDb,
  };
  const having = (...names: LargeScale[]): Link[] =>
    all.filter((link) => names.every((name) => typeof valueOf[name](link) === 'number'));
  const valuesOf = (name: LargeScale, links: Link[]): number[] => links.map((link) => valueOf[name](link) ?? NaN);
  const lacking = all.length - having('k').length;
  const whyNone = (name: LargeScale): string | undefined => {
    if (noPaths && (name === 'asa' || name === 'zsa')) return noPaths;
    if (all.length < FEWEST_LINKS) return tooFew(all.length, FEWEST_LINKS);
    if (name === 'k' && lacking > MOST_WITHOUT_K * all.length)
      return `${lacking} of the ${all.length} links show no K: they fade as Rayleigh's do, or noise hides it`;
    return tooFew(having(name).length, FEWEST_LINKS, HAVING[name]);
  };

  const statistics: Statistics = {};
  const shares = new Map<LargeScale, number>();
  for (const name of LARGE_SCALE) {
    const [links, reason] = [having(name), whyNone(name)];
    const values = valuesOf(name, links);
    const { distanceM, worth } = reason ? { distanceM: { reason }, worth: 0 } : correlationDistance(links, values);
    statistics[`correlationDistanceM.${name}`] = distanceM;
    shares.set(name, worth / links.length);
    if (name === 'sf') continue;
    const moments = statisticsOf([`${MOMENTS[name]}.mean`, `${MOMENTS[name]}.sd`], links.length, reason, () => {
      const { coefficients, scatter } = regress(values, [ones(values)], () => worth);
      return [...coefficients, scatter];
    });
    Object.assign(statistics, moments);
  }
  for (const [a, b] of CORRELATED) {
    const links = having(a, b);
    const reason = whyNone(a) ?? whyNone(b) ?? tooFew(links.length, FEWEST_FOR_CORRELATION);
    // Only the dependence that both have costs a correlation any links (M. S. Bartlett, 1935).
    const worth = links.length * Math.max(shares.get(a) ?? 1, shares.get(b) ?? 1);
    const estimate = statisticsOf([`correlation.${a}-${b}`], links.length, reason, () => [
      correlationOf(valuesOf(a, links), valuesOf(b, links), worth),
    ]);
    Object.assign(statistics, estimate);
  }
  const found = all.flatMap(({ pathsShare }) => pathsShare ?? []);
  const noShare = noPaths ?? tooFew(found.length, FEWEST_LINKS);
  return {
    ...statistics,
    ...statisticsOf(['pathsShare.mean'], found.length, noShare, () => [boundedMeanOf(found, 1)]),
  };
}
