import type { Site } from '../coordinate-table.js';
import { SetupError } from '../../input/errors.js';
import type { Settings } from '../../input/setting.js';
import { someOf } from '../../input/some-of.js';
import { partsOfName } from '../../results/polarisation.js';
import type { Campaign } from './campaign.js';
import { readSites, type Coordinates } from './coordinates.js';
import { Files } from './files.js';
import { byName } from './names.js';
import { namesTransmitters } from './pattern.js';

/** The keys of `transmitters` in campaign.yaml. */
export const TRANSMITTER_KEYS = {
  file: { type: 'file', summary: 'A table headed `transmitter,x (m),y (m),z (m)`.' },
} as const satisfies Settings;

async function sitesIn(files: Files, { transmitters }: Campaign['settings']): Promise<Site[]> {
  return transmitters ? readSites(files, transmitters.file, 'transmitter') : [];
}

/** Where a transmitter stands, if that is known. If the sweeps' paths name none, the table's only row is taken. */
export async function knownSite(files: Files, settings: Campaign['settings'], name: string): Promise<Site | undefined> {
  const sites = await sitesIn(files, settings);
  const isUnnamed = settings.sweeps !== undefined && !namesTransmitters(settings.sweeps.files);
  const found = isUnnamed && sites.length === 1 ? [sites] : [name, partsOfName(name).station].map(byName(sites));
  return found.find(({ length }) => length === 1)?.[0];
}

/** The same, where it must be known. */
export async function transmitterSite(files: Files, settings: Campaign['settings'], name: string): Promise<Site> {
  const found = await knownSite(files, settings, name);
  if (found) return found;
  const file = settings.transmitters?.file;
  const listed = someOf((await sitesIn(files, settings)).map((site) => site.name));
  const message = `${name} has no coordinates; the table lists ${listed}. Give it one row, under the name that its files have.`;
  throw new SetupError([{ file, message }]);
}

/** The transmitters that a campaign's tables list, in their order. */
export async function listedTransmitters(
  { root, settings }: Campaign,
  coordinates?: Coordinates,
): Promise<(Pick<Site, 'name'> & Partial<Site>)[]> {
  if (settings.transmitters) return readSites(new Files(root), settings.transmitters.file, 'transmitter');
  return coordinates?.transmitters.map((name) => ({ name })) ?? [];
}
