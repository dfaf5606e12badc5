import type { Setting, Settings, ValuesOf } from '../../input/setting.js';
import type { Campaign } from '../campaign/campaign.js';

export const PATTERN_NAMES = ['isotropic', 'short-dipole', 'half-wave-dipole', 'tr38901'] as const;

const GAINS = [{ type: 'quantity', unit: 'dBi' }, { type: 'file' }] as const satisfies Setting[];
const ANGLE = { type: 'quantity', unit: 'deg', min: -360, max: 360, optional: true } as const;

const KEYS = {
  pattern: {
    type: 'either',
    of: [
      { type: 'choice', of: PATTERN_NAMES },
      { type: 'file' },
      {
        type: 'group',
        keys: {
          beamwidth: {
            type: 'quantity',
            unit: 'deg',
            min: 2,
            max: 180,
            summary: 'Between the half-power points of a round beam.',
          },
        },
      },
    ],
    default: 'isotropic',
    summary: 'A built-in pattern, a beam, or a file. Built-in dipoles lie along z, and beams point along x.',
  },
  gain: {
    type: 'either',
    of: GAINS,
    optional: true,
    summary: "The peak gain, or a table of it. By default the pattern's own.",
  },
  azimuth: { ...ANGLE, summary: "Where the pattern's x axis points, from the room's x towards y." },
  elevation: { ...ANGLE, summary: 'How far that axis points above the horizon.' },
  roll: { ...ANGLE, summary: 'How far the pattern is turned about that axis, from its y towards its z.' },
} as const satisfies Settings;

/** One end of `antennas` in campaign.yaml. */
export const ANTENNA_SETTING = {
  type: 'either',
  of: [...GAINS, { type: 'group', keys: KEYS }],
  optional: true,
  summary:
    'One gain, such as 2.1 dBi, a table of gain over frequency, or a pattern with these keys. Without it, 0 dBi.',
} as const satisfies Setting;

export type AntennaKeys = ValuesOf<typeof KEYS>;
export type AntennaSetting = number | string | AntennaKeys | undefined;

/** A gain alone is that of an isotropic pattern. */
export function keysOf(given: AntennaSetting): AntennaKeys {
  return typeof given === 'object' ? given : { pattern: 'isotropic', gain: given };
}

export function patternFileOf({ pattern }: AntennaKeys): string | undefined {
  return typeof pattern === 'string' && !PATTERN_NAMES.some((name) => name === pattern) ? pattern : undefined;
}

/** Whether the directions of a ray matter to either antenna. */
export function hasPatterns(antennas: { transmit?: AntennaSetting; receive?: AntennaSetting } = {}): boolean {
  return [antennas.transmit, antennas.receive].some((given) => keysOf(given).pattern !== 'isotropic');
}

/** Whether the rays of another tracer have yet to be given the patterns. */
export function raysTakePatterns({ antennas, rays }: Campaign['settings']): boolean {
  return hasPatterns(antennas) && rays?.antennas !== 'included';
}
