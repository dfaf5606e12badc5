import type { Settings, ValuesOf } from '../../input/setting.js';
import { SPLIT_BY } from '../text/split-by.js';

/** The keys under `rays:` in campaign.yaml that say how to read a file. */
export const RAY_SETTINGS = {
  carrier: {
    type: 'quantity',
    unit: 'Hz',
    positive: true,
    optional: true,
    summary:
      'The frequency at which the rays were traced. WinProp files state it, as do the .setup file of Wireless InSite, the paraCfgCurrent.txt of NIST Q-D and the params.json of DeepMIMO.',
  },
  transmitPower: {
    type: 'quantity',
    unit: 'dBm',
    optional: true,
    summary:
      'The power that the tracer transmitted, for files that hold received power or field strength. WinProp files state it, as does the .txrx file of Wireless InSite.',
  },
  columns: {
    type: 'list',
    of: { type: 'text' },
    optional: true,
    summary:
      'What the columns of a plain table hold, or the units of arrays, such as [delay (ns), power (dB), phase (deg)].',
  },
  splitBy: SPLIT_BY,
  phase: {
    type: 'choice',
    of: ['with-carrier', 'without-carrier', 'negated'],
    optional: true,
    summary:
      'What the phases hold: with-carrier includes -2 pi fc tau, as an analyser measures it (Sionna cir()); without-carrier leaves it out (Sionna paths.a and the DeepMIMO scenarios made from it, NYUSIM, usual NIST Q-D); negated includes +2 pi fc tau (MATLAB comm.Ray, NIST Q-D with enablePhaseOutput).',
  },
  antennas: {
    type: 'choice',
    of: ['isotropic', 'included'],
    optional: true,
    summary:
      'What the gains are between. Isotropic rays, the default, take the patterns under `antennas`; included ones hold them already.',
  },
  gains: {
    type: 'text',
    optional: true,
    summary:
      'The name of the array of complex path gains, or of their magnitudes or real parts, if it is not a usual one such as "a".',
  },
  delays: {
    type: 'text',
    optional: true,
    summary: 'The name of the array of path delays, if it is not a usual one such as "tau".',
  },
  axis: {
    type: 'number',
    integer: true,
    min: 1,
    optional: true,
    summary:
      'The dimension of the array of gains along which the paths run, from 1, where the values do not settle it.',
  },
  links: {
    type: 'either',
    of: [
      { type: 'number', integer: true },
      { type: 'text' },
      { type: 'list', of: { type: 'either', of: [{ type: 'number', integer: true }, { type: 'text' }] } },
    ],
    optional: true,
    summary:
      'Which links of a file are the positions, in order, by the names that inspect shows. Part of a name chooses all that have it, and a number may be a range, as in 1..49 or tx0-step0..48. By default, all.',
  },
} as const satisfies Settings;

export type RaySettings = ValuesOf<typeof RAY_SETTINGS> & {
  /** Set if the rays will take a pattern. Angles are read only then. */
  needsAngles?: boolean;
};

export type PhaseConvention = NonNullable<RaySettings['phase']>;
