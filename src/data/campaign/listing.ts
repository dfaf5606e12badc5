import { group as groupBy } from 'd3-array';
import { posix, resolve } from 'node:path';
import { SetupError } from '../../input/errors.js';
import { isFolder } from '../../input/paths.js';
import { someOf } from '../../input/some-of.js';
import { POLARISATIONS, polarisationsIn, polarisedName, type Polarisation } from '../../results/polarisation.js';
import { sharedFilesOf } from './campaign.js';
import type { LoadedCampaign } from './load.js';
import { byName, sortNaturally } from './names.js';
import { matchPattern, namesPolarisations, namesTransmitters, type Match } from './pattern.js';
import { isPolarised, spelledIn } from './polarised.js';

export interface NamedFile {
  /** What {position} matched, or else the file's name without its extension. */
  name: string;
  file: string;
}

/** The files of one transmitter, in natural order. */
export interface Listing {
  name: string;
  sweeps: NamedFile[];
  rays: NamedFile[];
  /** How many positions it has, if they come from coordinates alone. */
  planned?: number;
  polarisation?: Polarisation;
  /** The campaign's rays are of other polarisations alone. */
  lacksRays?: boolean;
}

export const ONLY_TRANSMITTER = 'tx1';

function find({ campaign, placeOf }: LoadedCampaign, kind: 'sweeps' | 'rays', mayBeEmpty: boolean): Match[] {
  const pattern = campaign.settings[kind]?.files;
  if (pattern === undefined) return [];
  const { matches, deadEnd } = matchPattern(campaign.root, pattern);
  const tables = sharedFilesOf(campaign.settings);
  const data = matches.filter(({ file }) => !tables.includes(file));
  if (!mayBeEmpty && data.length > 0 && data.every(({ file }) => isFolder(resolve(campaign.root, file)))) {
    const example = posix.join(pattern.replaceAll('\\', '/'), kind === 'sweeps' ? '*.s2p' : '*.txt');
    const message = `${kind}.files: "${pattern}" matches only folders. Name the files in them, such as "${example}".`;
    throw new SetupError([{ ...placeOf([kind, 'files']), message }]);
  }
  if (data.length > 0 || mayBeEmpty) return data;
  const bare = deadEnd && !isFolder(resolve(campaign.root, deadEnd.folder)) ? 'is no folder here' : 'is empty';
  const holds = deadEnd?.names.length ? `holds ${someOf(deadEnd.names)}` : bare;
  const seen = deadEnd ? ` Nothing in "${deadEnd.folder}" fits "${deadEnd.wanted}"; it ${holds}.` : '';
  const message = `${kind}.files: no file matches "${pattern}" in ${campaign.root}.${seen} Correct the pattern.`;
  throw new SetupError([{ ...placeOf([kind, 'files']), message }]);
}

function byTransmitter(matches: Match[]): { name: string; files: NamedFile[] }[] {
  const groups = groupBy(matches, ({ transmitter }) => transmitter ?? ONLY_TRANSMITTER);
  const named = ({ file, position }: Match): NamedFile => ({ name: position ?? posix.parse(file).name, file });
  return sortNaturally([...groups], ([name]) => name).map(([name, group]) => ({
    name,
    files: sortNaturally(
      group.map(named),
      (each) => each.name,
      (each) => each.file,
    ),
  }));
}

/** The files that a campaign's patterns match, unsorted: enough to tell whether its listing has changed. */
export function matchedFiles(loaded: LoadedCampaign): string[] {
  return [...find(loaded, 'sweeps', true), ...find(loaded, 'rays', true)].map(({ file }) => file);
}

/** Finds a campaign's files and sorts them into transmitters. While a folder is being filled, it `mayBeEmpty`. */
export function listCampaign(loaded: LoadedCampaign, mayBeEmpty = false): { listings: Listing[]; warnings: string[] } {
  const { listings, warnings } = listFiles(loaded, mayBeEmpty);
  return {
    listings: [...listings, ...(loaded.planned ?? []).map((each) => ({ ...each, sweeps: [], rays: [] }))],
    warnings,
  };
}

function listFiles(loaded: LoadedCampaign, mayBeEmpty: boolean): ReturnType<typeof listCampaign> {
  const {
    settings,
    settings: { sweeps, rays },
  } = loaded.campaign;
  const [measured, traced] = [find(loaded, 'sweeps', mayBeEmpty), find(loaded, 'rays', mayBeEmpty)];
  if (!isPolarised(settings)) return paired(loaded, measured, traced);

  const spelled = (matches: Match[], wanted: Polarisation): Match[] =>
    matches.filter(({ polarisation = '' }) => polarisationsIn(polarisation).includes(wanted));
  const sweepsOf = (wanted: Polarisation): Match[] => {
    if (sweeps?.parameters && !sweeps.parameters[wanted]) return [];
    if (namesPolarisations(sweeps?.files ?? '')) return spelled(measured, wanted);
    return sweeps?.parameters || wanted === (spelledIn(sweeps?.files) ?? POLARISATIONS[0]) ? measured : [];
  };
  const present = POLARISATIONS.filter((each) => (sweeps ? sweepsOf(each) : spelled(traced, each)).length > 0);
  const all = present.map((polarisation) => {
    // Rays that do not say are of the main polarisation.
    const unnamed = polarisation === (spelledIn(rays?.files) ?? present[0]) ? traced : [];
    const own = namesPolarisations(rays?.files ?? '') ? spelled(traced, polarisation) : unnamed;
    const lacksRays = traced.length > 0 && own.length === 0;
    const { listings, warnings } = paired(loaded, sweepsOf(polarisation), own);
    return {
      listings: listings.map((each) => ({
        ...each,
        name: polarisedName(each.name, polarisation),
        polarisation,
        lacksRays,
      })),
      warnings,
    };
  });
  return {
    listings: all.flatMap(({ listings }) => listings),
    warnings: [...new Set(all.flatMap(({ warnings }) => warnings))],
  };
}

function paired(loaded: LoadedCampaign, sweepFiles: Match[], rayFiles: Match[]): ReturnType<typeof listCampaign> {
  const { sweeps, rays } = loaded.campaign.settings;
  const [measured, traced] = [sweepFiles, rayFiles].map(byTransmitter);
  if (!sweeps) return { listings: traced.map(({ name, files }) => ({ name, sweeps: [], rays: files })), warnings: [] };

  const arePairedByName = namesTransmitters(sweeps.files) && namesTransmitters(rays?.files ?? '');
  if (rays && !arePairedByName && Math.max(measured.length, traced.length) > 1) {
    const kind = namesTransmitters(sweeps.files) ? 'rays' : 'sweeps';
    const message = `${kind}.files has no {transmitter}, but the campaign has several. Add it, so that rays and sweeps can be paired.`;
    throw new SetupError([{ ...loaded.placeOf([kind, 'files']), message }]);
  }
  const tracedOf = byName(traced);
  const unused = new Set(traced);
  const listings = measured.map(({ name, files }) => {
    const partners = arePairedByName ? tracedOf(name) : traced;
    partners.forEach((partner) => unused.delete(partner));
    return { name, sweeps: files, rays: partners.flatMap((partner) => partner.files) };
  });
  const lonely = [...unused].map(({ name }) => name);
  return { listings, warnings: lonely.length > 0 ? [`There are rays but no sweeps for ${someOf(lonely)}.`] : [] };
}

export function filesOf({ sweeps, rays }: Listing): string[] {
  return [...sweeps, ...rays].map(({ file }) => file);
}
