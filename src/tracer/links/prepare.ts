import type { Campaign } from '../../data/campaign/campaign.js';
import { loadCoordinates, readSites } from '../../data/campaign/coordinates.js';
import { Files } from '../../data/campaign/files.js';
import { listCampaign } from '../../data/campaign/listing.js';
import type { LoadedCampaign } from '../../data/campaign/load.js';
import { openRoom } from './open-room.js';
import { Transmitter } from '../../data/campaign/transmitter.js';
import { centreHzOf, type Tones } from '../../dsp/tones.js';
import { SetupError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { middleOfBandHz, NO_CARRIER, roomOf } from './survey.js';

/** The middle of the band in which a stage works, or else of the measured one. */
async function usualCarrierHz(loaded: LoadedCampaign, band: Tones | undefined, files: Files): Promise<number> {
  const { settings } = loaded.campaign;
  if (band) return centreHzOf(band);
  for (const listing of settings.sweeps ? listCampaign(loaded).listings : []) {
    const carrierHz = await middleOfBandHz(new Transmitter(settings, listing, files));
    if (carrierHz !== undefined) return carrierHz;
  }
  throw new SetupError([{ ...loaded.placeOf(['room']), message: NO_CARRIER }]);
}

/** Each transmitter of the table, with the number of its positions. */
async function plannedLinks({ settings }: Campaign, files: Files): Promise<{ name: string; planned: number }[]> {
  const coordinates = await loadCoordinates(files, settings.positions ?? {});
  const sites = settings.transmitters ? await readSites(files, settings.transmitters.file, 'transmitter') : [];
  const links = sites.map(({ name }) => ({ name, planned: coordinates.sitesOf(name).length }));
  const lonely = links.filter(({ planned }) => planned === 0).map(({ name }) => name);
  if (lonely.length === 0) return links;
  const message = `it has no positions for ${someOf(lonely)}. Add some, or take them out of ${settings.transmitters?.file}.`;
  throw new SetupError([{ file: settings.positions?.file, message }]);
}

/**
 * The campaign as a pipeline that traces sees it. The plan is read here, so that its faults come before any work. A
 * pipeline that reads no sweeps gets every position of the table, measured or not.
 */
export async function prepareTracing(
  given: LoadedCampaign,
  { needs, band }: { needs: ReadonlySet<string>; band: (files: Files) => Promise<Tones | undefined> },
): Promise<LoadedCampaign> {
  const { campaign, placeOf } = given;
  const room = roomOf(campaign.settings);
  for (const key of ['transmitters', 'positions'] as const) {
    if (campaign.settings[key]) continue;
    const message = `To trace the room, the ${key} need coordinates. Add "${key}:", and under it "file: ${key}.csv".`;
    throw new SetupError([{ ...placeOf(['room']), message }]);
  }
  const files = new Files(campaign.root);
  const planFiles = [...(await openRoom(files, room.file)).digests.keys()];

  const settings = { ...campaign.settings, ...(!needs.has('rays') && { rays: undefined }) };
  const loaded = { ...given, campaign: { ...campaign, settings }, planFiles };
  if (needs.has('sweeps')) return loaded;
  settings.room = { ...room, carrier: room.carrier ?? (await usualCarrierHz(loaded, await band(files), files)) };
  // A grid's positions have no names but those of their sweeps.
  if (settings.rays || (settings.sweeps && settings.positions?.grid)) return loaded;
  settings.sweeps = undefined;
  return { ...loaded, planned: await plannedLinks(loaded.campaign, files) };
}
