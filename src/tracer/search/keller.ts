// Where a path meets its edges: at the points that make it shortest, where both rays make one angle with the edge.
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import { distance, dot, minus, plus, type Vector } from '../../dsp/vector.js';
import type { Edge } from '../prepare/edges.js';

/** A path over a corner runs this far inside its edge, clear of the other surfaces that meet there. */
const INSET_M = PLAN_TOLERANCE_M;
const CONVERGED_M = 1e-11;
const MOST_STEPS = 60;
/** Closer than this, the lines of two edges cross. */
const SHORTEST_HOP_M = PLAN_TOLERANCE_M / 2;

/**
 * How much longer the path would be over the nearest corner on either hand: negative where the shortest way lies beyond
 * that corner, and infinite where the edge ends in none.
 */
export type TipExcesses = readonly [lowM: number, highM: number];

export interface EdgePoints {
  points: Vector[];
  tips: TipExcesses;
}

export const NO_TIPS: TipExcesses = [Infinity, Infinity];

export function alongOf({ start, direction }: Edge, point: Vector): number {
  return (
    (point[0] - start[0]) * direction[0] + (point[1] - start[1]) * direction[1] + (point[2] - start[2]) * direction[2]
  );
}

export function offOf({ start, x, y }: Edge, point: Vector): number {
  const [dx, dy, dz] = [point[0] - start[0], point[1] - start[1], point[2] - start[2]];
  return Math.sqrt((dx * x[0] + dy * x[1] + dz * x[2]) ** 2 + (dx * y[0] + dy * y[1] + dz * y[2]) ** 2);
}

const pointOn = ({ start, direction }: Edge, alongM: number): Vector => plus(start, direction, alongM);
const endOf = (edge: Edge, end: number): number =>
  (end === 0 ? 0 : edge.lengthM) + (edge.tips[end] ? (1 - 2 * end) * INSET_M : 0);

/** Keller's law, on the edge's whole line. */
export function kellerPoint(edge: Edge, source: Vector, target: Vector): number {
  const before = offOf(edge, source);
  const after = offOf(edge, target);
  return (alongOf(edge, source) * after + alongOf(edge, target) * before) / (before + after);
}

/** The length of that way. */
export function shortestOver(edge: Edge, source: Vector, target: Vector): number {
  return Math.sqrt(
    (offOf(edge, source) + offOf(edge, target)) ** 2 + (alongOf(edge, target) - alongOf(edge, source)) ** 2,
  );
}

/** The nearest place on the edge; NaN beyond an end that is no corner. */
function clamped(edge: Edge, alongM: number): number {
  if (alongM < endOf(edge, 0)) return edge.tips[0] ? endOf(edge, 0) : NaN;
  return alongM < endOf(edge, 1) ? alongM : edge.tips[1] ? endOf(edge, 1) : NaN;
}

function overOne(edge: Edge, source: Vector, target: Vector, tipReachM: number): EdgePoints | undefined {
  const before = offOf(edge, source);
  const after = offOf(edge, target);
  const from = alongOf(edge, source);
  const to = alongOf(edge, target);
  const free = (from * after + to * before) / (before + after);
  const along = clamped(edge, free);
  if (Number.isNaN(along)) return undefined;
  if (!edge.tips[0] && !edge.tips[1]) return { points: [pointOn(edge, along)], tips: NO_TIPS };
  const shortestM = Math.sqrt((before + after) ** 2 + (to - from) ** 2);
  const excessAt = (at: number): number =>
    Math.max(
      Number.MIN_VALUE,
      Math.sqrt(before ** 2 + (at - from) ** 2) + Math.sqrt(after ** 2 + (to - at) ** 2) - shortestM,
    );
  if (along !== free && excessAt(along) >= tipReachM) return undefined;
  const low = edge.tips[0] ? excessAt(endOf(edge, 0)) * (along > free ? -1 : 1) : Infinity;
  const high = edge.tips[1] ? excessAt(endOf(edge, 1)) * (along < free ? -1 : 1) : Infinity;
  return { points: [pointOn(edge, along)], tips: [low, high] };
}

/** The place on the first of two lines. The length is convex in it, so Newton's method is safe within a bracket. */
export function firstOfTwo(first: Edge, second: Edge, source: Vector, target: Vector): number {
  const cos = dot(first.direction, second.direction);
  const before = offOf(first, source);
  const after = offOf(second, target);
  const from = alongOf(first, source);
  // Parallel edges unfold into a plane, in which the path is straight.
  let along =
    from + ((alongOf(first, target) - from) * before) / (before + offOf(second, pointOn(first, from)) + after);
  if (1 - cos * cos < 1e-14) return along;
  let high =
    Math.abs(from) +
    distance(source, second.start) +
    distance(second.start, target) +
    distance(first.start, second.start) +
    before;
  let low = -high;
  for (let step = 0; step < MOST_STEPS; step++) {
    const point = pointOn(first, along);
    const next = pointOn(second, kellerPoint(second, point, target));
    const [s1, s2, s3] = [distance(source, point), distance(point, next), distance(next, target)];
    const hop = minus(next, point);
    const [cosIn, cosOut, cosNext] = [
      (along - from) / s1,
      dot(hop, first.direction) / s2,
      dot(hop, second.direction) / s2,
    ];
    const slope = cosIn - cosOut;
    const coupling = (cos - cosOut * cosNext) / s2;
    const curvature =
      (1 - cosIn ** 2) / s1 + (1 - cosOut ** 2) / s2 - coupling ** 2 / ((1 - cosNext ** 2) * (1 / s2 + 1 / s3));
    if (slope > 0) high = along;
    else low = along;
    const newton = along - slope / curvature;
    if (Math.abs(newton - along) < CONVERGED_M) return newton;
    along = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return NaN;
}

function overTwo(first: Edge, second: Edge, source: Vector, target: Vector, tipReachM: number): EdgePoints | undefined {
  const lengthOver = (a: Vector, b: Vector): number => distance(source, a) + distance(a, b) + distance(b, target);
  /** Both points, with the one on an edge held and the other free. */
  const holding = (edge: Edge, along: number): [Vector, Vector] => {
    const held = pointOn(edge, along);
    return edge === first
      ? [held, pointOn(second, kellerPoint(second, held, target))]
      : [pointOn(first, kellerPoint(first, source, held)), held];
  };
  const freeAlong = firstOfTwo(first, second, source, target);
  if (Number.isNaN(clamped(first, freeAlong))) return undefined;
  let points = holding(first, freeAlong);
  if (Number.isNaN(clamped(second, alongOf(second, points[1]))) || distance(...points) < SHORTEST_HOP_M)
    return undefined;

  const [free, shortestM] = [points, lengthOver(...points)];
  const tips: [number, number] = [Infinity, Infinity];
  for (const [i, edge] of [first, second].entries()) {
    for (const end of [0, 1]) {
      if (!edge.tips[end]) continue;
      const held = holding(edge, endOf(edge, end));
      const isBeyond = alongOf(edge, free[i]) < endOf(edge, end) === (end === 0);
      const excessM = Math.max(Number.MIN_VALUE, lengthOver(...held) - shortestM) * (isBeyond ? -1 : 1);
      if (excessM <= -tipReachM) return undefined;
      const hand = i === 1 && dot(first.direction, second.direction) < 0 ? 1 - end : end;
      if (isBeyond && excessM < tips[hand]) points = held;
      tips[hand] = Math.min(tips[hand], excessM);
    }
  }
  if (tips[0] < 0 && tips[1] < 0) return undefined;
  const within = [first, second].map((edge, i) =>
    Math.min(endOf(edge, 1), Math.max(endOf(edge, 0), alongOf(edge, points[i]))),
  );
  points = [pointOn(first, within[0]), pointOn(second, within[1])];
  return distance(...points) < SHORTEST_HOP_M ? undefined : { points, tips };
}

/**
 * The points of one or two edges over which a path runs. If the shortest way passes beyond a corner, the path runs over
 * the corner, so long as that is less than `tipReachM` longer.
 */
export function pointsOnEdges(
  edges: readonly Edge[],
  source: Vector,
  target: Vector,
  tipReachM: number,
): EdgePoints | undefined {
  return edges.length === 1
    ? overOne(edges[0], source, target, tipReachM)
    : overTwo(edges[0], edges[1], source, target, tipReachM);
}
