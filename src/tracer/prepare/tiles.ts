import { lasting, minus, plus, type Vector } from '../../dsp/vector.js';
import { boxAround, isInBox, type Box } from '../../dsp/geometry/box.js';
import { PLAN_TOLERANCE_M, type Facet } from '../../data/rooms/floor-plan.js';
import { heightAbove, reversed, type Plane } from '../../dsp/geometry/plane.js';
import {
  areaOf,
  convexPieces,
  planeOf,
  sidesOf,
  widthOf,
  withoutRepeats,
  type Polygon,
} from '../../dsp/geometry/polygon.js';

/** What a tile is a part of. */
interface Role {
  facet: Facet;
  /** Where tiles overlap in one plane, the lower rank counts. */
  rank: number;
  /** It is the face of a solid, which lies behind its plane. Otherwise it is a sheet, with air on both sides. */
  isFace: boolean;
  /** How far behind a face the opposite one lies. The end of a wall has none. */
  depthM: number | undefined;
  /** The normal on the side of the material's first layer. */
  front: Vector;
}

/** A convex piece of a facet, or of a solid that a facet stands for. */
export interface Tile extends Role {
  /** Its place among the scene's tiles. */
  index: number;
  corners: Polygon;
  box: Box;
  plane: Plane;
  /** Side i runs from corner i to the next, and its plane faces inward. */
  sides: Plane[];
  /** How far the tile counts as reaching past each side, in metres, to close a seam that the plan leaves open. */
  overhangs: number[];
}

export const ROUNDING_M = 1e-9;
/** The least overhang. A ray that grazes a thin plate's rim clears its far edge by little more. */
export const HAIR_M = 1e-11;
/** The widest that an overhang gets. */
export const SEAM_M = 4 * PLAN_TOLERANCE_M;
const SMALLEST_AREA_M2 = 1e-10;

/** None if it is no wider than the gaps that seams close, as is the rim of a plate whose faces count as one. */
export function tileOf({ facet, rank, isFace, depthM, front }: Role, corners: Polygon): Tile[] {
  if (!(areaOf(corners) > SMALLEST_AREA_M2)) return [];
  const plane = planeOf(corners);
  const sides = sidesOf(corners, plane.normal);
  if (widthOf(corners, sides) <= PLAN_TOLERANCE_M + ROUNDING_M) return [];
  const overhangs = sides.map(() => HAIR_M);
  return [{ facet, rank, isFace, depthM, front, index: 0, corners, box: boxAround(corners), plane, sides, overhangs }];
}

/**
 * Cuts facets into sheets, with coordinates that count from `origin`. A smaller facet ranks before a larger one, so that
 * a door can be drawn on its wall, and of two alike the later does.
 */
export function tilesOf(facets: readonly Facet[], origin: Vector): Tile[] {
  const wholes = facets.map((facet) => {
    const corners = withoutRepeats(facet.corners.map((corner) => lasting(minus(corner, origin))));
    return { facet, corners, area: areaOf(corners), rank: 0 };
  });
  for (const [rank, whole] of wholes
    .toReversed()
    .sort((a, b) => a.area - b.area)
    .entries())
    whole.rank = rank;
  return wholes.flatMap(({ facet, corners, area, rank }) => {
    if (area <= SMALLEST_AREA_M2) return [];
    const plane = planeOf(corners);
    const front = (facet.entry?.[0] === 'ceiling' ? reversed(plane) : plane).normal;
    const role = { facet, rank, isFace: false, depthM: undefined, front };
    return convexPieces(corners).flatMap((piece) => tileOf(role, piece));
  });
}

/** The cap of a solid over a side of a tile, from one height above the tile's plane to a greater. It yields to any other tile. */
export function capOf(tile: Tile, side: number, fromM: number, toM: number): Tile[] {
  const [a, b] = endsOfSide(tile, side);
  const at = (point: Vector, heightM: number): Vector => lasting(plus(point, tile.plane.normal, heightM));
  const role = {
    facet: tile.facet,
    rank: Infinity,
    isFace: true,
    depthM: undefined,
    front: reversed(tile.sides[side]).normal,
  };
  return tileOf(role, [at(a, fromM), at(b, fromM), at(b, toM), at(a, toM)]);
}

/** Whether a point in the tile's plane is on it, on its overhang alone, or off it. */
export function locate({ sides, overhangs, box }: Tile, point: Vector): 'on' | 'overhang' | 'off' {
  let isOn = true;
  for (let i = 0; i < sides.length; i++) {
    const inside = heightAbove(sides[i], point);
    if (inside < -overhangs[i]) return 'off';
    isOn &&= inside >= 0;
  }
  if (isOn) return 'on';
  // At a sharp corner, two overhangs would meet far from the tile.
  return isInBox(box, point, SEAM_M) ? 'overhang' : 'off';
}

export function endsOfSide({ corners }: Tile, side: number): [Vector, Vector] {
  return [corners[side], corners[(side + 1) % corners.length]];
}
