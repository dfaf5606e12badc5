import { digestOf } from '../../data/campaign/files.js';
import type { Facet } from '../../data/rooms/floor-plan.js';

/** Tells plans apart, however they are written. */
export function planDigestOf(facets: readonly Facet[]): string {
  const described = facets.map(({ corners, drawn, material }) => [
    corners.map((corner) => corner.map((metres) => metres.toFixed(3))).sort(),
    drawn,
    material,
  ]);
  return digestOf(JSON.stringify(described)).slice(0, 16);
}
