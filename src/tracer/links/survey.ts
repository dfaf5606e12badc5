import type { Campaign } from '../../data/campaign/campaign.js';
import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { openRoom, type OpenRoom } from './open-room.js';
import type { Transmitter } from '../../data/campaign/transmitter.js';
import { transmitterSite } from '../../data/campaign/transmitter-sites.js';
import { openAntennas, type CampaignAntenna } from '../../data/antennas/open.js';
import { bandOf } from '../../data/campaign/band.js';
import type { Band } from '../../dsp/band-factors.js';
import { distance } from '../../dsp/vector.js';
import type { Site } from '../../data/coordinate-table.js';
import { SetupError } from '../../input/errors.js';
import type { PlacedAntenna } from './findings.js';
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import type { SearchSettings } from '../search/settings.js';
import { TRACE_LIMITS } from '../../data/rooms/limits.js';
import { oversizedSearch } from '../search/search-size.js';

type Settings = Campaign['settings'];

/** All that tracing one transmitter starts from. */
export interface TraceSetup extends OpenRoom {
  file: string;
  from: PlacedAntenna;
  /** In the order of the transmitter's positions. */
  positions: PlacedAntenna[];
  antennas: Record<'transmit' | 'receive', CampaignAntenna>;
  band?: Band;
  /** Undefined if no sweep could be read, so that there is no band. */
  settings?: SearchSettings;
}

export const NO_CARRIER =
  'Nothing says at which frequency to trace. Add it to campaign.yaml under room, like "carrier: 3.5 GHz".';

export function roomOf({ room }: Settings): NonNullable<Settings['room']> & { file: string } {
  if (room?.file !== undefined) return { ...room, file: room.file };
  throw new SetupError(
    'There is no floor plan to trace. Add "room:" to campaign.yaml, and under it "file: room.yaml".',
  );
}

export function traceSettingsOf(settings: Settings, carrierHz: number): SearchSettings {
  const { reflections, transmissions, diffractions, edgeReflections, details, dynamicRange } = roomOf(settings);
  return {
    reflections,
    transmissions,
    diffractions,
    edgeReflections,
    details,
    carrierHz,
    dynamicRangeDb: dynamicRange,
  };
}

function placed(name: string, { at, line, orientation, doubt }: Site, file = 'positions.grid'): PlacedAntenna {
  return { name, at, orientation, doubt, file, source: line === undefined ? file : `${file}:${line}` };
}

export async function setupOf(
  { settings }: Campaign,
  transmitter: Transmitter,
  signal?: AbortSignal,
): Promise<TraceSetup> {
  const { name, files } = transmitter;
  const { file, carrier } = roomOf(settings);
  const room = await openRoom(files, file);
  await room.prepare(signal);
  const from = placed(name, await transmitterSite(files, settings, name), settings.transmitters?.file);
  const all = await transmitter.positions();
  if (all.some(({ site }) => !site)) {
    const names = all.map((position) => position.name);
    (await loadCoordinates(files, settings.positions ?? {})).locate(name, names);
  }
  const positions = all.flatMap(({ name, site }) => (site ? placed(name, site, settings.positions?.file) : []));
  const onTop = positions.find(({ at }) => distance(at, from.at) < PLAN_TOLERANCE_M);
  if (onTop) {
    throw new SetupError(
      `${onTop.source}: ${onTop.name} is where ${name} stands (${from.source}). Correct one of them.`,
    );
  }
  const band = await bandOf(settings, transmitter);
  const carrierHz = carrier ?? (band && (band.startHz + band.stopHz) / 2);
  if (carrierHz === undefined && (await transmitter.tones())) throw new SetupError(NO_CARRIER);
  return {
    ...room,
    file,
    from,
    positions,
    antennas: await openAntennas(files, settings),
    band,
    settings: carrierHz === undefined ? undefined : traceSettingsOf(settings, carrierHz),
  };
}

/** Throws, within a moment, if the search would take too long. */
export function* refuseIfTooLarge(
  { scene, file, from, positions }: TraceSetup,
  settings: SearchSettings,
): Generator<void> {
  const oversized = yield* oversizedSearch(
    scene,
    [from, ...positions].map(({ at }) => at),
    settings,
  );
  if (!oversized) return;
  const millions = (beams: number): string => `${Number((beams / 1e6).toPrecision(2))} million`;
  throw new SetupError(
    `${file}: with ${settings.reflections} reflections, ${from.name} needs about ${millions(oversized.beams)} beams, and ` +
      `the limit is ${millions(TRACE_LIMITS.beams)}. Set "reflections: ${oversized.mostReflections}" under room in ` +
      'campaign.yaml, allow fewer transmissions, or leave small things out of the plan.',
  );
}
