import { group as groupBy } from 'd3-array';
import type { Vector } from '../../dsp/vector.js';
import { readCoordinateTable, type Site } from '../coordinate-table.js';
import { SetupError, setupFaultIn } from '../../input/errors.js';
import type { Settings, ValuesOf } from '../../input/setting.js';
import { someOf } from '../../input/some-of.js';
import { partsOfName } from '../../results/polarisation.js';
import type { DataFile } from '../data-file.js';
import { digestOf, Files } from './files.js';
import { byName, endingNumbers } from './names.js';
import { GRID_KEYS, gridFault, gridSites } from './regular-grid.js';

/** The keys of `positions` in campaign.yaml. */
export const POSITION_KEYS = {
  file: {
    type: 'file',
    optional: true,
    summary: 'A table headed `position,x (m),y (m),z (m)`, with a `transmitter` column if each has its own positions.',
  },
  grid: { type: 'group', keys: GRID_KEYS, optional: true, summary: 'A regular grid, in place of a table.' },
} as const satisfies Settings;

/** What is wrong with `positions` where its keys are each in order. */
export function positionsFault({ file, grid }: ValuesOf<typeof POSITION_KEYS>): string | undefined {
  if (!file === !grid)
    return `positions takes either "file: positions.csv" or "grid:", and has ${file ? 'both. Remove' : 'neither. Add'} one.`;
  const fault = grid && gridFault(grid);
  return fault && `positions.grid: ${fault}`;
}

/** Where the positions of a campaign are. */
export interface Coordinates {
  /** Those that have positions of their own. */
  transmitters: string[];
  /** All that are planned for a transmitter, measured or not. */
  sitesOf(transmitter: string): Site[];
  /** The site of each of a transmitter's positions, given all their names in order; undefined where one has none. */
  match(transmitter: string, names: readonly string[]): (Site | undefined)[];
  /** Which of them have none, with the cure; undefined if all have one. */
  whyUnplaced(transmitter: string, names: readonly string[]): string | undefined;
  /** Their places. It throws a SetupError if any has none. */
  locate(transmitter: string, names: readonly string[]): Vector[];
}

/** Every transmitter reads the same tables, which may be long. */
const latest = new Map<string, { digest: string; sites: Site[] }>();

export function readSites(files: Files, path: string, subject: 'position' | 'transmitter'): Promise<Site[]> {
  const read = (file: DataFile): Site[] => {
    const [digest, known] = [digestOf(file.bytes), latest.get(subject)];
    const sites = known?.digest === digest ? known.sites : readCoordinateTable(file, subject);
    latest.set(subject, { digest, sites });
    return sites;
  };
  return files.use(path, read).catch(setupFaultIn(path));
}

/** By name. If no name is in the table, such as those of a matrix's rows, then by the numbers that end the names. */
function inTable(sites: readonly Site[], names: readonly string[]): (Site | undefined)[] {
  const named = names.map(byName(sites)).map((found) => (found.length === 1 ? found[0] : undefined));
  const [own, theirs] = [names, sites.map(({ name }) => name)].map(endingNumbers);
  if (named.some(Boolean) || !own || !theirs) return named;
  const numbered = new Map(theirs.map((number, i) => [number, sites[i]]));
  return own.map((number) => numbered.get(number));
}

/** In order. With some missing, only the numbers that end their names can tell which. */
function inGrid(sites: readonly Site[], names: readonly string[]): (Site | undefined)[] {
  if (names.length === sites.length) return [...sites];
  const numbers = endingNumbers(names);
  const first = numbers?.includes(0) ? 0 : 1;
  return names.map((_, i) => numbers && sites.at(numbers[i] - first));
}

export async function loadCoordinates(
  files: Files,
  { file, grid }: ValuesOf<typeof POSITION_KEYS>,
): Promise<Coordinates> {
  const sites = grid ? gridSites(grid) : file === undefined ? [] : await readSites(files, file, 'position');
  const groups = [...groupBy(sites, ({ transmitter }) => transmitter ?? '')].map(([name, own]) => ({ name, own }));
  const groupsOf = byName(groups);
  const sitesOf = (transmitter: string): Site[] =>
    sites.at(0)?.transmitter === undefined
      ? sites
      : ([transmitter, partsOfName(transmitter).station].flatMap(groupsOf).at(0)?.own ?? []);
  const match: Coordinates['match'] = (transmitter, names) => (grid ? inGrid : inTable)(sitesOf(transmitter), names);

  const whyUnplaced: Coordinates['whyUnplaced'] = (transmitter, names) => {
    const found = match(transmitter, names);
    const unplaced = names.filter((_, i) => !found[i]);
    if (unplaced.length === 0) return undefined;
    const lacking = `${transmitter} has no coordinates for ${someOf(unplaced)}`;
    if (grid) {
      return (
        `positions.grid: ${lacking}: it has ${names.length} positions, and the grid ${sites.length}. Correct the ` +
        `grid's size, number the files from 1 to ${sites.length}, or give a table under positions.file.`
      );
    }
    const listed = sitesOf(transmitter).map(({ name }) => name);
    const has = listed.length > 0 ? someOf(listed) : `the transmitters ${someOf(groups.map(({ name }) => name))}`;
    return `${lacking}; the table lists ${has}. Give each position one row, under the name that its file has.`;
  };
  return {
    transmitters: groups.flatMap(({ name }) => name || []),
    sitesOf,
    match,
    whyUnplaced,
    locate(transmitter, names) {
      const message = whyUnplaced(transmitter, names);
      if (message) throw new SetupError([{ file, message }]);
      return match(transmitter, names).flatMap((site) => (site ? [site.at] : []));
    },
  };
}

/** For work outside any transmitter, such as drawing the grids. */
export async function coordinatesOf({
  root,
  settings,
}: {
  root: string;
  settings: { positions?: ValuesOf<typeof POSITION_KEYS> };
}): Promise<Coordinates | undefined> {
  return settings.positions && loadCoordinates(new Files(root), settings.positions);
}
