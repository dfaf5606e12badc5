import type { Vector } from '../../dsp/vector.js';
import { PLAN_TOLERANCE_M } from './floor-plan.js';
import { TRACE_LIMITS } from './limits.js';
import { areaOf, crossesItself, deviationFrom, planeOf, type Polygon } from '../../dsp/geometry/polygon.js';

export const TOO_MANY_FACETS =
  `the plan has more than ${TRACE_LIMITS.facets} facets, which is the limit. ` +
  'Leave out furniture and details under a few wavelengths, and rooms far from the antennas.';

export function upright(from: readonly number[], to: readonly number[], [bottom, top]: readonly number[]): Vector[] {
  return [
    [from[0], from[1], bottom],
    [to[0], to[1], bottom],
    [to[0], to[1], top],
    [from[0], from[1], top],
  ];
}

export function hasArea(corners: Polygon): boolean {
  return areaOf(corners) > 1e-9;
}

export function describeLength(metres: number): string {
  const [value, unit] = metres >= 1000 ? [metres / 1000, 'km'] : metres >= 1 ? [metres, 'm'] : [metres * 1000, 'mm'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

/** What keeps a polygon from being a facet, with the cure. One without area has no fault. */
export function facetFault(corners: Polygon): string | undefined {
  if (corners.length > TRACE_LIMITS.cornersOfFacet) {
    return `this facet has more than ${TRACE_LIMITS.cornersOfFacet} corners, which is the limit. Simplify it.`;
  }
  if (crossesItself(corners)) return 'the sides of this facet cross. List its corners in order round its rim.';
  const offM = hasArea(corners) ? deviationFrom(planeOf(corners), corners) : 0;
  if (offM <= PLAN_TOLERANCE_M) return undefined;
  return (
    `this facet is not flat: its corners are up to ${describeLength(offM)} off the plane that fits them best, and ` +
    `${describeLength(PLAN_TOLERANCE_M)} is allowed. Correct the corner, or split the facet into triangles.`
  );
}

/** A polygon as it is, or if it is warped, as a fan of triangles. */
export function flatPieces(corners: Polygon): Polygon[] {
  const isFlat =
    corners.length <= 3 || !hasArea(corners) || deviationFrom(planeOf(corners), corners) <= PLAN_TOLERANCE_M;
  return isFlat ? [corners] : corners.slice(2).map((corner, i) => [corners[0], corners[i + 1], corner]);
}
