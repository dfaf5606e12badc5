import { between, type Vector } from '../vector.js';

/** A box along the axes. */
export interface Box {
  low: Vector;
  high: Vector;
}

export function boxAround(points: Iterable<Vector>): Box {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Math.min(low[axis], point[axis]);
      high[axis] = Math.max(high[axis], point[axis]);
    }
  }
  return { low, high };
}

export function centreOf({ low, high }: Box): Vector {
  return between(low, high, 0.5);
}

export function isInBox({ low, high }: Box, point: Vector, margin: number): boolean {
  return point.every((value, axis) => value >= low[axis] - margin && value <= high[axis] + margin);
}
