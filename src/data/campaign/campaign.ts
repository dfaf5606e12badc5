import { ANTENNA_SETTING, keysOf, patternFileOf } from '../antennas/keys.js';
import { INSTRUMENT_KEYS } from '../instruments/keys.js';
import { REFERENCE } from '../reference/keys.js';
import { RAY_SETTINGS } from '../rays/settings.js';
import { SWEEP_SETTINGS } from '../sweeps/settings.js';
import type { Setting, Settings, ValuesOf } from '../../input/setting.js';
import { CALIBRATION_KEYS, LEVEL_KEYS } from './calibration-keys.js';
import type { Polarisation } from '../../results/polarisation.js';
import { POSITION_KEYS } from './coordinates.js';
import { PARAMETER, type splitParameter } from './polarised.js';
import { ROOM_KEYS } from './room.js';
import { TRANSMITTER_KEYS } from './transmitter-sites.js';

const FILES = {
  type: 'text',
  summary:
    'Where the files are, from this file, with {transmitter}, {position}, {polarisation} and * for the parts that vary.',
} as const satisfies Setting;

/** What the user knows of the delays, which overrules the estimate. */
const DELAY_SETTINGS = {
  delays: {
    type: 'group',
    optional: true,
    summary: 'Trust only this part of each impulse response. The classic pipeline ignores it.',
    keys: {
      start: { type: 'quantity', unit: 'ns', optional: true, summary: 'The first delay to use, as measured.' },
      stop: { type: 'quantity', unit: 'ns', positive: true, optional: true, summary: 'The last delay to use.' },
    },
  },
  cableDelay: {
    type: 'quantity',
    unit: 'ns',
    optional: true,
    summary:
      'The delay in the sweeps that is not of the channel. By default it is estimated from the rays. The classic pipeline ignores it.',
  },
} as const satisfies Settings;

/** The keys of campaign.yaml. */
export const CAMPAIGN_KEYS = {
  sweeps: {
    type: 'group',
    keys: { files: FILES, ...SWEEP_SETTINGS, parameter: PARAMETER, reference: REFERENCE, ...DELAY_SETTINGS },
    optional: true,
    summary: 'The measurements. Only the enhance and trace pipelines do without them.',
  },
  rays: {
    type: 'group',
    keys: { files: FILES, ...RAY_SETTINGS },
    optional: true,
    summary: 'The paths that a ray tracer found for the same links.',
  },
  levels: {
    type: 'group',
    keys: LEVEL_KEYS,
    optional: true,
    summary: 'A survey of power alone, for calibrate: beside sweeps, or in their place.',
  },
  positions: {
    type: 'group',
    keys: POSITION_KEYS,
    optional: true,
    summary:
      'Where each position is: a table or a regular grid. The paths pipeline needs it, and enhance and the monitor use it.',
  },
  transmitters: {
    type: 'group',
    keys: TRANSMITTER_KEYS,
    optional: true,
    summary: 'Where each transmitter is. Tracing needs it.',
  },
  links: {
    type: 'group',
    keys: {
      file: {
        type: 'file',
        summary:
          'A table headed `transmitter,sight`, and perhaps `position` and `distance (m)`. Any other column is a grouping.',
      },
    },
    optional: true,
    summary: 'What is known of each link, for the statistics pipeline.',
  },
  room: {
    type: 'group',
    keys: ROOM_KEYS,
    optional: true,
    summary: 'The room: its floor plan, how to trace it, and its volume.',
  },
  antennas: {
    type: 'group',
    keys: { transmit: ANTENNA_SETTING, receive: ANTENNA_SETTING },
    optional: true,
    summary: 'The antennas: their peak gains are taken out of the sweeps, and the rays take their patterns.',
  },
  instruments: {
    type: 'group',
    keys: INSTRUMENT_KEYS,
    optional: true,
    summary: 'What `scatterflow measure` drives. No other command contacts them.',
  },
  calibration: { type: 'group', keys: CALIBRATION_KEYS, optional: true, summary: 'What calibrate may change.' },
} as const satisfies Settings;

type Written = ValuesOf<typeof CAMPAIGN_KEYS>;

/** Where the data is. Plain data, so that it can be sent to a thread or another machine. */
export interface Campaign {
  name: string;
  /** The absolute path of the folder that its paths start from. */
  root: string;
  settings: Omit<Written, 'sweeps'> & {
    sweeps?: Omit<NonNullable<Written['sweeps']>, 'parameter'> & ReturnType<typeof splitParameter>;
    /** Set for a transmitter that is one polarisation of several. */
    only?: { polarisation: Polarisation };
  };
  /** The plan that it named, where a stage has put another in its place. */
  unusedPlan?: string;
}

/** The files that every transmitter reads, other than a plan's drawings. */
export function sharedFilesOf({
  sweeps,
  antennas,
  positions,
  transmitters,
  room,
  levels,
  links,
}: Campaign['settings']): string[] {
  const ofAntennas = [antennas?.transmit, antennas?.receive]
    .map(keysOf)
    .flatMap((keys) => [keys.gain, patternFileOf(keys)]);
  const named = [
    ...ofAntennas,
    sweeps?.reference?.file,
    positions?.file,
    transmitters?.file,
    room?.file,
    levels?.file,
    links?.file,
  ];
  return named.filter((file) => typeof file === 'string');
}
