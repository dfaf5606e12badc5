import { group } from 'd3-array';
import type { SpotLink } from '../../channel/statistics/records.js';
import { byName } from '../../data/campaign/names.js';
import { knownSite } from '../../data/campaign/transmitter-sites.js';
import type { LinkFacts, LinkRow } from '../../data/link-table.js';
import { SPOT_M, spotsOf } from '../../dsp/geometry/spots.js';
import { centroid, distance, type Vector } from '../../dsp/vector.js';
import { setupFaultIn } from '../../input/errors.js';
import { partsOfName } from '../../results/polarisation.js';
import { defineStage, type Context } from '../define.js';
import { statistics } from './load.js';

/** What the links' table says of each of the transmitter's positions. A row for the position goes before one for all. */
async function factsOf({ campaign, transmitter }: Context): Promise<(position: string) => LinkFacts> {
  const file = campaign.settings.links?.file;
  if (file === undefined) return () => ({ groups: {} });
  const { readLinkTable } = await import('../../data/link-table.js');
  const all = await transmitter.files.use(file, readLinkTable).catch(setupFaultIn(file));
  const named = (rows: LinkRow[], key: 'transmitter' | 'position'): ((name: string) => LinkRow[]) => {
    return byName(rows.map((row) => ({ ...row, name: row[key] ?? '' })));
  };
  const stationOf = (name: string): string => (campaign.settings.only ? partsOfName(name).station : name);
  const rowsAt = named(
    ['', stationOf(transmitter.name), transmitter.name].flatMap(named(all, 'transmitter')),
    'position',
  );
  return (position) =>
    ['', position].flatMap(rowsAt).reduce<LinkFacts>(
      (facts, { sight = facts.sight, distanceM = facts.distanceM, groups }) => ({
        sight,
        distanceM,
        groups: { ...facts.groups, ...groups },
      }),
      { groups: {} },
    );
}

/** An array is one link, though its corners be farther from each other. */
function areNearTheirMiddle(positions: readonly { at: Vector }[], reachM: number): boolean {
  const middle = centroid(positions.map(({ at }) => at));
  return positions.every(({ at }) => distance(at, middle) <= reachM);
}

export const measureLinks = defineStage({
  name: 'measure-links',
  summary: "Sorts a transmitter's positions into links, and measures the path loss, the profile and K of each.",
  description:
    'A link is a transmitter and a spot: all its positions, unless their coordinates are far apart, or the table under ' +
    '`links:` in campaign.yaml tells them apart. See [Statistics](statistics.md).',
  inputs: {
    tail: { type: 'tail' },
    sample: { type: 'position-sample' },
    traced: { type: 'kept-traced', optional: true },
    bands: { type: 'sub-bands', optional: true },
  },
  output: 'transmitter-links',
  options: {
    spot: {
      type: 'quantity',
      unit: 'm',
      min: 0,
      default: `${SPOT_M} m`,
      summary: 'How far the positions of one link may reach.',
    },
  },

  async map({ tail, sample, traced, bands = [] }, { spot: reachM }, context) {
    const { campaign, transmitter } = context;
    const { estimateOfSpot, measureLink } = await statistics();
    const factsAt = await factsOf(context);
    const sites = new Map((await transmitter.positions()).map(({ name, site }) => [name, site?.at]));
    const positions = sample.names.map((name, p) => ({
      name,
      at: sites.get(name),
      sweep: sample.sweeps[p],
      given: factsAt(name),
    }));
    const arePlaced = (some: typeof positions): some is ((typeof positions)[0] & { at: Vector })[] =>
      some.every(({ at }) => at);
    const spots = [...group(positions, ({ given }) => JSON.stringify(given)).values()].flatMap(
      (alike): (typeof positions)[] =>
        arePlaced(alike) && !areNearTheirMiddle(alike, reachM) ? spotsOf(alike, reachM) : [alike],
    );
    const behindWalls = new Set(traced?.behindWalls);
    const isOne = spots.length === 1;
    const links = spots.map((spot): SpotLink => {
      const sweeps = spot.map(({ sweep }) => sweep);
      return {
        ...measureLink(isOne ? tail : estimateOfSpot(tail, sample, sweeps), sweeps, bands.length),
        spot: isOne ? undefined : spot[0].name,
        atM: arePlaced(spot) ? centroid(spot.map(({ at }) => at)) : undefined,
        isBehindWall: 2 * spot.filter(({ name }) => behindWalls.has(name)).length > spot.length,
        given: spot[0].given,
      };
    });
    return {
      name: transmitter.name,
      polarisation: campaign.settings.only?.polarisation,
      fromM: (await knownSite(transmitter.files, campaign.settings, transmitter.name))?.at,
      tones: tail.profiles.curves.tones,
      positions: positions.map(({ name, at }) => ({ name, at })),
      isWhole: sample.isWhole,
      hasRays: sample.firstRayNs !== undefined,
      links,
    };
  },
});
