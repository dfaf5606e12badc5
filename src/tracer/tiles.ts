import { between, distance, minus, type Vector } from '../dsp/vector.js';
import { boxAround, isInBox, type Box } from '../dsp/geometry/box.js';
import { BoxTree } from '../dsp/geometry/box-tree.js';
import { PLAN_TOLERANCE_M, type Facet } from '../data/rooms/floor-plan.js';
import { heightAbove, type Plane } from '../dsp/geometry/plane.js';
import { areaOf, convexPieces, planeOf, sidesOf, withoutRepeats, type Polygon } from '../dsp/geometry/polygon.js';

/** A convex piece of a facet. */
export interface Tile {
  index: number;
  facet: Facet;
  facetArea: number;
  corners: Polygon;
  box: Box;
  plane: Plane;
  /** Side i runs from corner i to the next, and its plane faces inward. */
  sides: Plane[];
  /** How far the tile counts as reaching past each side, in metres, to close a seam that the plan leaves open. */
  overhangs: number[];
}

/** A stretch of one tile's side that lies on another tile. */
export interface Contact {
  other: Tile;
  /** As shares of the side's length. */
  from: number;
  to: number;
  gapM: number;
  /** The other's side along which it runs; none if it runs across the other's face. */
  rim?: Plane;
}

export const ROUNDING_M = 1e-9;
/** The widest that an overhang gets. */
export const SEAM_M = 4 * PLAN_TOLERANCE_M;
const SMALLEST_AREA_M2 = 1e-10;
export const SHORTEST_CONTACT_M = 2.5 * PLAN_TOLERANCE_M;

/** Cuts facets into tiles, with coordinates that count from `origin`. */
export function tilesOf(facets: readonly Facet[], origin: Vector): Tile[] {
  const tiles: Tile[] = [];
  for (const facet of facets) {
    const whole = withoutRepeats(facet.corners.map((corner) => minus(corner, origin)));
    const facetArea = areaOf(whole);
    for (const corners of facetArea > SMALLEST_AREA_M2 ? convexPieces(whole) : []) {
      if (areaOf(corners) <= SMALLEST_AREA_M2) continue;
      const plane = planeOf(corners);
      const sides = sidesOf(corners, plane.normal);
      const overhangs = sides.map(() => ROUNDING_M);
      tiles.push({ index: tiles.length, facet, facetArea, corners, box: boxAround(corners), plane, sides, overhangs });
    }
  }
  return tiles;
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

function contactWith(other: Tile, a: Vector, b: Vector): Contact | undefined {
  const contact: Contact = { other, from: 0, to: 1, gapM: 0, rim: undefined };
  for (const side of other.sides) {
    const first = heightAbove(side, a);
    const last = heightAbove(side, b);
    if (Math.abs(first - last) <= 2 * PLAN_TOLERANCE_M) {
      const middle = (first + last) / 2;
      if (middle < -PLAN_TOLERANCE_M) return undefined;
      if (middle <= PLAN_TOLERANCE_M) contact.rim = side;
      contact.gapM = Math.max(contact.gapM, -first, -last);
    } else if (first < last) contact.from = Math.max(contact.from, first / (first - last));
    else contact.to = Math.min(contact.to, first / (first - last));
  }
  if ((contact.to - contact.from) * distance(a, b) < SHORTEST_CONTACT_M) return undefined;
  const heightAt = (share: number): number => Math.abs(heightAbove(other.plane, between(a, b, share)));
  const height = Math.max(heightAt(contact.from), heightAt(contact.to));
  contact.gapM += height;
  return height <= PLAN_TOLERANCE_M ? contact : undefined;
}

/** For each side of each tile, where it touches the others. */
export function contactsOf(tiles: readonly Tile[]): Contact[][][] {
  const tree = new BoxTree(tiles, ({ corners }) => corners);
  return tiles.map((tile) =>
    tile.sides.map((_, side) => {
      const [a, b] = endsOfSide(tile, side);
      return tree
        .along(a, b, 2 * PLAN_TOLERANCE_M)
        .flatMap((other) => (other === tile ? [] : (contactWith(other, a, b) ?? [])));
    }),
  );
}
