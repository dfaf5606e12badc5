import { group } from 'd3-array';
import { mean, median } from '../../dsp/statistics.js';
import { DB_PER_NEPER, dbToPower } from '../../dsp/units.js';
import type { Analysis } from '../../results/analysis.js';
import type { Finding } from '../../results/define-finding.js';
import { isCoPolar, partsOfName } from '../../results/polarisation.js';
import {
  isIn,
  type ChannelStatistics,
  type Link,
  type ThresholdEffect,
  type Thresholds,
} from '../../results/statistics.js';
import { gainInSweeps, inferredSight, MOST_OVER_FREE_SPACE_DB, noiseLimited, unevenResponse } from './findings.js';
import { lg } from './large-scale.js';
import { linkOf, overFreeSpaceDb } from './links.js';
import type { Measured, SpotLink } from './records.js';
import { setsOf } from './sets.js';
import { angularSpreadsOf, delaySpreadOf, pathsWithin } from './spreads.js';
import { FEWEST_LINKS } from './too-few.js';

/** The thresholds that papers use lie among these. */
const [UNDER_PEAK_DB, OVER_NOISE_DB] = [
  [10, 15, 20, 25, 30, 40],
  [3, 6, 10],
];

/** A response that makes up this part of the power's variance takes 1 dB from K. */
const MOST_OF_FADING = 0.2;

interface Source {
  measured: SpotLink;
  transmitter: Measured;
  link: Link;
}

/** Each threshold in turn is changed, with the other as the user set it. */
function thresholdEffect(sources: readonly Source[], set: Thresholds): ThresholdEffect[] {
  const ladder = (key: keyof Thresholds, levelsDb: number[]): Thresholds[] =>
    [...new Set([...levelsDb, set[key]])].sort((a, b) => a - b).map((levelDb) => ({ ...set, [key]: levelDb }));
  const meanOf = (all: (number | null)[]): number | null => {
    const values = all.filter((value) => value !== null);
    return values.length >= Math.min(FEWEST_LINKS, sources.length) ? mean(values) : null;
  };
  const others = ladder('overNoiseDb', OVER_NOISE_DB).filter(({ overNoiseDb }) => overNoiseDb !== set.overNoiseDb);
  return [...ladder('underPeakDb', UNDER_PEAK_DB), ...others].map((thresholds) => {
    const delays = sources.map(({ measured }) => delaySpreadOf(measured.profile, thresholds));
    const angles = sources.map(({ transmitter: { paths } }) =>
      angularSpreadsOf(pathsWithin(paths.paths ?? [], thresholds), paths),
    );
    return {
      ...thresholds,
      lgDs: meanOf(delays.map(({ delaySpreadNs }) => lg(delaySpreadNs, 1e-9))),
      lgAsa: meanOf(angles.map(({ azimuthSpreadDeg }) => lg(azimuthSpreadDeg))),
      lgZsa: meanOf(angles.map(({ zenithSpreadDeg }) => lg(zenithSpreadDeg))),
      noiseLimited: delays.filter(({ rangeDb }) => rangeDb < thresholds.underPeakDb).length,
    };
  });
}

/** A cross-polar link may hardly show its direct path, so it has the sight and the distance of its co-polar namesake. */
function followCoPolar(links: readonly Link[]): void {
  const isCrossed = ({ polarisation }: Link): boolean => polarisation !== undefined && !isCoPolar(polarisation);
  const namesakes = group(links, ({ transmitter }) => partsOfName(transmitter).station);
  for (const link of links.filter(isCrossed)) {
    const own = namesakes.get(partsOfName(link.transmitter).station) ?? [];
    const co = own.find((each) => !isCrossed(each) && each.spot === link.spot);
    if (co && link.sightFrom === 'first arrival') [link.sight, link.sightFrom] = [co.sight, co.sightFrom];
    if (co && link.distanceFrom === 'delay') link.distanceM = co.distanceM;
  }
}

function isUneven({ kFactorDb, responseVariance }: SpotLink): boolean {
  const k = kFactorDb === null ? 0 : dbToPower(kFactorDb);
  return responseVariance > MOST_OF_FADING * (1 - (k / (k + 1)) ** 2);
}

function check(sources: readonly Source[], { underPeakDb }: Thresholds): Finding[] {
  const links = sources.map(({ link }) => link);
  const inferred = links.filter(({ sightFrom }) => sightFrom !== 'table');
  const limited = links.filter(({ rangeDb }) => rangeDb < underPeakDb);
  const gainDb = median(sources.flatMap(({ measured, link }) => overFreeSpaceDb(measured, link.distanceM) ?? []));
  const leastDb = Math.min(...limited.map(({ rangeDb }) => rangeDb));
  const uneven = sources.filter(({ measured }) => isUneven(measured));
  const rippleDb = DB_PER_NEPER * Math.sqrt(Math.max(...uneven.map(({ measured }) => measured.responseVariance)));
  return [
    ...(uneven.length > 0 ? [unevenResponse(rippleDb, [...new Set(uneven.map(({ link }) => link.transmitter))])] : []),
    ...(gainDb > MOST_OVER_FREE_SPACE_DB ? [gainInSweeps(gainDb)] : []),
    ...(inferred.length > 0
      ? [inferredSight({ of: inferred.length, inSight: inferred.filter(({ sight }) => sight === 'los').length })]
      : []),
    ...(limited.length > 0 ? [noiseLimited({ links: limited.length, of: links.length, underPeakDb, leastDb })] : []),
  ];
}

export function channelStatistics(
  transmitters: readonly Measured[],
  analysis: Analysis,
  thresholds: Thresholds,
): { statistics: ChannelStatistics; findings: Finding[] } {
  const resultOf = new Map(analysis.transmitters.map(({ result }) => [result.name, result]));
  const sources = transmitters.flatMap((transmitter) => {
    const result = resultOf.get(transmitter.name);
    return result
      ? transmitter.links.map((measured) => ({
          measured,
          transmitter,
          link: linkOf(measured, transmitter, result, thresholds),
        }))
      : [];
  });
  const links = sources.map(({ link }) => link);
  followCoPolar(links);
  const sets = setsOf(links, analysis.crossPolar ?? []);
  const main = sources.filter(({ link }) => isIn(sets[0], link));
  return {
    statistics: { ...thresholds, sets, thresholdEffect: thresholdEffect(main, thresholds), links, mimoReasons: [] },
    findings: check(sources, thresholds),
  };
}
