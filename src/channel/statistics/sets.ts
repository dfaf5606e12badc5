// Links are pooled only within one band and one polarisation.
import { group as groupBy } from 'd3-array';
import { describeHz } from '../../dsp/units.js';
import { isCoPolar, type CrossPolar } from '../../results/polarisation.js';
import {
  ALL_LINKS,
  isInBandOf,
  isInGroup,
  type Band,
  type Link,
  type LinkSet,
  type Sight,
  type Statistics,
} from '../../results/statistics.js';
import { pooledRatios } from '../polarisation/pooled-ratios.js';
import { clusterStatistics } from './cluster-statistics.js';
import { indoorOffice } from './indoor-office.js';
import { largeScaleStatistics } from './large-scale.js';
import { acrossBands, pathLossModels, withinBands } from './path-loss-models.js';

const centreHzOf = ({ startHz, stopHz }: Band): number => (startHz + stopHz) / 2;

/** That with most links first. */
function bandsOf(links: readonly Link[]): Band[] {
  const bands: Band[] = [];
  for (const { startHz, stopHz } of links.toSorted((a, b) => centreHzOf(a) - centreHzOf(b)))
    if (!bands.some((band) => isInBandOf(band, { startHz, stopHz }))) bands.push({ startHz, stopHz });
  const countIn = (band: Band): number => links.filter((link) => isInBandOf(band, link)).length;
  return bands.sort((a, b) => countIn(b) - countIn(a));
}

/** The ratios of the transmitters that have these links, if they are co-polar. */
function ratiosOf(links: readonly Link[], crossPolar: readonly CrossPolar[]): Statistics {
  const names = new Set(links.map(({ transmitter }) => transmitter));
  const own = crossPolar.flatMap((pair) => pair.links.filter(({ transmitter }) => names.has(transmitter)));
  if (crossPolar.length === 0) {
    const none = { reason: 'it needs a co-polar and a cross-polar measurement' };
    return { 'xprDb.mean': none, 'xprDb.sd': none, 'tailXprDb.mean': none };
  }
  if (own.length === 0) return {};
  const { tailDb, pathsDb } = pooledRatios(own);
  return { 'xprDb.mean': pathsDb.mean, 'xprDb.sd': pathsDb.sd, 'tailXprDb.mean': tailDb };
}

function summarise(links: Link[], ofAllBands: Link[] | undefined, crossPolar: readonly CrossPolar[]): Statistics {
  const { statistics, shadowingDb } = pathLossModels(links);
  const noPaths = links.some(({ paths }) => paths) ? undefined : links[0].noPathsReason;
  return {
    ...statistics,
    ...(ofAllBands ? acrossBands(ofAllBands) : links[0].bands && withinBands(links)),
    ...largeScaleStatistics(links, shadowingDb, noPaths),
    ...ratiosOf(links, crossPolar),
    ...clusterStatistics(links, noPaths),
  };
}

function setOf(
  links: Link[],
  ofAllBands: Link[] | undefined,
  crossPolar: readonly CrossPolar[],
  heading: Band & Pick<LinkSet, 'name' | 'polarisation' | 'group'>,
): LinkSet {
  const all = summarise(links, ofAllBands, crossPolar);
  const inSight = (some: Link[], wanted: Sight): Link[] => some.filter(({ sight }) => sight === wanted);
  const ofSight = (sight: Sight): Statistics | undefined => {
    const [own, others] = [inSight(links, sight), ofAllBands && inSight(ofAllBands, sight)];
    if (own.length === 0) return undefined;
    return own.length === links.length && others?.length === ofAllBands?.length
      ? all
      : summarise(own, others, crossPolar);
  };
  return {
    ...heading,
    links: { all: links.length, los: inSight(links, 'los').length, nlos: inSight(links, 'nlos').length },
    ...{ all, los: ofSight('los'), nlos: ofSight('nlos') },
    standard: heading.polarisation && !isCoPolar(heading.polarisation) ? undefined : indoorOffice(heading),
  };
}

/** A column that gives nearly every link a value of its own holds remarks, and no groups. */
function groupsOf(links: readonly Link[]): NonNullable<LinkSet['group']>[] {
  return [...new Set(links.flatMap(({ groups }) => Object.keys(groups)))].flatMap((column) => {
    const given = links.flatMap(({ groups }) => (Object.hasOwn(groups, column) ? groups[column] : []));
    const values = [...new Set(given)];
    return values.length < given.length ? values.map((value) => ({ column, value })) : [];
  });
}

/** Those of the first polarisation come first. */
export function setsOf(all: readonly Link[], crossPolar: readonly CrossPolar[]): LinkSet[] {
  return [...groupBy(all, ({ polarisation }) => polarisation)].flatMap(([polarisation, alike]) => {
    const bands = bandsOf(alike);
    return bands.flatMap((band) => {
      const inBand = (links: Link[]): Link[] => links.filter((link) => isInBandOf(band, link));
      return [undefined, ...groupsOf(inBand(alike))].map((group) => {
        const links = alike.filter((link) => isInGroup({ group }, link));
        const parts = [
          polarisation,
          bands.length > 1 && describeHz(centreHzOf(band)),
          group && `${group.column}: ${group.value}`,
        ];
        const name = parts.filter(Boolean).join(', ') || ALL_LINKS;
        return setOf(inBand(links), bands.length > 1 ? links : undefined, crossPolar, {
          name,
          ...band,
          polarisation,
          group,
        });
      });
    });
  });
}
