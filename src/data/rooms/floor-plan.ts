import { boxAround, type Box } from '../../dsp/geometry/box.js';
import type { Material } from './materials.js';
import type { Polygon } from '../../dsp/geometry/polygon.js';

/** A plan is taken to be right to this: a facet may be this far from flat, and facets this close touch. */
export const PLAN_TOLERANCE_M = 1e-3;
/** Fewer are a screen or a wedge, and have no inside. */
export const SURFACES_OF_A_ROOM = 4;

/** A flat, two-sided slab. Its thickness counts in its coefficients, and not in the geometry. */
export interface Facet {
  corners: Polygon;
  material: Material;
  /** Where it was written. */
  file: string;
  line: number;
}

export function boundsOf(facets: readonly Pick<Facet, 'corners'>[]): Box {
  return boxAround(facets.flatMap(({ corners }) => corners));
}
