import { polygonHull } from 'd3-polygon';
import earcut from 'earcut';
import {
  between,
  cross,
  distance,
  dot,
  centroid,
  minus,
  norm,
  perpendicular,
  plus,
  times,
  unit,
  type Vector,
} from '../vector.js';
import { heightAbove, planeThrough, reversed, type Plane } from './plane.js';

/** Corners in order round the rim. */
export type Polygon = readonly Vector[];

const SAME_POINT_M = 1e-9;

/** The normal, by the right-hand rule, times the area. */
function areaVector(polygon: Polygon): Vector {
  let sum: Vector = [0, 0, 0];
  for (let i = 2; i < polygon.length; i++) {
    sum = plus(sum, cross(minus(polygon[i - 1], polygon[0]), minus(polygon[i], polygon[0])), 0.5);
  }
  return sum;
}

export function areaOf(polygon: Polygon): number {
  return norm(areaVector(polygon));
}

/** The plane that fits the corners best (Newell's method). */
export function planeOf(polygon: Polygon): Plane {
  return planeThrough(centroid(polygon), unit(areaVector(polygon)));
}

/** How far the furthest corner is from a plane, in metres. */
export function deviationFrom(plane: Plane, polygon: Polygon): number {
  return polygon.reduce((most, corner) => Math.max(most, Math.abs(heightAbove(plane, corner))), 0);
}

/** Without corners that repeat the one before, as the fourth of a triangular 3DFACE does. */
export function withoutRepeats(polygon: Polygon): Polygon {
  return polygon.filter((corner, i) => distance(corner, polygon[(i + 1) % polygon.length]) > SAME_POINT_M);
}

/** For each side of a convex polygon, the plane through it that faces inward. */
export function sidesOf(polygon: Polygon, normal: Vector): Plane[] {
  return polygon.map((corner, i) =>
    planeThrough(corner, unit(cross(normal, minus(polygon[(i + 1) % polygon.length], corner)))),
  );
}

function axesIn(normal: Vector): [Vector, Vector] {
  const first = perpendicular(normal);
  return [first, cross(normal, first)];
}

/** A flat polygon as convex ones: itself if it is convex, and otherwise triangles. */
export function convexPieces(polygon: Polygon): Polygon[] {
  const { normal } = planeOf(polygon);
  const isConvex = sidesOf(polygon, normal).every((side) =>
    polygon.every((corner) => heightAbove(side, corner) > -SAME_POINT_M),
  );
  if (isConvex) return [polygon];
  const [u, v] = axesIn(normal);
  const indices = earcut(polygon.flatMap((corner) => [dot(corner, u), dot(corner, v)]));
  return Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3).map((at) => polygon[at]));
}

/** The convex hull of some points, in a plane and anticlockwise about its normal. */
export function hullIn({ normal, offset }: Plane, points: readonly Vector[]): Polygon {
  const [u, v] = axesIn(normal);
  // Rounding keeps corners that differ by rounding errors alone from making sides of their own.
  const round = (value: number): number => Math.round(value * 2 ** 32) / 2 ** 32;
  const hull = polygonHull(points.map((point) => [round(dot(point, u)), round(dot(point, v))])) ?? [];
  return withoutRepeats(hull.reverse().map(([x, y]) => plus(plus(times(normal, offset), u, x), v, y)));
}

/** The part of a convex polygon above a plane (Sutherland and Hodgman). */
export function clip(polygon: Polygon, plane: Plane): Polygon {
  let above = 0;
  for (let i = 0; i < polygon.length; i++) if (heightAbove(plane, polygon[i]) >= 0) above++;
  if (above === polygon.length) return polygon;
  const kept: Vector[] = [];
  if (above === 0) return kept;
  let last = polygon[polygon.length - 1];
  let lastHeight = heightAbove(plane, last);
  for (const corner of polygon) {
    const height = heightAbove(plane, corner);
    if (height >= 0 !== lastHeight >= 0) kept.push(between(last, corner, lastHeight / (lastHeight - height)));
    if (height >= 0) kept.push(corner);
    last = corner;
    lastHeight = height;
  }
  return kept;
}

/** Whether two sides of a flat polygon cross, as they do when its corners are out of order. */
export function crossesItself(polygon: Polygon): boolean {
  const next = (i: number): Vector => polygon[(i + 1) % polygon.length];
  const straddles = (i: number, j: number): boolean => {
    const side = unit(minus(next(i), polygon[i]));
    return dot(cross(side, minus(polygon[j], polygon[i])), cross(side, minus(next(j), polygon[i]))) < -1e-6;
  };
  const areInOnePlane = (i: number, j: number): boolean => {
    const normal = cross(minus(next(i), polygon[i]), minus(next(j), polygon[j]));
    return Math.abs(dot(normal, minus(polygon[j], polygon[i]))) <= 0.01 * norm(normal);
  };
  return polygon.some((_, i) =>
    polygon.some((_, j) => j > i + 1 && straddles(i, j) && straddles(j, i) && areInOnePlane(i, j)),
  );
}

/** The least distance between two parallel lines that enclose a convex polygon. */
export function widthOf(polygon: Polygon, sides: readonly Plane[]): number {
  return sides.reduce((least, side) => Math.min(least, deviationFrom(side, polygon)), Infinity);
}

/** The part of a convex polygon above all the planes, or at least `margin` above them. */
export function clipByAll(polygon: Polygon, planes: readonly Plane[], margin = 0): Polygon {
  let rest = polygon;
  for (let i = 0; i < planes.length && rest.length > 2; i++) {
    rest = clip(rest, margin === 0 ? planes[i] : { normal: planes[i].normal, offset: planes[i].offset + margin });
  }
  return rest;
}

/** The rest of a convex polygon, as convex pieces, once its part above all the planes is taken away. */
export function outsideOf(polygon: Polygon, planes: readonly Plane[]): Polygon[] {
  const pieces: Polygon[] = [];
  let rest = polygon;
  for (let i = 0; i < planes.length && rest.length > 2; i++) {
    pieces.push(withoutRepeats(clip(rest, reversed(planes[i]))));
    rest = clip(rest, planes[i]);
  }
  return pieces.filter((piece) => piece.length > 2);
}
