import { between, distance, dot, type Vector } from '../../dsp/vector.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import type { Surface } from '../prepare/surfaces.js';
import { locate, SEAM_M, type Tile } from '../prepare/tiles.js';
import type { Scene } from '../scene.js';
import { mirrorAt, type Candidate, type Trajectory } from './image-method.js';

/** A place where a path passes through a surface. */
export interface Crossing {
  /** Segment i runs from point i of the trajectory to the next. */
  segment: number;
  share: number;
  point: Vector;
  tile: Tile;
  surface: Surface;
  /** 1 into a solid, -1 out of one, and 0 through a sheet. */
  step: number;
  /** Of the angle from the normal. */
  cosTheta: number;
}

/** A segment with an end this near to a plane, in m² for both ends' heights, only touches it. */
const TOUCHING_M2 = 1e-13;

/** Whether a path turns on a surface at a point, so that the segments on either side cannot cross it. */
function turnsOn(candidate: Candidate, point: number, surface: Surface): boolean {
  const edge = point - candidate.before.length - 1;
  return edge >= 0 && edge < candidate.edges.length
    ? candidate.edges[edge].surfaces.includes(surface)
    : mirrorAt(candidate, point) === surface;
}

/**
 * For each segment, the surfaces that a candidate's trajectories to some neighbouring positions may cross. One look along
 * the middle trajectory, widened by how far the others stray from it, serves them all.
 */
export function obstaclesOf(
  { surfaceTree }: Scene,
  candidate: Candidate,
  trajectories: readonly Trajectory[],
): Surface[][] {
  const { points } = trajectories[trajectories.length >> 1];
  const strays = points.map(
    (point, at) => SEAM_M + trajectories.reduce((most, each) => Math.max(most, distance(point, each.points[at])), 0),
  );
  return points.slice(1).map((end, segment) => {
    const start = points[segment];
    return surfaceTree.along(start, end, Math.max(strays[segment], strays[segment + 1])).filter((surface) => {
      const before = heightAbove(surface.plane, start);
      const after = heightAbove(surface.plane, end);
      if (Math.abs(before) > strays[segment] && Math.abs(after) > strays[segment + 1]) return before * after < 0;
      return !turnsOn(candidate, segment, surface) && !turnsOn(candidate, segment + 1, surface);
    });
  });
}

/** Whether two crossings are one wall, met where the overhang of one surface laps the next. */
function isSeam(a: Crossing, b: Crossing): boolean {
  return (
    a.step === b.step &&
    distance(a.point, b.point) < SEAM_M &&
    (locate(a.tile, a.point) !== 'on' || locate(b.tile, b.point) !== 'on')
  );
}

/** What the segments between some points pass through, in order. */
export function crossingsOf(points: readonly Vector[], obstacles: readonly (readonly Surface[])[]): Crossing[] {
  const crossings: Crossing[] = [];
  for (let segment = 0; segment < obstacles.length; segment++) {
    const first = crossings.length;
    const start = points[segment];
    const end = points[segment + 1];
    for (const surface of obstacles[segment]) {
      const before = heightAbove(surface.plane, start);
      const after = heightAbove(surface.plane, end);
      if (before * after > -TOUCHING_M2) continue;
      const share = before / (before - after);
      const point = between(start, end, share);
      const tile = surface.tileAt(point);
      if (!tile) continue;
      const step = tile.isFace ? Math.sign(before * dot(tile.plane.normal, surface.plane.normal)) : 0;
      const cosTheta = Math.abs(before - after) / distance(start, end);
      let at = crossings.length;
      for (; at > first && crossings[at - 1].share > share; at--) crossings[at] = crossings[at - 1];
      crossings[at] = { segment, share, point, tile, surface, step, cosTheta };
    }
    for (let at = crossings.length - 1; at > first; at--) {
      if (!isSeam(crossings[at - 1], crossings[at])) continue;
      const { tile, point } = crossings[at];
      crossings.splice(locate(tile, point) === 'on' ? at - 1 : at, 1);
    }
  }
  return crossings;
}
