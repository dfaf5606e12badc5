import type { Campaign } from '../../data/campaign/campaign.js';
import { openAntennas } from '../../data/antennas/open.js';
import { bandOf } from '../../data/campaign/band.js';
import { loadCoordinates, readSites } from '../../data/campaign/coordinates.js';
import { Files } from '../../data/campaign/files.js';
import { listCampaign } from '../../data/campaign/listing.js';
import type { LoadedCampaign } from '../../data/campaign/load.js';
import { openRoom } from './open-room.js';
import { Transmitter } from '../../data/campaign/transmitter.js';
import { stopHzOf, type Tones } from '../../dsp/tones.js';
import { SetupError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { NO_CARRIER, roomOf } from './survey.js';

/** The band in which a stage works, or else the stated or the measured one. */
async function usualBand(
  loaded: LoadedCampaign,
  tones: Tones | undefined,
  files: Files,
): Promise<{ start: number; stop: number } | undefined> {
  const { settings } = loaded.campaign;
  if (tones) return { start: tones.startHz, stop: stopHzOf(tones) };
  for (const listing of settings.sweeps ? listCampaign(loaded).listings : []) {
    const band = await bandOf(settings, new Transmitter(settings, listing, files));
    if (band) return { start: band.startHz, stop: band.stopHz };
  }
  return settings.room?.band;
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
 * The campaign as a pipeline that traces sees it. The plan and the patterns are read here, so that their faults come before any work. A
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
  await openAntennas(files, campaign.settings);

  const settings = { ...campaign.settings, ...(!needs.has('rays') && { rays: undefined }) };
  const loaded = { ...given, campaign: { ...campaign, settings }, planFiles };
  if (needs.has('sweeps')) return loaded;
  settings.room = { ...room, band: await usualBand(loaded, await band(files), files) };
  if (!settings.room.band && room.carrier === undefined)
    throw new SetupError([{ ...placeOf(['room']), message: NO_CARRIER }]);
  // A grid's positions have no names but those of their sweeps.
  if (settings.rays || (settings.sweeps && settings.positions?.grid)) return loaded;
  settings.sweeps = undefined;
  return { ...loaded, planned: await plannedLinks(loaded.campaign, files) };
}
