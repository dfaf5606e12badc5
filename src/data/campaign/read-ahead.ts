import type { Setting } from '../../input/setting.js';

/** The option that both readers take. */
export const READ_AHEAD = {
  type: 'number',
  integer: true,
  min: 1,
  max: 64,
  default: 4,
  summary: 'How many files are read at once from a drive that has proved slow. More can help on a network drive.',
} as const satisfies Setting;
