import { minus, type Vector } from '../../dsp/vector.js';
import { boundsOf, PLAN_TOLERANCE_M, SURFACES_OF_A_ROOM, type Facet } from './floor-plan.js';
import { TRACE_LIMITS } from './limits.js';
import { areaOf, crossesItself, deviationFrom, planeOf, type Polygon } from '../../dsp/geometry/polygon.js';

// A room is neither wider than this nor narrower than that, unless its unit is wrong.
const WIDEST_M = 300;
const NARROWEST_M = 0.5;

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

function countPlanes(facets: readonly Facet[]): number {
  const keys = facets.map(({ corners }) => {
    const { normal, offset } = planeOf(corners);
    const sign = Math.sign(normal.find((part) => Math.abs(part) > 0.5) ?? 1);
    return [...normal, offset].map((part) => Math.round(part * sign * 1e3) + 0).join();
  });
  return new Set(keys).size;
}

/** If the facets' size shows that their unit is wrong: the one that reaches furthest, their width, and a likely unit. */
export function wrongScale(
  facets: readonly Facet[],
  metresPerUnit: number,
): { facet: Facet; widthM: number; likely: 'mm' | 'cm' | 'm' } | undefined {
  const widthOf = (some: readonly Facet[]): number => {
    const { low, high } = boundsOf(some);
    return Math.max(...minus(high, low));
  };
  const widthM = widthOf(facets);
  // A screen or a wedge may be vast, to stand for an endless one.
  if ((widthM <= WIDEST_M && widthM >= NARROWEST_M) || countPlanes(facets) < SURFACES_OF_A_ROOM) return undefined;
  const drawn = widthM / metresPerUnit;
  const facet = facets.reduce((widest, each) => (widthOf([each]) > widthOf([widest]) ? each : widest));
  return { facet, widthM, likely: drawn > 2500 ? 'mm' : drawn > WIDEST_M ? 'cm' : 'm' };
}
