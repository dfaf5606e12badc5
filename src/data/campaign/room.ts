import type { Settings } from '../../input/setting.js';
import { TRACE_LIMITS } from '../rooms/limits.js';

const ORDER = { type: 'number', integer: true, min: 0 } as const;
const POLARISATION = { type: 'choice', of: ['vertical', 'horizontal'] } as const;

/** The keys of `room` in campaign.yaml. */
export const ROOM_KEYS = {
  file: {
    type: 'file',
    optional: true,
    summary: 'The floor plan, a room.yaml. Without `rays`, the rays are traced from it.',
  },
  carrier: {
    type: 'quantity',
    unit: 'Hz',
    positive: true,
    optional: true,
    summary: 'The frequency to trace at. By default the middle of the band.',
  },
  band: {
    type: 'group',
    optional: true,
    keys: {
      start: { type: 'quantity', unit: 'Hz', positive: true, summary: 'The first frequency.' },
      stop: { type: 'quantity', unit: 'Hz', positive: true, summary: 'The last frequency.' },
    },
    summary:
      "The band over which each path's gain is followed. By default the measured one, or for enhance, the model's.",
  },
  reflections: { ...ORDER, max: TRACE_LIMITS.reflections, default: 4, summary: 'The most reflections in one path.' },
  transmissions: {
    ...ORDER,
    max: TRACE_LIMITS.transmissions,
    default: 8,
    summary: 'The most surfaces that one path passes through.',
  },
  diffractions: {
    ...ORDER,
    max: TRACE_LIMITS.diffractions,
    default: 2,
    summary: "The most edges in one path. The two edges of a wall's end count as one.",
  },
  edgeReflections: {
    ...ORDER,
    max: TRACE_LIMITS.reflections,
    optional: true,
    summary:
      'The most reflections in a path that has an edge. By default all of them in a small plan, and 1 in a large one.',
  },
  details: {
    ...ORDER,
    optional: true,
    summary:
      'The most small surfaces, such as furniture, at which one path turns. By default any number, or 1 if the plan has very many.',
  },
  polarisation: {
    type: 'either',
    of: [POLARISATION, { type: 'group', keys: { transmit: POLARISATION, receive: POLARISATION } }],
    default: 'vertical',
    summary: 'Of both antennas, or of each. Horizontal rolls a pattern by 90 degrees, unless it has a roll of its own.',
  },
  dynamicRange: {
    type: 'quantity',
    unit: 'dB',
    positive: true,
    default: '60 dB',
    summary: "A path through a surface or over an edge is dropped if it is this far under its position's strongest.",
  },
  volume: {
    type: 'quantity',
    unit: 'm^3',
    positive: true,
    optional: true,
    summary: 'For the absorption area. It needs no file.',
  },
} as const satisfies Settings;
