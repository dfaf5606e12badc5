import { between, distance, type Vector } from '../dsp/vector.js';
import type { Candidate } from './candidates.js';
import type { Trajectory } from './image-method.js';
import { crossingShare, heightAbove, isAboveAll } from '../dsp/geometry/plane.js';
import type { Scene } from './scene.js';
import type { Surface } from './surfaces.js';
import { locate, SEAM_M, type Tile } from './tiles.js';

/** A place where a path passes through a surface. */
export interface Crossing {
  /** Segment i runs from point i of the trajectory to the next. */
  segment: number;
  share: number;
  point: Vector;
  tile: Tile;
  normal: Vector;
}

function belongsTo(turn: Candidate[number] | undefined, surface: Surface): boolean {
  return turn === surface || (turn?.kind === 'edge' && turn.surfaces.includes(surface));
}

/** What stands in the way of a candidate's trajectories to some neighbouring positions. */
export interface Obstacles {
  /** For each segment, the surfaces that any of the trajectories may cross. */
  possible: Surface[][];
  /** Some of the surfaces that all of them cross. */
  certain: Surface[];
}

/** One look along the middle trajectory, widened by how far the others stray from it, serves them all. */
export function obstaclesOf(scene: Scene, candidate: Candidate, trajectories: readonly Trajectory[]): Obstacles {
  const { points } = trajectories[trajectories.length >> 1];
  const strays = points.map((point, at) => {
    let most = 0;
    for (const trajectory of trajectories) most = Math.max(most, distance(point, trajectory.points[at]));
    return most + SEAM_M;
  });
  const obstacles: Obstacles = { possible: [], certain: [] };
  for (let segment = 0; segment <= candidate.length; segment++) {
    const [start, end] = [points[segment], points[segment + 1]];
    const strayM = Math.max(strays[segment], strays[segment + 1]);
    const possible: Surface[] = [];
    for (const surface of scene.surfaceTree.along(start, end, strayM)) {
      if ((segment > 0 && belongsTo(candidate[segment - 1], surface)) || belongsTo(candidate.at(segment), surface))
        continue;
      const before = heightAbove(surface.plane, start);
      const after = heightAbove(surface.plane, end);
      const areEndsClear = Math.abs(before) > strays[segment] && Math.abs(after) > strays[segment + 1];
      if (areEndsClear && before * after > 0) continue;
      possible.push(surface);
      if (!areEndsClear || !surface.solidSides) continue;
      // At a slant, the crossings spread further over the surface than the trajectories do.
      const spreadM = (strayM * distance(start, end)) / Math.abs(before - after);
      const point = between(start, end, before / (before - after));
      if (isAboveAll(surface.solidSides, point, -spreadM)) obstacles.certain.push(surface);
    }
    obstacles.possible.push(possible);
  }
  return obstacles;
}

/** Whether two crossings are one wall, met where the overhang of one surface laps the next. */
function isSeam(a: Crossing, b: Crossing): boolean {
  return distance(a.point, b.point) < SEAM_M && (locate(a.tile, a.point) !== 'on' || locate(b.tile, b.point) !== 'on');
}

/** What a trajectory passes through, in order; undefined if that is more than `most`. */
export function crossingsOf({ points }: Trajectory, obstacles: Surface[][], most: number): Crossing[] | undefined {
  const crossings: Crossing[] = [];
  for (let segment = 0; segment < obstacles.length; segment++) {
    const first = crossings.length;
    for (const surface of obstacles[segment]) {
      const share = crossingShare(surface.plane, points[segment], points[segment + 1]);
      if (Number.isNaN(share)) continue;
      const point = between(points[segment], points[segment + 1], share);
      const tile = surface.tileAt(point);
      if (!tile) continue;
      let at = crossings.length;
      for (; at > first && crossings[at - 1].share > share; at--) crossings[at] = crossings[at - 1];
      crossings[at] = { segment, share, point, tile, normal: surface.plane.normal };
    }
    for (let at = crossings.length - 1; at > first; at--) {
      if (!isSeam(crossings[at - 1], crossings[at])) continue;
      const { tile, point } = crossings[at];
      crossings.splice(locate(tile, point) === 'on' ? at - 1 : at, 1);
    }
    if (crossings.length > most) return undefined;
  }
  return crossings;
}
