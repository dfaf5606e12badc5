import type { Site } from '../coordinate-table.js';
import type { Settings, ValuesOf } from '../../input/setting.js';
import { count } from '../../results/format.js';

const COUNT = { type: 'number', integer: true, min: 1, max: 10_000 } as const;
const STEP = { type: 'quantity', unit: 'm' } as const;
/** 500 by 500. A scanner would take days for more, and their traced rays over 5 GB for each transmitter. */
const MOST_POSITIONS = 250_000;

/** The keys of `positions.grid` in campaign.yaml. */
export const GRID_KEYS = {
  columns: { ...COUNT, summary: 'The positions in a row, which are measured one after the other.' },
  rows: { ...COUNT, default: 1, summary: 'The rows in a plane.' },
  layers: { ...COUNT, default: 1, summary: 'The planes in a volume. Each starts at the same corner.' },
  step: {
    type: 'either',
    of: [STEP, { type: 'list', of: STEP }],
    summary:
      'From one position to the next, or a list: between columns, rows and layers. It is negative against an axis.',
  },
  plane: {
    type: 'choice',
    of: ['yz', 'xz', 'xy', 'zy', 'zx', 'yx'],
    summary: 'The axis along which a row runs, then the one along which rows follow each other. z is up.',
  },
  order: {
    type: 'choice',
    of: ['rows', 'snake'],
    default: 'rows',
    summary: 'In a snake, every second row runs backwards.',
  },
  centre: {
    type: 'list',
    of: { type: 'number' },
    length: 3,
    default: [0, 0, 0],
    summary: 'The middle of the grid: x, y and z in metres.',
  },
} as const satisfies Settings;

export type Grid = ValuesOf<typeof GRID_KEYS>;

/** What is wrong with a grid whose keys are each in order. */
export function gridFault({ columns, rows, layers, step }: Grid): string | undefined {
  const needed = layers > 1 ? 3 : rows > 1 ? 2 : 1;
  if (Array.isArray(step) && (step.length < needed || step.length > 3))
    return `step lists ${step.length} lengths, for a grid of ${needed} dimensions. Give one for each, or one for all.`;
  if ([step].flat().slice(0, needed).includes(0))
    return 'step is zero. Give the distance between positions, like "21.4 mm".';
  const total = columns * rows * layers;
  if (total <= MOST_POSITIONS) return undefined;
  return `it has ${count(total)} positions, over the limit of ${count(MOST_POSITIONS)}. Check columns, rows and layers: they count positions, and are no lengths.`;
}

/** In the order of measurement, and named p01, p02 and so on. */
export function gridSites({ columns, rows, layers, step, plane, order, centre }: Grid): Site[] {
  const counts = [columns, rows, layers];
  const [first, second] = [...plane].map((axis) => 'xyz'.indexOf(axis));
  const axes = [first, second, 3 - first - second];
  const total = columns * rows * layers;
  return Array.from({ length: total }, (_, i) => {
    const row = Math.floor(i / columns) % rows;
    const column = order === 'snake' && row % 2 === 1 ? columns - 1 - (i % columns) : i % columns;
    const at = [...centre];
    for (const [n, place] of [column, row, Math.floor(i / columns / rows)].entries())
      at[axes[n]] += (place - (counts[n] - 1) / 2) * (Array.isArray(step) ? (step[n] ?? 0) : step);
    return { name: `p${String(i + 1).padStart(Math.max(2, String(total).length), '0')}`, at: [at[0], at[1], at[2]] };
  });
}
