// The geometry of diffraction: the boundaries at which a ray of geometrical optics appears, and how near a path runs to each.
import { distance, dot, minus, plus, times, type Vector } from '../../dsp/vector.js';
import { angleAbout, directionAt, isFlat, isNearFace, sectorAt, type Edge, type Sector } from '../prepare/edges.js';
import type { Grazing } from '../prepare/strips.js';
import type { Candidate, Trajectory } from '../search/image-method.js';

/** Which ray appears at a boundary: the one that passes the edge, or the reflection off the 0 face or the n face. */
export const [SHADOW, FIRST, LAST] = [0, 1, 2];

/** One of the four terms of a wedge's coefficient. */
export interface Boundary {
  ray: number;
  /** The angle from the boundary, positive on its lit side. */
  angle: number;
  /** `-cot(angle / 2n) |sin(angle / 2)| / n`: 1 just inside the shadow, and -1 just outside it. */
  size: number;
  /** How much longer the path is than the ray that appears would be, to the second order. */
  excessM: number;
  /** How the angle changes with that of the incoming ray, and of the outgoing one. */
  byIn: number;
  byOut: number;
}

/** How a path meets an edge. */
export interface EdgeIncidence {
  edge: Edge;
  point: Vector;
  from: Sector;
  to: Sector;
  /** The angles about the edge towards the source and towards the observer, phi' and phi. */
  phiIn: number;
  phiOut: number;
  /** The directions of travel. */
  incoming: Vector;
  outgoing: Vector;
  /** The lengths of the whole path before the edge and after it, s' and s. */
  beforeM: number;
  afterM: number;
  /** The distance parameter, `s s' sin² beta / (s + s')`. */
  distanceM: number;
}

const TURN = 2 * Math.PI;
/** A ray between two edges that is nearer to a face than this runs along it. */
export const GRAZING = 2e-3;
/** The cosine of 120°. A path that turns further at both its edges stands for two reflections as well, which is of too high an order. */
export const BACKWARD = -0.5;

export function boundaryAt(
  ray: number,
  unreduced: number,
  n: number,
  distanceM: number,
  byIn: number,
  byOut: number,
): Boundary {
  const angle = unreduced - TURN * n * Math.round(unreduced / (TURN * n)) || Number.EPSILON;
  const sin = Math.abs(Math.sin(angle / 2));
  return { ray, angle, size: -sin / (n * Math.tan(angle / (2 * n))), excessM: 2 * distanceM * sin * sin, byIn, byOut };
}

/**
 * Within one sector of air, those of Kouyoumjian and Pathak (1974). Across the edge there is one, straight ahead, where
 * the ray that passes on one hand gives way to the ray on the other.
 */
export function boundariesOf({ from, to, phiIn, phiOut, distanceM }: EdgeIncidence): Boundary[] {
  const difference = phiOut - phiIn;
  if (from !== to || from.isSolid) return [boundaryAt(SHADOW, Math.PI - difference, 1, distanceM, 1, -1)];
  const sum = phiOut + phiIn - 2 * from.first.angle;
  const boundaries = [
    boundaryAt(FIRST, Math.PI - sum, from.n, distanceM, -1, -1),
    boundaryAt(LAST, Math.PI + sum, from.n, distanceM, 1, 1),
  ];
  // In a plane, the other two cancel.
  if (isFlat(from)) return boundaries;
  boundaries.push(
    boundaryAt(SHADOW, Math.PI - difference, from.n, distanceM, 1, -1),
    boundaryAt(SHADOW, Math.PI + difference, from.n, distanceM, -1, 1),
  );
  return boundaries;
}

/** The angle about its edge of a ray along a face, or of one a little way into the sector. */
export function angleOf({ edge, sector, isOnLast }: Grazing, inward = 0): number {
  const { first, n } = edge.sectors[sector];
  return first.angle + (isOnLast ? n * Math.PI - inward : inward);
}

/** How a path meets each of its edges. Undefined if one of them does not diffract between those directions. */
export function edgeIncidencesOf(
  { before, edges, strip }: Candidate,
  { points }: Trajectory,
): EdgeIncidence[] | undefined {
  const incidences: EdgeIncidence[] = [];
  if (edges.length === 0) return incidences;
  let [lengthM, beforeM] = [0, 0];
  for (let at = 1; at < points.length; at++) {
    lengthM += distance(points[at - 1], points[at]);
    if (at === before.length) beforeM = lengthM;
  }
  for (let i = 0; i < edges.length; i++) {
    const edge = edges[i];
    const at = before.length + 1 + i;
    const point = points[at];
    const inM = distance(points[at - 1], point);
    const incoming = times(minus(point, points[at - 1]), 1 / inM);
    const outgoing = times(minus(points[at + 1], point), 1 / distance(point, points[at + 1]));
    const arriving = i === 1 ? strip?.ends[1] : undefined;
    const leaving = i === 0 ? strip?.ends[0] : undefined;
    const phiIn = arriving ? angleOf(arriving) : angleAbout(edge, times(incoming, -1));
    const phiOut = leaving ? angleOf(leaving) : angleAbout(edge, outgoing);
    const target = leaving?.sector ?? sectorAt(edge, phiOut);
    const from = edge.sectors[arriving?.sector ?? sectorAt(edge, phiIn)];
    const to = edge.sectors[target];
    if (!(from.targets & (1 << target))) return undefined;
    if (
      strip
        ? from !== to
        : edges.length === 2 && (i === 0 ? isNearFace(to, phiOut, GRAZING) : isNearFace(from, phiIn, GRAZING))
    )
      return undefined;
    beforeM += inM;
    const afterM = lengthM - beforeM;
    const sinSquared = Math.sqrt((1 - dot(incoming, edge.direction) ** 2) * (1 - dot(outgoing, edge.direction) ** 2));
    const distanceM = (beforeM * afterM * sinSquared) / lengthM;
    if (!(distanceM > 0)) return undefined;
    incidences.push({ edge, point, from, to, phiIn, phiOut, incoming, outgoing, beforeM, afterM, distanceM });
  }
  const isToAndFro =
    !strip && edges.length === 2 && incidences.every(({ incoming, outgoing }) => dot(incoming, outgoing) < BACKWARD);
  return isToAndFro ? undefined : incidences;
}

/** The ray on Keller's cone that travels toward an angle about the edge. */
export function rayToward({ edge, incoming, outgoing }: EdgeIncidence, angle: number): Vector {
  const cosBeta = (dot(incoming, edge.direction) + dot(outgoing, edge.direction)) / 2;
  return plus(times(edge.direction, cosBeta), directionAt(edge, angle), Math.sqrt(1 - cosBeta * cosBeta));
}

/** The ray that passes the edge midway between the headings of the incoming and the outgoing one. */
export function headingBetween(incidence: EdgeIncidence): Vector {
  const { phiIn, phiOut } = incidence;
  return rayToward(incidence, (phiIn + phiOut + (phiIn < phiOut ? Math.PI : -Math.PI)) / 2);
}

/** How closely the wave at the second edge follows that at the first: near 1 if they are close together. */
export function couplingOf({ beforeM }: EdgeIncidence, last: EdgeIncidence): number {
  const hopM = last.beforeM - beforeM;
  return Math.sqrt((beforeM * last.afterM) / (last.beforeM * (hopM + last.afterM)));
}
