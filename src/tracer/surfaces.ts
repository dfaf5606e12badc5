import { dot, type Vector } from '../dsp/vector.js';
import { BoxTree } from '../dsp/geometry/box-tree.js';
import { PLAN_TOLERANCE_M } from '../data/rooms/floor-plan.js';
import type { Material } from '../data/rooms/materials.js';
import type { Plane } from '../dsp/geometry/plane.js';
import { areaOf, deviationFrom, hullIn, sidesOf, type Polygon } from '../dsp/geometry/polygon.js';
import { locate, ROUNDING_M, SEAM_M, type Contact, type Tile } from './tiles.js';

const FEW_TILES = 12;

/** Where tiles overlap, the smaller facet counts, so that a door can be drawn on its wall. */
function byPrecedence(a: Tile, b: Tile): number {
  return a.facetArea - b.facetArea || b.index - a.index;
}

/**
 * Tiles that touch and lie in one plane. A ray meets a surface once, so a path is found once however the surface was
 * cut into facets.
 */
export class Surface {
  readonly kind = 'surface';
  /** The convex hull of its tiles. */
  readonly outline: Polygon;
  /** The sides of the outline, if the tiles fill it. */
  readonly solidSides: Plane[] | undefined;
  readonly materials: Material[];
  private readonly tree: BoxTree<Tile> | undefined;

  constructor(
    readonly plane: Plane,
    readonly tiles: Tile[],
  ) {
    tiles.sort(byPrecedence);
    this.outline = hullIn(
      plane,
      tiles.flatMap(({ corners }) => corners),
    );
    const covered = tiles.reduce((sum, { corners }) => sum + areaOf(corners), 0);
    const isSolid = Math.abs(covered / areaOf(this.outline) - 1) < 1e-6;
    this.solidSides = isSolid ? sidesOf(this.outline, plane.normal) : undefined;
    this.materials = [...new Set(tiles.map(({ facet }) => facet.material))];
    this.tree = tiles.length > FEW_TILES ? new BoxTree(tiles, ({ corners }) => corners) : undefined;
  }

  /** The tile at a point of the plane. */
  tileAt(point: Vector): Tile | undefined {
    const tiles = this.tree?.along(point, point, SEAM_M).sort(byPrecedence) ?? this.tiles;
    let overhanging: Tile | undefined;
    for (let i = 0; i < tiles.length; i++) {
      const place = locate(tiles[i], point);
      if (place === 'on') return tiles[i];
      if (place === 'overhang') overhanging ??= tiles[i];
    }
    return overhanging;
  }
}

/** Joins tiles into surfaces, from the largest outward. Returns the surface of each tile. */
export function joinTiles(tiles: readonly Tile[], contacts: Contact[][][]): Surface[] {
  const neighbours = tiles.map(() => new Set<Tile>());
  for (const tile of tiles) {
    for (const { other } of contacts[tile.index].flat()) {
      neighbours[tile.index].add(other);
      neighbours[other.index].add(tile);
    }
  }
  const surfaceOf = new Array<Surface>(tiles.length);
  const areas = tiles.map(({ corners }) => areaOf(corners));
  const free = new Set(tiles.toSorted((a, b) => areas[b.index] - areas[a.index]));
  for (const seed of free) {
    free.delete(seed);
    const isInPlane = ({ plane, corners }: Tile): boolean =>
      Math.abs(dot(plane.normal, seed.plane.normal)) > 0.99 && deviationFrom(seed.plane, corners) <= PLAN_TOLERANCE_M;
    const members = [seed];
    for (const { index } of members) {
      for (const other of neighbours[index]) if (isInPlane(other) && free.delete(other)) members.push(other);
    }
    const surface = new Surface(seed.plane, members);
    for (const { index } of members) surfaceOf[index] = surface;
  }
  return surfaceOf;
}

/** Lets each side that touches another tile reach across the gap between them, so that no ray slips through. */
export function closeSeams(tiles: readonly Tile[], contacts: Contact[][][], surfaceOf: readonly Surface[]): void {
  const moved = tiles.map(({ index, corners }) => deviationFrom(surfaceOf[index].plane, corners));
  for (const tile of tiles) {
    tile.overhangs = contacts[tile.index].map((touching) => {
      const gapM = touching.reduce(
        (most, { other, gapM }) => Math.max(most, gapM + moved[tile.index] + moved[other.index]),
        0,
      );
      return Math.min(SEAM_M, ROUNDING_M + 2 * gapM);
    });
  }
}
