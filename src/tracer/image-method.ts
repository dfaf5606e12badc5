import { between, dot, minus, plus, type Vector } from '../dsp/vector.js';
import type { Candidate } from './candidates.js';
import type { Edge } from './edges.js';
import { crossingShare, mirrorImage } from '../dsp/geometry/plane.js';
import type { Surface } from './surfaces.js';
import type { Tile } from './tiles.js';

/** The exact trajectory of a path. */
export interface Trajectory {
  /** The transmitter, each turn of the candidate, and the receiver. */
  points: Vector[];
  /** For each turn, the tile that reflects; none at an edge. */
  tiles: (Tile | undefined)[];
}

/** Whether a point, at x along the 0 face and y off it, is in the open air round the wedge. */
function isOutside({ n }: Edge, x: number, y: number): boolean {
  return y > 0 || x * Math.sin(n * Math.PI) - y * Math.cos(n * Math.PI) > 0 || n === 2;
}

/** The point of an edge at which both rays make the same angle with it (Keller's law), if it has one. */
function diffractionPoint(edge: Edge, source: Vector, target: Vector): Vector | undefined {
  const { start, direction, alongFace, offFace } = edge;
  const from = minus(source, start);
  const to = minus(target, start);
  const [fromX, fromY] = [dot(from, alongFace), dot(from, offFace)];
  const [toX, toY] = [dot(to, alongFace), dot(to, offFace)];
  const before = Math.sqrt(fromX * fromX + fromY * fromY);
  const after = Math.sqrt(toX * toX + toY * toY);
  const along = (dot(from, direction) * after + dot(to, direction) * before) / (before + after);
  const isOnEdge = along >= 0 && along < edge.lengthM;
  return isOnEdge && isOutside(edge, fromX, fromY) && isOutside(edge, toX, toY)
    ? plus(start, direction, along)
    : undefined;
}

/**
 * Makes a candidate exact by the image method: mirror the antenna in each surface in turn, then walk back toward each
 * image. A candidate with an edge is mirrored from both ends, and walked from the edge.
 */
export function trajectoryOf(candidate: Candidate, transmitter: Vector, receiver: Vector): Trajectory | undefined {
  // Until a turn is placed, its entry holds the image from which the rays beyond it seem to come.
  const points = new Array<Vector>(candidate.length + 2);
  const tiles = new Array<Tile | undefined>(candidate.length);
  const last = candidate.length + 1;
  points[0] = transmitter;
  points[last] = receiver;
  let pivot = 1;
  for (; pivot < last; pivot++) {
    const turn = candidate[pivot - 1];
    if (turn.kind === 'edge') break;
    points[pivot] = mirrorImage(turn.plane, points[pivot - 1]);
  }
  if (pivot < last) {
    for (let at = last - 1; at > pivot; at--)
      points[at] = mirrorImage((candidate[at - 1] as Surface).plane, points[at + 1]);
    const point = diffractionPoint(candidate[pivot - 1] as Edge, points[pivot - 1], points[pivot + 1]);
    if (!point) return undefined;
    points[pivot] = point;
  }

  for (let step = -1; step <= 1; step += 2) {
    for (let at = pivot + step; at > 0 && at < last; at += step) {
      const surface = candidate[at - 1] as Surface;
      const share = crossingShare(surface.plane, points[at], points[at - step]);
      if (Number.isNaN(share)) return undefined;
      points[at] = between(points[at], points[at - step], share);
      tiles[at - 1] = surface.tileAt(points[at]);
      if (!tiles[at - 1]) return undefined;
    }
  }
  return { points, tiles };
}
