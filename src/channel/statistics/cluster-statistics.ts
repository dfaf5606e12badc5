// The clusters of a set of links, and the model of A. A. M. Saleh and R. A. Valenzuela (IEEE JSAC 5(2), 1987): clusters
// and the paths within them arrive at random, and their powers decay exponentially.
import { group } from 'd3-array';
import { fitLine, mean, sum } from '../../dsp/statistics.js';
import { DB_PER_NEPER, dbToPower } from '../../dsp/units.js';
import type { ClusteredPath, Estimate, Link, StatisticKey, Statistics } from '../../results/statistics.js';
import { CLEAR_DB, FEWEST_PATHS } from './clusters.js';
import { converted, jackknife, boundedMeanOf } from './estimates.js';
import { angleSpreadDeg } from './spreads.js';
import { FEWEST_LINKS, statisticsOf, tooFew } from './too-few.js';

/** A cluster's first path is its strongest on average, and Rayleigh fading takes this much from one path in thirty. */
const DEEPEST_FADE_DB = 15;

/** Two sums of each link. A statistic is the ratio of their totals. */
type Sums = [over: number, under: number];

const ratioOf = (sums: readonly Sums[]): number =>
  sum(sums.map(([over]) => over)) / sum(sums.map(([, under]) => under));
const added = (sums: readonly Sums[]): Sums => [sum(sums.map(([over]) => over)), sum(sums.map(([, under]) => under))];

/** Of a ratio that is positive, or of its inverse. */
function pooled(sums: readonly Sums[], power = 1, factor = 1): Estimate {
  const logarithm = jackknife(sums, (some) => Math.log(ratioOf(some)));
  return converted(logarithm, (log) => factor * Math.exp(power * log));
}

/** For the fall of a least-squares line, in dB per ns. */
function fallSums(points: readonly Pick<ClusteredPath, 'delayNs' | 'gainDb'>[]): Sums {
  const [delaysNs, gainsDb] = [points.map(({ delayNs }) => delayNs), points.map(({ gainDb }) => gainDb)];
  const middleNs = mean(delaysNs);
  const weight = sum(delaysNs.map((delayNs) => (delayNs - middleNs) ** 2));
  return weight > 0 ? [-fitLine(delaysNs, gainsDb).slope * weight, weight] : [0, 0];
}

function rmsDelayNs(paths: readonly ClusteredPath[]): number {
  const moment = (of: (delayNs: number) => number): number =>
    sum(paths.map(({ delayNs, gainDb }) => dbToPower(gainDb) * of(delayNs)));
  const meanNs = moment((delayNs) => delayNs) / moment(() => 1);
  return Math.sqrt(moment((delayNs) => (delayNs - meanNs) ** 2) / moment(() => 1));
}

/** A weak stray that comes before a cluster would move its start, and flatten both decays. */
function fromItsStart(paths: ClusteredPath[]): ClusteredPath[] {
  const leastDb = Math.max(...paths.map(({ gainDb }) => gainDb)) - DEEPEST_FADE_DB;
  return paths.slice(paths.findIndex(({ gainDb }) => gainDb >= leastDb));
}

function salehValenzuela(links: readonly Link[], found: readonly ClusteredPath[][][]): Estimate[] {
  const byLink = found.map((clusters) => clusters.map(fromItsStart).sort(([a], [b]) => a.delayNs - b.delayNs));
  // A direct path is stronger than its cluster's law.
  const scattered = (paths: ClusteredPath[], link: number): ClusteredPath[] =>
    paths.filter((path) => links[link].sight === 'nlos' || path !== byLink[link][0][0]);
  const levelDb = (paths: ClusteredPath[], startNs: number, fall: number): number =>
    mean(paths.map(({ delayNs, gainDb }) => gainDb + fall * (delayNs - startNs)));
  const roughFall = ratioOf(byLink.flatMap((clusters, l) => clusters.map((paths) => fallSums(scattered(paths, l)))));
  const seen = byLink.map((clusters, l) => {
    const floorDb = Math.min(...clusters.flat().map(({ gainDb }) => gainDb)) + CLEAR_DB;
    return clusters.map((all) => {
      const [startNs, lengthNs] = [all[0].delayNs, all[all.length - 1].delayNs - all[0].delayNs];
      const clearNs = roughFall > 0 ? (levelDb(scattered(all, l), startNs, roughFall) - floorDb) / roughFall : lengthNs;
      const windowNs = Math.max(0, Math.min(lengthNs, clearNs || 0));
      const paths = all.filter(({ delayNs }) => delayNs - startNs <= windowNs);
      return { startNs, windowNs, arrivals: paths.length - 1, paths: scattered(paths, l) };
    });
  });
  const pathFalls = seen.map((clusters) => added(clusters.map(({ paths }) => fallSums(paths))));
  const pathFall = Math.max(0, ratioOf(pathFalls) || 0);
  const starts = seen.map((clusters) =>
    clusters.flatMap(({ startNs, paths }) =>
      paths.length > 0 ? { delayNs: startNs, gainDb: levelDb(paths, startNs, pathFall) } : [],
    ),
  );
  const clusterFall = ratioOf(starts.map(fallSums));
  const shadowing = starts.map((own): Sums => {
    const levelsDb = own.map(({ delayNs, gainDb }) => gainDb + clusterFall * delayNs);
    return [sum(levelsDb.map((each) => (each - mean(levelsDb)) ** 2)), own.length - 1 - 1 / starts.length];
  });
  return [
    pooled(seen.map((own) => [own.length - 1, own[own.length - 1].startNs - own[0].startNs])),
    pooled(seen.map((own) => added(own.map(({ arrivals, windowNs }) => [arrivals, windowNs])))),
    pooled(starts.map(fallSums), -1, DB_PER_NEPER),
    pooled(pathFalls, -1, DB_PER_NEPER),
    pooled(shadowing, 1 / 2),
  ];
}

const inClusters = ({ paths = [] }: Link): ClusteredPath[] => paths.filter(({ cluster }) => cluster !== undefined);

/** `noPaths` says why the links have no paths at all, if so. */
export function clusterStatistics(all: readonly Link[], noPaths?: string): Statistics {
  const links = all.filter((link) => inClusters(link).length > 0);
  const byLink = links.map((link) => [...group(inClusters(link), ({ cluster }) => cluster).values()]);
  const reason = noPaths ?? tooFew(links.length, FEWEST_LINKS, `with ${FEWEST_PATHS} paths or more, in clusters`);
  const ofSpread = (
    key: StatisticKey,
    isTold: (link: Link) => unknown,
    of: (paths: ClusteredPath[]) => number,
  ): Statistics => {
    const means = byLink.flatMap((clusters, l) =>
      isTold(links[l]) ? mean(clusters.filter(({ length }) => length > 1).map(of)) : [],
    );
    const untold = means.length < FEWEST_LINKS ? 'the array cannot tell this angle' : undefined;
    return statisticsOf([key], means.length, reason ?? untold, () => [boundedMeanOf(means)]);
  };
  return {
    ...statisticsOf(['clusters.count', 'clusters.paths'], links.length, reason, () => [
      boundedMeanOf(byLink.map(({ length }) => length)),
      boundedMeanOf(byLink.map((clusters) => mean(clusters.map(({ length }) => length)))),
    ]),
    ...ofSpread('clusters.dsNs', () => true, rmsDelayNs),
    ...ofSpread(
      'clusters.asaDeg',
      (link) => link.azimuthSpreadDeg,
      (paths) => angleSpreadDeg(paths, 'azimuthDeg'),
    ),
    ...ofSpread(
      'clusters.zsaDeg',
      (link) => link.zenithSpreadDeg,
      (paths) => angleSpreadDeg(paths, 'elevationDeg'),
    ),
    ...statisticsOf(
      [
        'salehValenzuela.clustersPerNs',
        'salehValenzuela.pathsPerNs',
        'salehValenzuela.clusterDecayNs',
        'salehValenzuela.pathDecayNs',
        'clusters.shadowingDb',
      ],
      links.length,
      reason,
      () => salehValenzuela(links, byLink),
    ),
  };
}
