import { between, cross, distance, dot, minus, plus, times, unit, type Vector } from '../dsp/vector.js';
import type { Facet } from '../data/rooms/floor-plan.js';
import type { Surface } from './surfaces.js';
import { endsOfSide, SHORTEST_CONTACT_M, type Contact, type Tile } from './tiles.js';

export interface Face {
  facet: Facet;
  normal: Vector;
}

/** The straight edge of a wedge. Angles about it count from the 0 face through the open air to the n face. */
export interface Edge {
  kind: 'edge';
  start: Vector;
  direction: Vector;
  lengthM: number;
  /** The unit vectors at the angles 0 and pi/2. */
  alongFace: Vector;
  offFace: Vector;
  /** The open angle is n pi: n is 2 for the rim of a screen, and 1.5 for a square corner. */
  n: number;
  /** The slabs that end here, from the 0 face through the wedge to the n face. A screen has one. */
  faces: Face[];
  surfaces: Surface[];
}

/** A tile as it leaves an edge, at an angle about it. */
interface HalfPlane {
  tile: Tile;
  angle: number;
}

const TURN = 2 * Math.PI;
const SAME_ANGLE = 1e-4;

/** An angle from 0 up to a whole turn. */
export function angleAbout(x: Vector, y: Vector, toward: Vector): number {
  const angle = Math.atan2(dot(toward, y), dot(toward, x));
  return angle < 0 ? angle + TURN : angle;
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

/** One half-plane for each surface and way out of the edge, in order of angle. The tile of the lowest index stands for it. */
function halfPlanesOf(
  own: Tile,
  touching: Contact[],
  x: Vector,
  y: Vector,
  surfaceOf: readonly Surface[],
): HalfPlane[] {
  const all: HalfPlane[] = [{ tile: own, angle: 0 }];
  for (const { other, rim } of touching) {
    const across = cross(other.plane.normal, cross(x, y));
    for (const way of rim ? [rim.normal] : [across, times(across, -1)]) {
      // Within one surface, the plan's small errors must not make a wedge.
      const isFlush = surfaceOf[other.index] === surfaceOf[own.index];
      all.push({ tile: other, angle: isFlush ? (dot(way, x) > 0 ? 0 : Math.PI) : angleAbout(x, y, way) });
    }
  }
  const coincide = (a: HalfPlane, b: HalfPlane): boolean => Math.cos(a.angle - b.angle) > Math.cos(SAME_ANGLE);
  return all
    .filter((halfPlane) => !all.some((other) => other.tile.index < halfPlane.tile.index && coincide(halfPlane, other)))
    .sort((a, b) => a.angle - b.angle);
}

function edgesAlong(tile: Tile, side: number, contacts: Contact[], surfaceOf: readonly Surface[]): Edge[] {
  const [a, b] = endsOfSide(tile, side);
  const lengthM = distance(a, b);
  if (lengthM < 2 * SHORTEST_CONTACT_M) return [];
  const direction = unit(minus(b, a));
  const x = tile.sides[side].normal;
  const y = cross(direction, x);
  const breaks = breaksOf(contacts, lengthM);
  return breaks.slice(1).flatMap((to, i): Edge[] => {
    const middle = (breaks[i] + to) / 2;
    const touching = contacts.filter((contact) => contact.from < middle && middle < contact.to);
    const halfPlanes = halfPlanesOf(tile, touching, x, y, surfaceOf);
    const gaps = halfPlanes.map(
      ({ angle }, at) => (halfPlanes.at(at + 1)?.angle ?? halfPlanes[0].angle + TURN) - angle,
    );
    const first = gaps.findIndex((gap) => gap > Math.PI + SAME_ANGLE);
    if (first < 0) return [];
    const faces = halfPlanes.map((_, step) => halfPlanes[(first - step + halfPlanes.length) % halfPlanes.length].tile);
    // Both faces have this edge for a side, and one of them reports it.
    if (tile.index !== Math.min(faces[0].index, faces[faces.length - 1].index)) return [];
    const alongFace = plus(times(x, Math.cos(halfPlanes[first].angle)), y, Math.sin(halfPlanes[first].angle));
    return [
      {
        kind: 'edge',
        start: between(a, b, breaks[i]),
        direction,
        lengthM: (to - breaks[i]) * lengthM,
        alongFace,
        offFace: cross(direction, alongFace),
        n: gaps[first] / Math.PI,
        faces: faces.map(({ facet, plane }) => ({ facet, normal: plane.normal })),
        surfaces: [tile, ...touching.map(({ other }) => other)].map(({ index }) => surfaceOf[index]),
      },
    ];
  });
}

/** The edges that diffract: those with more than half a turn of open air round them. Seams and inner corners have less. */
export function edgesOf(tiles: readonly Tile[], contacts: Contact[][][], surfaceOf: readonly Surface[]): Edge[] {
  return tiles.flatMap((tile) =>
    contacts[tile.index].flatMap((touching, side) => edgesAlong(tile, side, touching, surfaceOf)),
  );
}
