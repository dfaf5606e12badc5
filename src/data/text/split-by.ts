import type { Setting } from '../../input/setting.js';

/** A key of both `sweeps` and `rays`. */
export const SPLIT_BY = {
  type: 'either',
  of: [{ type: 'text' }, { type: 'list', of: { type: 'text' } }],
  optional: true,
  summary:
    'The columns of a table that tell its positions or links apart, or none. By default, as their names and values show.',
} as const satisfies Setting;
