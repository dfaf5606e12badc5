import { dot, lasting, plus, type Vector } from '../vector.js';

/** The points x with `normal · x = offset`. The normal has unit length. */
export interface Plane {
  normal: Vector;
  offset: number;
}

export function planeThrough(point: Vector, normal: Vector): Plane {
  return { normal: lasting(normal), offset: dot(normal, point) };
}

/** The signed distance of a point from a plane: positive on the side of the normal. */
export function heightAbove({ normal, offset }: Plane, point: Vector): number {
  return dot(normal, point) - offset;
}

export function mirrorImage(plane: Plane, point: Vector): Vector {
  return plus(point, plane.normal, -2 * heightAbove(plane, point));
}

/** The share of the way from `a` to `b` at which the plane is crossed, or NaN if both lie on one side. */
export function crossingShare(plane: Plane, a: Vector, b: Vector): number {
  const before = heightAbove(plane, a);
  const after = heightAbove(plane, b);
  return before * after < 0 ? before / (before - after) : NaN;
}

/** Whether a point is above every plane, or at most `margin` below. */
export function isAboveAll(planes: readonly Plane[], point: Vector, margin: number): boolean {
  for (let i = 0; i < planes.length; i++) if (heightAbove(planes[i], point) < -margin) return false;
  return true;
}

/** The same plane, facing the other way. */
export function reversed({ normal, offset }: Plane): Plane {
  return { normal: [-normal[0], -normal[1], -normal[2]], offset: -offset };
}

/** How far above the nearest of some planes the point is that lies a share of the way from `a` to `b`. */
export function depthWithin(planes: readonly Plane[], a: Vector, b: Vector, share: number): number {
  const x = a[0] + share * (b[0] - a[0]);
  const y = a[1] + share * (b[1] - a[1]);
  const z = a[2] + share * (b[2] - a[2]);
  let least = Infinity;
  for (let i = 0; i < planes.length; i++) {
    const { normal, offset } = planes[i];
    least = Math.min(least, normal[0] * x + normal[1] * y + normal[2] * z - offset);
  }
  return least;
}
