import { PLAN_TOLERANCE_M, type Facet } from '../../data/rooms/floor-plan.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import type { Plane } from '../../dsp/geometry/plane.js';
import { clipByAll, deviationFrom, outsideOf } from '../../dsp/geometry/polygon.js';
import { dot } from '../../dsp/vector.js';
import { ROUNDING_M, tileOf, type Tile } from './tiles.js';

/** The facets with each set of corners once, to the plan's tolerance, and the copies that were left out. The last counts. */
export function withoutCopies(facets: readonly Facet[]): { kept: Facet[]; copies: Facet[] } {
  const keys = facets.map(({ corners }) =>
    corners
      .map((corner) => corner.map((metres) => Math.round(metres / PLAN_TOLERANCE_M)).join())
      .sort()
      .join(' '),
  );
  const last = new Map(keys.map((key, i) => [key, i]));
  return {
    kept: facets.filter((_, i) => last.get(keys[i]) === i),
    copies: facets.filter((_, i) => last.get(keys[i]) !== i),
  };
}

/** Whether a tile lies in a plane, to the plan's tolerance. */
export function liesIn(plane: Plane, { plane: own, corners }: Tile): boolean {
  return (
    Math.abs(dot(own.normal, plane.normal)) > 0.99 && deviationFrom(plane, corners) <= PLAN_TOLERANCE_M + ROUNDING_M
  );
}

/** What is left of some tiles outside a convex region. One that reaches in by less than the plan's tolerance stays whole. */
export function cutAway(tiles: readonly Tile[], region: readonly Plane[]): Tile[] {
  return tiles.flatMap((tile) =>
    clipByAll(tile.corners, region, PLAN_TOLERANCE_M / 2).length < 3
      ? tile
      : outsideOf(tile.corners, region).flatMap((piece) => tileOf(tile, piece)),
  );
}

/** Cuts out of each tile those of a lower rank that lie on it, so that a door's rim is a side of its wall too. */
export function withoutOverlaps(tiles: readonly Tile[]): Tile[] {
  const tree = new BoxTree([...tiles.keys()], (i) => tiles[i].corners);
  return tiles.flatMap((tile, own) => {
    let pieces = [tile];
    for (const i of tree.near(tile.box, 2 * PLAN_TOLERANCE_M)) {
      const other = tiles[i];
      const isFirst = other.rank < tile.rank || (other.rank === tile.rank && i < own);
      if (isFirst && (liesIn(tile.plane, other) || liesIn(other.plane, tile))) pieces = cutAway(pieces, other.sides);
      if (pieces.length === 0) break;
    }
    return pieces;
  });
}
