import type { Settings, ValuesOf } from '../../input/setting.js';

/** The keys of `levels` in campaign.yaml. */
export const LEVEL_KEYS = {
  // A prediction reads no levels, so the file need not be there.
  file: { type: 'text', summary: 'A table headed `transmitter,position,level (dBm)`, or with `path loss (dB)`.' },
} as const satisfies Settings;

/** The keys of `calibration` in campaign.yaml. */
export const CALIBRATION_KEYS = {
  fix: {
    type: 'list',
    of: { type: 'text' },
    default: [],
    summary:
      'The numbers that stay at their start, by their names in numbers.csv, or a material, `materials`, `places`, `gains` or `delays`.',
  },
  bound: {
    type: 'map',
    of: { type: 'either', of: [{ type: 'text' }, { type: 'list', of: { type: 'text' }, length: 2 }] },
    default: {},
    summary: "By name, a number's value, or its least and greatest. A place is a shift from where it was drawn.",
  },
  equipment: {
    type: 'choice',
    of: ['shared', 'each'],
    optional: true,
    summary:
      'Whether each transmitter has a gain and a delay of its own. By default it does in a survey, and not in sweeps.',
  },
} as const satisfies Settings;

export type CalibrationSettings = ValuesOf<typeof CALIBRATION_KEYS>;
