import { messageOf } from '../../input/errors.js';
import type { Settings, ValuesOf } from '../../input/setting.js';
import { parseAddress } from './address.js';
import { DIALECTS, type DialectName } from './dialects.js';

const MM = { type: 'quantity', unit: 'mm' } as const;

const DIALECT_NAMES = Object.keys(DIALECTS) as DialectName[];

const CONNECTION = {
  timeout: {
    type: 'quantity',
    unit: 's',
    min: 0.01,
    max: 3600,
    default: '10 s',
    summary: 'How long it may be silent, beyond the time of a sweep or a move.',
  },
  driver: { type: 'file', optional: true, summary: 'A module with a driver of your own.' },
  options: { type: 'map', of: { type: 'text' }, optional: true, summary: 'The options that your driver declares.' },
} as const satisfies Settings;

const ANALYSER_KEYS = {
  address: {
    type: 'text',
    optional: true,
    summary: 'Its raw socket, as tcp://HOST:PORT. Only `--dry-run` and a driver of your own do without.',
  },
  start: { type: 'quantity', unit: 'Hz', positive: true, summary: 'The first frequency.' },
  stop: { type: 'quantity', unit: 'Hz', positive: true, summary: 'The last frequency.' },
  points: { type: 'number', integer: true, min: 2, max: 200_001, summary: 'The frequencies in a sweep.' },
  bandwidth: {
    type: 'quantity',
    unit: 'Hz',
    min: 1,
    optional: true,
    summary: 'The IF bandwidth. By default it is left as it is.',
  },
  power: {
    type: 'quantity',
    unit: 'dBm',
    optional: true,
    summary: "The source's power. By default it is left as it is.",
  },
  averages: { type: 'number', integer: true, min: 1, max: 1000, default: 1, summary: 'The sweeps to average.' },
  dialect: {
    type: 'choice',
    of: DIALECT_NAMES,
    optional: true,
    summary: 'Whose commands it takes. By default, as its reply to `*IDN?` shows.',
  },
  ...CONNECTION,
} as const satisfies Settings;

const SCANNER_KEYS = {
  address: {
    type: 'text',
    optional: true,
    summary: 'A serial port, such as COM3 or /dev/ttyUSB0, or tcp://HOST:PORT.',
  },
  centre: { type: 'list', of: MM, length: 2, summary: "The machine coordinates, X and Y, of the grid's centre." },
  travel: {
    type: 'list',
    of: MM,
    length: 2,
    summary: 'How far X and Y may go from machine zero. Negative where the coordinates are, as after homing.',
  },
  speed: { type: 'quantity', unit: 'mm/s', min: 0.01, max: 10_000, default: '10 mm/s', summary: 'Of every move.' },
  settle: {
    type: 'quantity',
    unit: 's',
    min: 0,
    max: 3600,
    default: '0.3 s',
    summary: 'The rest between a move and its sweep.',
  },
  home: { type: 'boolean', default: false, summary: 'Run the homing cycle first.' },
  baud: { type: 'number', integer: true, min: 50, default: 115_200, summary: 'Of a serial port.' },
  ...CONNECTION,
} as const satisfies Settings;

/** The keys of `instruments` in campaign.yaml. */
export const INSTRUMENT_KEYS = {
  analyser: { type: 'group', keys: ANALYSER_KEYS, summary: 'The network analyser.' },
  scanner: {
    type: 'group',
    keys: SCANNER_KEYS,
    optional: true,
    summary: 'A GRBL scanner. Without one, you are asked to move the antenna.',
  },
} as const satisfies Settings;

export type Instruments = ValuesOf<typeof INSTRUMENT_KEYS>;
export type ScannerSettings = NonNullable<Instruments['scanner']>;

/** What is wrong with `instruments` where its keys are each in order. */
export function instrumentFaults(instruments: Instruments): { path: string[]; message: string }[] {
  const { start, stop } = instruments.analyser;
  const faults = stop > start ? [] : [{ path: ['analyser', 'stop'], cause: 'stop must be above start.' }];
  for (const kind of ['analyser', 'scanner'] as const) {
    const { address, driver, options } = instruments[kind] ?? {};
    if (driver !== undefined) continue;
    if (options) faults.push({ path: [kind, 'options'], cause: 'only a driver of your own has options. Remove them.' });
    try {
      if (address !== undefined) parseAddress(address, kind);
    } catch (error) {
      faults.push({ path: [kind, 'address'], cause: messageOf(error) });
    }
  }
  return faults.map(({ path, cause }) => ({
    path: ['instruments', ...path],
    message: `instruments.${path.join('.')}: ${cause}`,
  }));
}
