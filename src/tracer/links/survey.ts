import type { Campaign } from '../../data/campaign/campaign.js';
import { loadCoordinates } from '../../data/campaign/coordinates.js';
import { openRoom, type OpenRoom } from './open-room.js';
import type { Transmitter } from '../../data/campaign/transmitter.js';
import { transmitterSite } from '../../data/campaign/transmitter-sites.js';
import { centreHzOf } from '../../dsp/tones.js';
import { distance } from '../../dsp/vector.js';
import type { Site } from '../../data/coordinate-table.js';
import { SetupError } from '../../input/errors.js';
import type { PlacedAntenna } from './findings.js';
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import type { TraceSettings } from '../group-trace.js';
import { TRACE_LIMITS } from '../../data/rooms/limits.js';
import { oversizedSearch } from '../search-size.js';

type Settings = Campaign['settings'];

/** All that tracing one transmitter starts from. */
export interface TraceSetup extends OpenRoom {
  file: string;
  from: PlacedAntenna;
  /** In the order of the transmitter's positions. */
  positions: PlacedAntenna[];
  /** Undefined if no sweep could be read, so that there is no band. */
  settings?: TraceSettings;
}

export const NO_CARRIER =
  'Nothing says at which frequency to trace. Add it to campaign.yaml under room, like "carrier: 3.5 GHz".';

export function roomOf({ room }: Settings): NonNullable<Settings['room']> & { file: string } {
  if (room?.file !== undefined) return { ...room, file: room.file };
  throw new SetupError(
    'There is no floor plan to trace. Add "room:" to campaign.yaml, and under it "file: room.yaml".',
  );
}

export function traceSettingsOf(settings: Settings, carrierHz: number): TraceSettings {
  const { reflections, transmissions, diffractions, polarisation, dynamicRange } = roomOf(settings);
  const antennas = typeof polarisation === 'string' ? { transmit: polarisation, receive: polarisation } : polarisation;
  return { reflections, transmissions, diffractions, carrierHz, dynamicRangeDb: dynamicRange, ...antennas };
}

/** Undefined if no sweep can be read. */
export async function middleOfBandHz(transmitter: Transmitter): Promise<number | undefined> {
  const tones = await transmitter.tones();
  // Impulse responses of unknown band start at 0 Hz.
  if (tones?.startHz === 0) throw new SetupError(NO_CARRIER);
  return tones && centreHzOf(tones);
}

function placed(name: string, { at, line }: Site, file = 'positions.grid'): PlacedAntenna {
  return { name, at, source: line === undefined ? file : `${file}:${line}` };
}

export async function setupOf({ settings }: Campaign, transmitter: Transmitter): Promise<TraceSetup> {
  const { name, files } = transmitter;
  const { file, carrier } = roomOf(settings);
  const room = await openRoom(files, file);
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
  const carrierHz = carrier ?? (await middleOfBandHz(transmitter));
  return {
    ...room,
    file,
    from,
    positions,
    settings: carrierHz === undefined ? undefined : traceSettingsOf(settings, carrierHz),
  };
}

/** Throws, within a moment, if the search would take too long. */
export function refuseIfTooLarge({ scene, file, from }: TraceSetup, settings: TraceSettings): void {
  const oversized = oversizedSearch(scene, from.at, settings);
  if (!oversized) return;
  const millions = (beams: number): string => `${Number((beams / 1e6).toPrecision(2))} million`;
  throw new SetupError(
    `${file}: with ${settings.reflections} reflections, ${from.name} needs about ${millions(oversized.beams)} beams, and ` +
      `the limit is ${millions(TRACE_LIMITS.beams)}. Set "reflections: ${oversized.mostReflections}" under room in ` +
      'campaign.yaml, allow fewer transmissions, or leave small things out of the plan.',
  );
}
