import { distance, dot, minus, plus, type Vector } from '../dsp/vector.js';
import { heightAbove } from '../dsp/geometry/plane.js';
import type { Scene } from './scene.js';

/**
 * An antenna as it is traced: a hair from where it stands. Round coordinates put rays exactly on corners, seams and
 * shadow boundaries, where a path would count twice or not at all. The shift decides every such tie, and all in
 * agreement with each other; it is taken out of the lengths again.
 */
export interface Terminal {
  /** From the scene's origin. */
  point: Vector;
  shift: Vector;
}

const SHIFT_M = 1e-5;

/** It depends on the place alone, so that swapping the antennas changes nothing. */
function shiftAt([x, y, z]: Vector): Vector {
  const along = (axis: number): number =>
    SHIFT_M * Math.sin(1e3 * Math.sin(axis + (1.3 + axis) * x + 7.7 * y + 3.1 * z));
  return [along(1), along(2), along(3)];
}

export function placeTerminal(scene: Scene, place: Vector): Terminal {
  const exact = minus(place, scene.origin);
  let point = plus(exact, shiftAt(place));
  // One that stands on a surface goes to the side on which the middle of the plan is.
  for (const { plane } of scene.surfaceTree.along(exact, exact, 2 * SHIFT_M)) {
    if (Math.abs(heightAbove(plane, exact)) > 2 * SHIFT_M) continue;
    const height = heightAbove(plane, point);
    point = plus(point, plane.normal, (plane.offset > 0 ? -1 : 1) * (SHIFT_M + Math.abs(height)) - height);
  }
  return { point, shift: minus(point, exact) };
}

/** The length of a path between the antennas' true places. */
export function lengthOf(points: readonly Vector[], transmitter: Terminal, receiver: Terminal): number {
  const last = points.length - 1;
  let lengthM = 0;
  for (let segment = 0; segment < last; segment++) {
    const segmentM = distance(points[segment], points[segment + 1]);
    lengthM += segmentM;
    if (segment === 0) lengthM += dot(minus(points[1], points[0]), transmitter.shift) / segmentM;
    if (segment === last - 1) lengthM += dot(minus(points[segment], points[last]), receiver.shift) / segmentM;
  }
  return lengthM;
}
