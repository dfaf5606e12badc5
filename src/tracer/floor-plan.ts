import { boxAround, type Box } from './box.js';
import type { Material } from './materials.js';
import type { Polygon } from './polygon.js';

/** A plan is taken to be right to this: a facet may be this far from flat, and facets this close touch. */
export const PLAN_TOLERANCE_M = 1e-3;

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
