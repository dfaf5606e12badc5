import type { Setting } from '../input/setting.js';

/** The option that both readers take. */
export const READ_AHEAD = {
  type: 'number',
  integer: true,
  min: 1,
  max: 64,
  default: 4,
  summary: 'How many files are read at once. More can help on a slow network drive.',
} as const satisfies Setting;
