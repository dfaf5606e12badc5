import type { Plane } from '../../dsp/geometry/plane.js';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { between, cross, distance, dot, lasting, minus, plus, times, unit, type Vector } from '../../dsp/vector.js';
import { SHORTEST_CONTACT_M, type Contact, type Contacts } from './contacts.js';
import type { Surface } from './surfaces.js';
import { endsOfSide, SEAM_M, type Tile } from './tiles.js';

/** A tile as it leaves an edge, at an angle about it. */
export interface HalfPlane {
  tile: Tile;
  surface: Surface;
  angle: number;
}

/** The space round an edge from one half-plane, its 0 face, to the next, its n face. */
export interface Sector {
  first: HalfPlane;
  last: HalfPlane;
  /** Its angle is n pi: n is 2 at the rim of a screen, and 1.5 outside a square corner. */
  n: number;
  isSolid: boolean;
  /** The sectors into which a ray from this one is diffracted, as bits. */
  targets: number;
}

/** A straight line at which surfaces end, meet, bend or change their material. */
export interface Edge {
  /** Its place among the scene's edges. */
  index: number;
  start: Vector;
  direction: Vector;
  lengthM: number;
  /** The unit vectors at the angles 0 and pi/2 about it. */
  x: Vector;
  y: Vector;
  /** In order of angle, from 0. */
  sectors: Sector[];
  surfaces: Surface[];
  /** It is a rim or an outer corner. */
  isConvex: boolean;
  /** It is that, or parts two materials: more than a junction or a slight bend. */
  isSharp: boolean;
  /** Whether its start and its end are corners, at which it meets another sharp edge. */
  tips: [boolean, boolean];
  /** It diffracts only rays that come from outside the scene's hull, or go there. */
  isOuter: boolean;
  isDetail: boolean;
}

const TURN = 2 * Math.PI;
const SAME_ANGLE = 1e-4;
/** A bend or an overlap of sectors under 5° is slight. */
const SLIGHT = 5 / 180;
/** A narrower hollow has boundaries of three reflections and more, which the coefficient does not weigh. */
const NARROWEST_N = 0.45;
/** More half-planes than this do not fit the bits of `targets`. */
const MOST_SECTORS = 30;

/** An angle from 0 up to a whole turn. */
export function angleAbout({ x, y }: Pick<Edge, 'x' | 'y'>, toward: Vector): number {
  const angle = Math.atan2(dot(toward, y), dot(toward, x));
  return angle < 0 ? angle + TURN : angle;
}

/** The unit vector at an angle about an edge. */
export function directionAt({ x, y }: Pick<Edge, 'x' | 'y'>, angle: number): Vector {
  return plus(times(x, Math.cos(angle)), y, Math.sin(angle));
}

/** The number of the sector that holds an angle. */
export function sectorAt({ sectors }: Edge, angle: number): number {
  let at = sectors.length - 1;
  while (at > 0 && sectors[at].first.angle > angle) at--;
  return at;
}

export function isNearFace({ first, n }: Sector, angle: number, within: number): boolean {
  return angle - first.angle < within || first.angle + n * Math.PI - angle < within;
}

export const isFlat = ({ n, first, last }: Sector): boolean =>
  first.surface === last.surface && Math.abs(n - 1) < SLIGHT;
const areAlike = (a: Tile, b: Tile): boolean => a.facet.material === b.facet.material && a.isFace === b.isFace;

/** Whether the rays of geometrical optics have a boundary between two sectors, for some direction of incidence. */
function haveBoundary(a: Sector, b: Sector): boolean {
  if (a === b && !a.isSolid) {
    // In a square hollow, the double reflections of its two faces take over from each other.
    const isSquare = Math.abs(a.n - 0.5) * Math.PI < SAME_ANGLE;
    return isFlat(a) ? !areAlike(a.first.tile, a.last.tile) : a.n > NARROWEST_N && !isSquare;
  }
  const middleOf = ({ first, n }: Sector): number => first.angle / Math.PI + n / 2;
  const fromOpposite = Math.abs(Math.abs(middleOf(a) - middleOf(b)) - 1);
  return fromOpposite < (a.n + b.n) / 2 - SLIGHT;
}

/** The shares of a side's length at which what touches it changes, with both ends. */
function breaksOf(contacts: Contact[], lengthM: number): number[] {
  const least = SHORTEST_CONTACT_M / lengthM;
  const breaks = [0];
  for (const share of contacts.flatMap(({ from, to }) => [from, to]).sort((a, b) => a - b)) {
    if (share - breaks[breaks.length - 1] > least && 1 - share > least) breaks.push(share);
  }
  return [...breaks, 1];
}

/** One half-plane for each way out of the edge, in order of angle from the tile's own. */
function halfPlanesOf(
  own: Tile,
  touching: Contact[],
  axes: Pick<Edge, 'x' | 'y'>,
  surfaceOf: readonly Surface[],
): HalfPlane[] {
  const all: HalfPlane[] = [{ tile: own, surface: surfaceOf[own.index], angle: 0 }];
  for (const { other, rim } of touching) {
    const surface = surfaceOf[other.index];
    const across = cross(other.plane.normal, cross(axes.x, axes.y));
    for (const way of rim ? [rim.normal] : [across, times(across, -1)]) {
      // Within one surface, the plan's small errors must not make a wedge.
      const angle = surface === all[0].surface ? (dot(way, axes.x) > 0 ? 0 : Math.PI) : angleAbout(axes, way);
      if (all.every((known) => Math.cos(known.angle - angle) < Math.cos(SAME_ANGLE)))
        all.push({ tile: other, surface, angle });
    }
  }
  return all.sort((a, b) => a.angle - b.angle);
}

function sectorsOf(halfPlanes: HalfPlane[], axes: Pick<Edge, 'x' | 'y'>): Sector[] {
  const isBehind = ({ tile, angle }: HalfPlane, turn: number): boolean =>
    tile.isFace && dot(tile.plane.normal, directionAt(axes, angle + (turn * Math.PI) / 2)) < 0;
  const sectors = halfPlanes.map((first, at): Sector => {
    const last = halfPlanes[(at + 1) % halfPlanes.length];
    const n = ((last.angle || TURN) - first.angle) / Math.PI;
    // The free rim of a face has air all round.
    return { first, last, n, isSolid: first !== last && (isBehind(first, 1) || isBehind(last, -1)), targets: 0 };
  });
  const isSeam = sectors.length === 2 && isFlat(sectors[0]) && areAlike(halfPlanes[0].tile, halfPlanes[1].tile);
  for (const sector of isSeam || sectors.length > MOST_SECTORS ? [] : sectors) {
    for (const [at, other] of sectors.entries()) if (haveBoundary(sector, other)) sector.targets |= 1 << at;
  }
  return sectors;
}

function edgesAlong(tile: Tile, side: number, contacts: Contact[], surfaceOf: readonly Surface[]): Edge[] {
  const [a, b] = endsOfSide(tile, side);
  const lengthM = distance(a, b);
  if (lengthM < 2 * SHORTEST_CONTACT_M) return [];
  const direction = lasting(unit(minus(b, a)));
  const x = tile.sides[side].normal;
  const y = lasting(cross(direction, x));
  const breaks = breaksOf(contacts, lengthM);
  return breaks.slice(1).flatMap((to, i): Edge[] => {
    const middle = (breaks[i] + to) / 2;
    const touching = contacts.filter((contact) => contact.from < middle && middle < contact.to);
    // Of the tiles that have this edge for a side, the first reports it.
    if (touching.some(({ other, rim }) => rim && other.index < tile.index)) return [];
    const halfPlanes = halfPlanesOf(tile, touching, { x, y }, surfaceOf);
    const sectors = sectorsOf(halfPlanes, { x, y });
    if (sectors.every(({ targets }) => targets === 0)) return [];
    const isConvex = sectors.some(({ n, isSolid }) => !isSolid && n > 1 + SLIGHT);
    const surfaces = [...new Set(halfPlanes.map(({ surface }) => surface))];
    return [
      {
        index: 0,
        start: lasting(between(a, b, breaks[i])),
        direction,
        lengthM: (to - breaks[i]) * lengthM,
        x,
        y,
        sectors,
        surfaces,
        isConvex,
        isSharp:
          isConvex || sectors.some((sector) => !sector.isSolid && isFlat(sector) && haveBoundary(sector, sector)),
        tips: [false, false],
        isOuter: false,
        isDetail: surfaces.some(({ isDetail }) => isDetail),
      },
    ];
  });
}

export const endsOf = ({ start, direction, lengthM }: Edge): Vector[] => [start, plus(start, direction, lengthM)];

function haveSameWedge(a: Edge, b: Edge): boolean {
  const isIn = ({ first }: Sector): boolean =>
    b.sectors.some(
      ({ first: other }) =>
        other.surface === first.surface &&
        areAlike(other.tile, first.tile) &&
        dot(directionAt(a, first.angle), directionAt(b, other.angle)) > Math.cos(100 * SAME_ANGLE),
    );
  return a.sectors.length === b.sectors.length && a.sectors.every(isIn);
}

/** Joins the pieces into which tiles cut an edge, and marks the corners. */
function joined(pieces: Edge[]): Edge[] {
  const tree = new BoxTree(pieces, endsOf);
  const meeting = (point: Vector): Edge[] =>
    tree.along(point, point, SEAM_M).filter((other) => endsOf(other).some((end) => distance(end, point) < SEAM_M));
  const free = new Set(pieces);
  const edges: Edge[] = [];
  for (const edge of free) {
    free.delete(edge);
    edge.index = edges.length;
    const isInLine = (other: Edge): boolean =>
      Math.abs(dot(other.direction, edge.direction)) > Math.cos(100 * SAME_ANGLE);
    for (const end of [0, 1]) {
      for (let there = meeting(endsOf(edge)[end]); ; there = meeting(endsOf(edge)[end])) {
        const next = there.find((other) => free.has(other) && isInLine(other) && haveSameWedge(edge, other));
        edge.tips[end] = edge.isSharp && there.some((other) => other.isSharp && !isInLine(other));
        if (!next) break;
        free.delete(next);
        if (end === 0) edge.start = plus(edge.start, edge.direction, -next.lengthM);
        edge.lengthM += next.lengthM;
      }
    }
    edges.push(edge);
  }
  return edges;
}

function isOuter(edge: Edge, hull: ReadonlyMap<Surface, Plane>): boolean {
  const isOutward = (way: Vector): boolean =>
    edge.surfaces.some((surface) => dot(hull.get(surface)?.normal ?? way, way) < 0);
  const inner = edge.sectors.map(
    ({ first, n }) =>
      ![SLIGHT, n / 2, n - SLIGHT].every((turn) => isOutward(directionAt(edge, first.angle + turn * Math.PI))),
  );
  return !edge.sectors.some(
    ({ targets }, from) => inner[from] && inner.some((isInner, to) => isInner && targets & (1 << to)),
  );
}

/** The edges that diffract. Seams between tiles of one material do not. */
export function edgesOf(
  tiles: readonly Tile[],
  contacts: Contacts,
  surfaceOf: readonly Surface[],
  hull: ReadonlyMap<Surface, Plane>,
): Edge[] {
  const edges = joined(
    tiles.flatMap((tile) =>
      contacts[tile.index].flatMap((touching, side) => edgesAlong(tile, side, touching, surfaceOf)),
    ),
  );
  for (const edge of edges) edge.isOuter = isOuter(edge, hull);
  return edges;
}
