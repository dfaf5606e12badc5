import type { Setting, ValuesOf } from '../../input/setting.js';

/** `sweeps.reference` in campaign.yaml. */
export const REFERENCE = {
  type: 'group',
  optional: true,
  summary: 'A sweep of the equipment alone, which is divided out of every other.',
  keys: {
    file: { type: 'file', summary: 'The cables joined by a through, or the antennas facing each other.' },
    attenuation: {
      type: 'quantity',
      unit: 'dB',
      min: 0,
      default: '0 dB',
      summary: 'Of an attenuator that was in the reference, and not in the measurement.',
    },
    distance: {
      type: 'quantity',
      unit: 'm',
      positive: true,
      optional: true,
      summary: 'Between the antennas, for a reference over the air. It holds their gains, so none are taken out again.',
    },
    gate: {
      type: 'quantity',
      unit: 'ns',
      positive: true,
      optional: true,
      summary:
        'Keep only what arrives this close to its strongest path. By default 5 ns over the air, and all of a through.',
    },
    parameter: { type: 'text', optional: true, summary: "The parameter to read, if it is not the sweeps'." },
  },
} as const satisfies Setting;

export type ReferenceSettings = ValuesOf<typeof REFERENCE.keys>;
