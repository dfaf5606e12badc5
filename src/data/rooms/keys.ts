import type { Setting, Settings, ValuesOf } from '../../input/setting.js';
import { DRAWN_AS } from './floor-plan.js';
import { ITU_MEDIA } from './materials.js';

export const METRES_PER = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 } as const;
export type LengthUnit = keyof typeof METRES_PER;

const UNITS = Object.keys(METRES_PER) as LengthUnit[];
const ITU_NAMES = Object.keys(ITU_MEDIA) as (keyof typeof ITU_MEDIA)[];
const MATERIAL = { type: 'text', summary: 'The name of one of the materials.' } as const;
const SLAB = {
  itu: {
    type: 'choice',
    of: ITU_NAMES,
    optional: true,
    summary: 'A material of ITU-R P.2040, in place of permittivity and conductivity.',
  },
  permittivity: { type: 'number', min: 1, optional: true, summary: 'The real part, relative to vacuum.' },
  conductivity: {
    type: 'either',
    of: [
      { type: 'number', min: 0 },
      { type: 'quantity', unit: 'S/m', min: 0 },
    ],
    optional: true,
    summary: 'A bare number is in S/m.',
  },
  thickness: {
    type: 'either',
    of: [
      { type: 'number', positive: true },
      { type: 'quantity', unit: 'm', positive: true },
    ],
    summary: 'A bare number is in metres, whatever the unit of the coordinates.',
  },
} as const satisfies Settings;
const DRAWN = {
  type: 'choice',
  of: [...DRAWN_AS, 'auto'],
  default: 'sheet',
  summary:
    'What it stands for: both faces of the slab at once, its middle, or one face of a solid. `auto` decides as in a drawing.',
} as const;

/** The keys of room.yaml. Coordinates arrive in the given unit, which is that of the file's bare numbers. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type of the values is inferred from it
export function roomKeys(unit: LengthUnit = 'm') {
  const coordinate = { type: 'either', of: [{ type: 'number' }, { type: 'quantity', unit }] } as const;
  const pair = { type: 'list', of: coordinate, length: 2 } as const;
  const heights = (summary: string): typeof pair & { optional: true; summary: string } => ({
    ...pair,
    optional: true,
    summary,
  });
  const level = {
    type: 'group',
    keys: { z: { ...coordinate, summary: 'Its height.' }, material: MATERIAL, drawn: DRAWN },
    optional: true,
    summary: "A level slab over the walls' bounding box.",
  } as const satisfies Setting;

  return {
    unit: {
      type: 'choice',
      of: UNITS,
      optional: true,
      summary: 'The unit of the bare coordinates in this file. By default m.',
    },
    materials: {
      type: 'map',
      default: {},
      summary: 'The slabs that the surfaces are made of, each under a name of your own.',
      of: {
        type: 'group',
        keys: {
          ...SLAB,
          thickness: { ...SLAB.thickness, optional: true },
          layers: {
            type: 'list',
            optional: true,
            summary: 'In place of the other keys: slabs, or names of other materials, from one face to the other.',
            of: { type: 'either', of: [MATERIAL, { type: 'group', keys: SLAB }] },
          },
        },
      },
    },
    floor: level,
    ceiling: level,
    walls: {
      type: 'list',
      optional: true,
      summary: 'Upright rectangles, one for each wall.',
      of: {
        type: 'group',
        keys: {
          from: { ...pair, summary: 'One end, as [x, y].' },
          to: { ...pair, summary: 'The other end.' },
          z: heights('Its bottom and top. By default the floor and the ceiling.'),
          material: MATERIAL,
          drawn: DRAWN,
        },
      },
    },
    facets: {
      type: 'list',
      optional: true,
      summary: 'Flat polygons at any angle.',
      of: {
        type: 'group',
        keys: {
          corners: {
            type: 'list',
            of: { type: 'list', of: coordinate, length: 3 },
            summary: 'Three or more [x, y, z], in order round the rim.',
          },
          material: MATERIAL,
          drawn: DRAWN,
        },
      },
    },
    drawings: {
      type: 'list',
      optional: true,
      summary: 'DXF, OBJ, STL, PLY, glTF and Mitsuba XML files to take surfaces from.',
      of: {
        type: 'group',
        keys: {
          file: { type: 'text', summary: 'Its path, from this file.' },
          layers: {
            type: 'map',
            optional: true,
            summary:
              'The material of each layer to take, or its material and z. In a model, the name of a material or an object.',
            of: {
              type: 'either',
              of: [MATERIAL, { type: 'group', keys: { material: MATERIAL, z: heights('The heights of its lines.') } }],
            },
          },
          material: {
            ...MATERIAL,
            optional: true,
            summary: 'For all other layers. Without it they are passed over, unless a scene gives them one.',
          },
          z: heights('The heights that lines are raised between. By default their own thickness, or floor to ceiling.'),
          drawn: {
            type: 'choice',
            of: DRAWN_AS,
            optional: true,
            summary:
              'What its lines and faces stand for. By default double lines and boxes are faces, and the rest sheets.',
          },
          unit: {
            type: 'choice',
            of: UNITS,
            optional: true,
            summary: "The drawing's unit. By default the one that it states, or else m.",
          },
          up: {
            type: 'choice',
            of: ['z', 'y'],
            optional: true,
            summary:
              'The axis that points up in the drawing. By default z, but y in glTF. With y, its (x, y, z) becomes (x, -z, y).',
          },
        },
      },
    },
  } as const satisfies Settings;
}

export type RoomSettings = ValuesOf<ReturnType<typeof roomKeys>>;
export type DrawingSettings = NonNullable<RoomSettings['drawings']>[number];
