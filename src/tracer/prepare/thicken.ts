// A slab that is drawn along its middle becomes the faces of a solid.
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { heightAbove, reversed, type Plane } from '../../dsp/geometry/plane.js';
import { clipByAll, withoutRepeats } from '../../dsp/geometry/polygon.js';
import { centroid, dot, minus, plus } from '../../dsp/vector.js';
import { contactsOf, type Contact } from './contacts.js';
import { cutAway, liesIn, withoutOverlaps } from './overlaps.js';
import { capOf, tileOf, type Tile } from './tiles.js';

/** A thinner slab stays a sheet: its faces would be within the plan's tolerance of its middle. */
const THINNEST_M = 2 * PLAN_TOLERANCE_M;

const halfOf = ({ facet }: Tile): number => facet.material.thicknessM / 2;

/** How far a side must move out to fill the notch where it meets just one other slab, rim to rim. */
function mitreM(tile: Tile, side: Plane, contacts: readonly Contact[]): number {
  const rim = contacts.at(0)?.rim;
  if (!rim || contacts.some((contact) => !contact.rim || dot(contact.rim.normal, rim.normal) < 0.999)) return 0;
  const { other } = contacts[0];
  if (liesIn(tile.plane, other)) return 0;
  const cos = dot(side.normal, rim.normal);
  const reachM = (halfOf(other) + halfOf(tile) * cos) / Math.sqrt(1 - cos * cos);
  return reachM > 0 ? Math.min(reachM, Math.max(halfOf(tile), halfOf(other))) : 0;
}

function mitred(tile: Tile, contacts: readonly Contact[][]): Tile {
  const moves = tile.sides.map((side, i) => mitreM(tile, side, contacts[i]));
  if (moves.every((move) => move === 0)) return tile;
  const sides = tile.sides.map(({ normal, offset }, i) => ({ normal, offset: offset - moves[i] }));
  const middle = centroid(tile.corners);
  const growth = 1 + Math.max(...tile.sides.map((side, i) => (2 * moves[i]) / heightAbove(side, middle)));
  const larger = tile.corners.map((corner) => plus(middle, minus(corner, middle), growth));
  return tileOf(tile, withoutRepeats(clipByAll(larger, sides))).at(0) ?? tile;
}

function prismOf(tile: Tile): Tile[] {
  const halfM = halfOf(tile);
  const role = { ...tile, isFace: true, depthM: 2 * halfM };
  const moved = (heightM: number): Tile['corners'] =>
    tile.corners.map((corner) => plus(corner, tile.plane.normal, heightM));
  return [
    ...tileOf(role, moved(halfM)),
    ...tileOf(role, moved(-halfM).toReversed()),
    ...tile.sides.flatMap((_, side) => capOf(tile, side, -halfM, halfM)),
  ];
}

/** What is left of a tile outside a prism. Of the prism's own boundary, it loses only the parts that face inward. */
function outsidePrism(pieces: Tile[], tile: Tile, prism: readonly Tile[]): Tile[] {
  // A reflection goes on behind a thinner slab that stands against it, as it does behind a sheet.
  if (tile.isFace && halfOf(prism[0]) < halfOf(tile)) return pieces;
  const flush = prism.find(({ plane }) => liesIn(plane, tile));
  if (flush && !(tile.isFace && dot(flush.plane.normal, tile.plane.normal) < 0)) return pieces;
  return cutAway(
    pieces,
    prism.filter((face) => face !== flush).map(({ plane }) => reversed(plane)),
  );
}

/** Replaces the slabs that are drawn along their middle by the boundary of their union, and ends the sheets there. */
export function thickened(tiles: Tile[]): Tile[] {
  const isThick = (tile: Tile): boolean => tile.facet.drawn === 'middle' && 2 * halfOf(tile) > THINNEST_M;
  const middles = tiles.filter(isThick);
  if (middles.length === 0) return tiles;
  const contacts = contactsOf(middles);
  const prisms = middles.map((tile) => prismOf(mitred(tile, contacts[tile.index])));
  const tree = new BoxTree(prisms, (prism) => prism.flatMap(({ corners }) => corners));
  const outside = (tile: Tile): Tile[] =>
    tree
      .near(tile.box, PLAN_TOLERANCE_M)
      .reduce((pieces, prism) => (prism.includes(tile) ? pieces : outsidePrism(pieces, tile, prism)), [tile]);
  return withoutOverlaps([...tiles.filter((tile) => !isThick(tile)), ...prisms.flat()].flatMap(outside));
}
