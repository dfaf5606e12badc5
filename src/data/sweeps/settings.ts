import type { Settings, ValuesOf } from '../../input/setting.js';
import { SPLIT_BY } from '../text/split-by.js';

/** The keys of campaign.yaml's `sweeps`, other than `files`. */
export const SWEEP_SETTINGS = {
  parameter: {
    type: 'text',
    optional: true,
    summary: 'The parameter or trace to read, such as S43. By default S21, or the only one that the file holds.',
  },
  variable: {
    type: 'text',
    optional: true,
    summary: 'The array of a MAT or npz file that holds the sweeps, with dots for the fields of a struct.',
  },
  frequencies: {
    type: 'either',
    optional: true,
    summary: 'For a matrix: the variable that holds its frequencies, or the first and the last.',
    of: [
      { type: 'text' },
      {
        type: 'group',
        keys: {
          start: { type: 'quantity', unit: 'Hz', min: 0, summary: 'The first frequency.' },
          stop: {
            type: 'quantity',
            unit: 'Hz',
            positive: true,
            optional: true,
            summary: 'The last frequency. Impulse responses need none.',
          },
        },
      },
    ],
  },
  frequencyUnit: {
    type: 'choice',
    of: ['Hz', 'kHz', 'MHz', 'GHz'],
    optional: true,
    summary: 'The unit of a frequency column or variable, where the file does not say it.',
  },
  delayStep: {
    type: 'quantity',
    unit: 'ns',
    positive: true,
    optional: true,
    summary: 'The time between samples, for a matrix that holds impulse responses.',
  },
  centred: {
    type: 'boolean',
    optional: true,
    summary:
      'Whether impulse responses have the middle of their band at 0 Hz, as in a sounder. By default, as their spectra show.',
  },
  axis: {
    type: 'number',
    integer: true,
    min: 1,
    optional: true,
    summary:
      'The dimension of a matrix along which a sweep runs, from 1, where its values and lengths do not settle it.',
  },
  columns: {
    type: 'list',
    of: { type: 'text' },
    optional: true,
    summary: 'The columns of a table, such as [frequency (GHz), magnitude (dB), phase (deg)], in place of its header.',
  },
  splitBy: SPLIT_BY,
  conjugate: {
    type: 'boolean',
    optional: true,
    summary: 'Negate the phases, for sweeps in which a delay advances the phase. Analysers need no such thing.',
  },
  band: {
    type: 'group',
    optional: true,
    summary: 'Use only this part of each sweep.',
    keys: {
      start: { type: 'quantity', unit: 'Hz', min: 0, summary: 'The lowest frequency to keep.' },
      stop: { type: 'quantity', unit: 'Hz', positive: true, summary: 'The highest frequency to keep.' },
    },
  },
} as const satisfies Settings;

export const COLUMNS_KEY = 'sweeps.columns';

export type SweepSettings = ValuesOf<typeof SWEEP_SETTINGS>;
