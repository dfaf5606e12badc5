import { between, dot, minus, type Vector } from '../../dsp/vector.js';
import { crossingShare, mirrorImage } from '../../dsp/geometry/plane.js';
import type { Edge } from '../prepare/edges.js';
import type { Strip } from '../prepare/strips.js';
import type { Surface } from '../prepare/surfaces.js';
import type { Tile } from '../prepare/tiles.js';
import { NO_TIPS, pointsOnEdges, type TipExcesses } from './keller.js';

/** Where a path turns. What it passes through on the way is found later. */
export interface Candidate {
  /** The mirrors in order from the transmitter, up to the edges. */
  before: readonly Surface[];
  /** None, one or two. */
  edges: readonly Edge[];
  /** The mirrors in order from the receiver, back to the edges. */
  after: readonly Surface[];
  /** The surface along which it runs between two edges, if it does. */
  strip: Strip | undefined;
}

/** The exact way of a path. */
export interface Trajectory {
  /** The transmitter, each turn, and the receiver. */
  points: Vector[];
  /** The tile that reflects at each point, if one does. */
  tiles: (Tile | undefined)[];
  tips: TipExcesses;
}

/** The mirror at a point of a candidate's trajectory, if it is one. */
export function mirrorAt({ before, edges, after }: Candidate, point: number): Surface | undefined {
  if (point <= before.length) return point > 0 ? before[point - 1] : undefined;
  const fromEnd = before.length + edges.length + after.length - point;
  return fromEnd >= 0 && fromEnd < after.length ? after[fromEnd] : undefined;
}

/** Moves the image at a point to where the ray from the point beyond it meets the mirror. Whether it does. */
function land({ points, tiles }: Trajectory, at: number, beyond: number, surface: Surface): boolean {
  const share = crossingShare(surface.plane, points[at], points[beyond]);
  if (Number.isNaN(share)) return false;
  const point = between(points[at], points[beyond], share);
  const tile = surface.tileAt(point);
  points[at] = point;
  tiles[at] = tile;
  return tile !== undefined && !(tile.isFace && dot(tile.plane.normal, minus(points[beyond], point)) < 0);
}

/**
 * Makes a candidate exact by the image method: mirror the antenna in each surface in turn, then walk back toward each
 * image. A candidate with edges is mirrored from both ends, and walked from the edges.
 */
export function trajectoryOf(
  { before, edges, after }: Candidate,
  transmitter: Vector,
  receiver: Vector,
  tipReachM: number,
): Trajectory | undefined {
  const last = before.length + edges.length + after.length + 1;
  // Until a turn is placed, its entry holds the image from which the rays beyond it seem to come.
  const points = new Array<Vector>(last + 1);
  points[0] = transmitter;
  points[last] = receiver;
  for (let i = 0; i < before.length; i++) points[i + 1] = mirrorImage(before[i].plane, points[i]);
  for (let i = 0; i < after.length; i++) points[last - i - 1] = mirrorImage(after[i].plane, points[last - i]);
  let tips = NO_TIPS;
  if (edges.length > 0) {
    const found = pointsOnEdges(edges, points[before.length], points[last - after.length], tipReachM);
    if (!found) return undefined;
    for (let i = 0; i < edges.length; i++) points[before.length + 1 + i] = found.points[i];
    tips = found.tips;
  }
  const trajectory = { points, tiles: new Array<Tile | undefined>(last + 1), tips };
  for (let at = before.length; at > 0; at--) if (!land(trajectory, at, at + 1, before[at - 1])) return undefined;
  for (let at = last - after.length; at < last; at++)
    if (!land(trajectory, at, at - 1, after[last - at - 1])) return undefined;
  return trajectory;
}
