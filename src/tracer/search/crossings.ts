import { between, distance, dot, type Vector } from '../../dsp/vector.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import type { Surface } from '../prepare/surfaces.js';
import { locate, SEAM_M, type Tile } from '../prepare/tiles.js';
import { mirrorAt, type Candidate, type Trajectory } from './image-method.js';
import type { Search } from './search.js';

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

/** What stands in the way of a candidate's trajectories to some neighbouring positions. */
export interface Obstacles {
  /** For each segment, the surfaces that any of the trajectories may cross. */
  possible: Surface[][];
  /** A bound on the amplitude that the surfaces which all of them cross let through. */
  most: number;
}

/**
 * One look along the middle trajectory, widened by how far the others stray from it, serves them all. Undefined as soon
 * as all pass through too many surfaces, or through some that let less than `least` through.
 */
export function obstaclesOf(
  { scene, orders, strengths }: Search,
  candidate: Candidate,
  trajectories: readonly Trajectory[],
  least: number,
): Obstacles | undefined {
  const { points } = trajectories[trajectories.length >> 1];
  const strayAt = (at: number): number => {
    let most = 0;
    if (trajectories.length > 1)
      for (const trajectory of trajectories) most = Math.max(most, distance(points[at], trajectory.points[at]));
    return most + SEAM_M;
  };
  const obstacles: Obstacles = { possible: [], most: 1 };
  // The faces round an edge count with the edge, which may leave them out.
  let spare = orders.transmissions + candidate.edges.length;
  for (let segment = 0, endStrayM = strayAt(0); segment + 1 < points.length; segment++) {
    const start = points[segment];
    const end = points[segment + 1];
    const startStrayM = endStrayM;
    endStrayM = strayAt(segment + 1);
    const strayM = Math.max(startStrayM, endStrayM);
    const possible: Surface[] = [];
    for (const surface of scene.surfaceTree.along(start, end, strayM)) {
      const before = heightAbove(surface.plane, start);
      const after = heightAbove(surface.plane, end);
      if (Math.abs(before) <= startStrayM || Math.abs(after) <= endStrayM) {
        if (!turnsOn(candidate, segment, surface) && !turnsOn(candidate, segment + 1, surface)) possible.push(surface);
        continue;
      }
      if (before * after > 0) continue;
      // At a slant, the crossings spread further over the surface than the trajectories do.
      const spreadM = (strayM * distance(start, end)) / Math.abs(before - after);
      const insideM = depthInside(surface, start, end, before / (before - after));
      if (insideM < -2 * spreadM) continue;
      possible.push(surface);
      if (insideM < spreadM || !surface.screensFrom(start)) continue;
      obstacles.most *= strengths.mostTransmitted[surface.index];
      if (--spare < 0 || obstacles.most < least) return undefined;
    }
    obstacles.possible.push(possible);
  }
  return obstacles;
}

/** How far within a surface's outline the point is that lies a share of the way from `a` to `b`. */
function depthInside({ sides }: Surface, a: Vector, b: Vector, share: number): number {
  const x = a[0] + share * (b[0] - a[0]);
  const y = a[1] + share * (b[1] - a[1]);
  const z = a[2] + share * (b[2] - a[2]);
  let least = Infinity;
  for (let i = 0; i < sides.length; i++) {
    const { normal, offset } = sides[i];
    least = Math.min(least, normal[0] * x + normal[1] * y + normal[2] * z - offset);
  }
  return least;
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
