import { boxAround } from '../../dsp/geometry/box.js';
import { distance, dot, type Vector } from '../../dsp/vector.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { heightAbove, reversed, type Plane } from '../../dsp/geometry/plane.js';
import { areaOf, deviationFrom, hullIn, sidesOf, type Polygon } from '../../dsp/geometry/polygon.js';
import type { Contacts } from './contacts.js';
import { liesIn } from './overlaps.js';
import { HAIR_M, locate, SEAM_M, type Tile } from './tiles.js';

const FEW_TILES = 12;
/** The diagonal of a detail. A wall is larger by its height alone. */
const DETAIL_M = 2.2;

/**
 * Tiles that touch and lie in one plane. A ray meets a surface once, so a path is found once however the surface was
 * cut into facets.
 */
export class Surface {
  /** The convex hull of its tiles. */
  readonly outline: Polygon;
  readonly areaM2: number;
  readonly sides: Plane[];
  /** Its tiles fill the outline. */
  readonly isFilled: boolean;
  /** All its tiles are faces of a solid behind its plane, so it reflects on one side only. */
  readonly isOneSided: boolean;
  /** Its place among the scene's surfaces. */
  index = 0;
  /** It is small enough to be furniture, or a part of it. */
  readonly isDetail: boolean;
  private readonly tree: BoxTree<Tile> | undefined;

  constructor(
    readonly plane: Plane,
    readonly tiles: Tile[],
  ) {
    for (const tile of tiles) tile.front = (dot(tile.front, plane.normal) > 0 ? plane : reversed(plane)).normal;
    const corners = tiles.flatMap((tile) => tile.corners);
    this.outline = tiles.length === 1 ? corners : hullIn(plane, corners);
    this.areaM2 = tiles.reduce((sum, tile) => sum + areaOf(tile.corners), 0);
    this.isFilled = Math.abs(this.areaM2 / areaOf(this.outline) - 1) < 1e-6;
    this.sides = tiles.length === 1 ? tiles[0].sides : sidesOf(this.outline, plane.normal);
    const { low, high } = boxAround(this.outline);
    this.isDetail = distance(low, high) < DETAIL_M;
    this.isOneSided = tiles.every((tile) => tile.isFace && dot(tile.plane.normal, plane.normal) > 0);
    this.tree = tiles.length > FEW_TILES ? new BoxTree(tiles, (tile) => tile.corners) : undefined;
  }

  /** The tile at a point of the plane. */
  tileAt(point: Vector): Tile | undefined {
    const tiles = this.tree?.along(point, point, SEAM_M) ?? this.tiles;
    let overhanging: Tile | undefined;
    for (let i = 0; i < tiles.length; i++) {
      const place = locate(tiles[i], point);
      if (place === 'on') return tiles[i];
      if (place === 'overhang') overhanging ??= tiles[i];
    }
    return overhanging;
  }
}

/** By the index of a tile, the others that touch it. */
export function neighboursOf(tiles: readonly Tile[], contacts: Contacts): Tile[][] {
  const neighbours = tiles.map((): Tile[] => []);
  for (const tile of tiles) {
    for (const { other } of contacts[tile.index].flat()) {
      neighbours[tile.index].push(other);
      neighbours[other.index].push(tile);
    }
  }
  return neighbours;
}

/** Joins tiles into surfaces, from the largest outward. Returns the surface of each tile. */
export function joinTiles(tiles: readonly Tile[], contacts: Contacts): Surface[] {
  const neighbours = neighboursOf(tiles, contacts);
  const surfaceOf = new Array<Surface>(tiles.length);
  const areas = tiles.map(({ corners }) => areaOf(corners));
  const free = new Set(tiles.toSorted((a, b) => areas[b.index] - areas[a.index]));
  for (const seed of free) {
    free.delete(seed);
    const members = [seed];
    for (const { index } of members) {
      for (const other of neighbours[index]) if (liesIn(seed.plane, other) && free.delete(other)) members.push(other);
    }
    const surface = new Surface(seed.plane, members);
    for (const { index } of members) surfaceOf[index] = surface;
  }
  return surfaceOf;
}

/** Lets each side that touches another tile reach across the gap between them, so that no ray slips through. */
export function closeSeams(tiles: readonly Tile[], contacts: Contacts, surfaceOf: readonly Surface[]): void {
  const moved = tiles.map(({ index, corners }) => deviationFrom(surfaceOf[index].plane, corners));
  for (const tile of tiles) {
    tile.overhangs = contacts[tile.index].map((touching) => {
      const gapM = touching.reduce(
        (most, { other, gapM }) => Math.max(most, gapM + moved[tile.index] + moved[other.index]),
        0,
      );
      return Math.min(SEAM_M, HAIR_M + 2 * gapM);
    });
  }
}

/** The surfaces that have all the others on one side, each with its plane facing that way. */
export function hullOf(surfaces: readonly Surface[]): Map<Surface, Plane> {
  const corners = surfaces.flatMap(({ outline }) => outline);
  return new Map(
    surfaces.flatMap((surface) => {
      const inward = [surface.plane, reversed(surface.plane)].find((plane) =>
        corners.every((corner) => heightAbove(plane, corner) > -SEAM_M),
      );
      return inward ? [[surface, inward] as const] : [];
    }),
  );
}
