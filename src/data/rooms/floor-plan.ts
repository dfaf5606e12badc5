import { boxAround, type Box } from '../../dsp/geometry/box.js';
import type { Path } from '../../input/yaml.js';
import type { Material } from './materials.js';
import type { Polygon } from '../../dsp/geometry/polygon.js';

/** A plan is taken to be right to this: a facet may be this far from flat, and facets this close touch. */
export const PLAN_TOLERANCE_M = 1e-3;
/** Fewer are a screen or a wedge, and have no inside. */
export const SURFACES_OF_A_ROOM = 4;

/** What a facet stands for: both faces of a slab at once, the middle of a slab, or one face of a solid. */
export const DRAWN_AS = ['sheet', 'middle', 'faces'] as const;
export type DrawnAs = (typeof DRAWN_AS)[number];

/** A flat, two-sided slab. */
export interface Facet {
  corners: Polygon;
  material: Material;
  /** Unset for a drawing that does not say. */
  drawn?: DrawnAs;
  /** The keys of room.yaml that lead to it, such as ['walls', 3], ['floor'] or ['drawings', 0]. */
  entry?: Path;
  /** Its layer in a drawing. */
  layer?: string;
  /** Where it was written. */
  file: string;
  line: number;
}

export function boundsOf(facets: readonly Pick<Facet, 'corners'>[]): Box {
  return boxAround(facets.flatMap(({ corners }) => corners));
}
