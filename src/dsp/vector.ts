/** A point or a direction in the room: x, y and z, with z up. */
export type Vector = readonly [x: number, y: number, z: number];

export const UP: Vector = [0, 0, 1];

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function minus(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** a + factor b. */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function times(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/**
 * A copy to keep. V8 judges objects by the line that made them: if many results of `plus` were kept, it would take all for
 * long-lived, and hold a search's garbage until the heap had grown fourfold.
 */
export function lasting(a: Vector): Vector {
  return [a[0], a[1], a[2]];
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

export function unit(a: Vector): Vector {
  return times(a, 1 / norm(a));
}

/** The angle between two unit vectors, in radians. */
export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

/** Azimuth from x towards y, and elevation above the horizon, in degrees. */
export function anglesOf([x, y, z]: Vector): { azimuthDeg: number; elevationDeg: number } {
  return {
    azimuthDeg: (Math.atan2(y, x) * 180) / Math.PI,
    elevationDeg: (Math.atan2(z, Math.hypot(x, y)) * 180) / Math.PI,
  };
}

/** The point that lies a share of the way from `a` to `b`. */
export function between(a: Vector, b: Vector, share: number): Vector {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];
}

/** Some unit vector at right angles to a unit vector. */
export function perpendicular(a: Vector): Vector {
  return unit(cross(a, Math.abs(a[2]) < 0.9 ? UP : [1, 0, 0]));
}

export function centroid(points: readonly Vector[]): Vector {
  return times(
    points.reduce((sum, point) => plus(sum, point)),
    1 / points.length,
  );
}
