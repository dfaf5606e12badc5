// The candidates that run over edges: each joins what the transmitter sees of an edge with what the receivers see.
import { clamp } from '../../dsp/clamp.js';
import { distance, dot, minus, plus, times } from '../../dsp/vector.js';
import { angleOf } from '../fields/boundaries.js';
import { angleAbout, endsOf, sectorAt, type Edge } from '../prepare/edges.js';
import type { Strip } from '../prepare/strips.js';
import { SEAM_M } from '../prepare/tiles.js';
import { mostDiffracted } from './bound.js';
import type { GroupSearch } from './group-search.js';
import { alongOf, firstOfTwo, kellerPoint, offOf } from './keller.js';
import type { Search } from './search.js';
import type { View, Views } from './views.js';

/** Whether two edges meet at a corner, where the path between them would shrink to nothing. */
function meet(a: Edge, b: Edge): boolean {
  const endsOn = (edge: Edge, other: Edge): boolean =>
    endsOf(edge).some(
      (end) =>
        offOf(other, end) < SEAM_M && Math.abs(alongOf(other, end) - other.lengthM / 2) < other.lengthM / 2 + SEAM_M,
    );
  return a.surfaces.some((surface) => b.surfaces.includes(surface)) && (endsOn(a, b) || endsOn(b, a));
}

/**
 * Judges pairs of views by the neighbourhood's centre alone, with margins for its radius. Most pairs fail, and this is
 * many times quicker than tracing them to each position.
 */
class Sieve {
  constructor(
    private readonly search: Search,
    private readonly radiusM: number,
  ) {}

  /** Whether a path over one edge may exist and count. */
  overOne(edge: Edge, before: View, after: View, least: number): boolean {
    const offM = before.offM + after.offM;
    const riseM = after.alongM - before.alongM;
    const alongM = before.alongM + (riseM * before.offM) / offM;
    const marginM = this.marginOf(offM, riseM);
    if (!isSeen(edge, before, alongM, marginM) || !isSeen(edge, after, alongM, marginM)) return false;
    const lengthM = Math.sqrt(offM * offM + riseM * riseM);
    if (!this.mayReachTip(edge, alongM, marginM, before, after, lengthM)) return false;
    const distanceM =
      (before.offM * Math.max(0, after.offM - this.radiusM)) /
      (lengthM + this.radiusM + this.search.strengths.tipReachM);
    return this.most(edge, before.phi, after.phi, distanceM, after.offM) >= least * (lengthM - this.radiusM);
  }

  /** The same over two. */
  overTwo(first: Edge, last: Edge, strip: Strip | undefined, before: View, after: View, least: number): boolean {
    const { radiusM } = this;
    if (MOST_OF_TWO < least * (before.offM + after.offM - radiusM)) return false;
    const alongFirst = firstOfTwo(first, last, before.apex, after.apex);
    const a = plus(first.start, first.direction, alongFirst);
    const alongLast = kellerPoint(last, a, after.apex);
    const b = plus(last.start, last.direction, alongLast);
    const [s1, s2, s3] = [distance(before.apex, a), distance(a, b), distance(b, after.apex)];
    const lengthM = s1 + s2 + s3;
    const marginM = 2 * this.marginOf(Math.min(before.offM / s1, after.offM / s3) * lengthM, lengthM);
    // A corner of one edge moves the point on the other too.
    const reachM = marginM + this.tipSpanOf(first, alongFirst, marginM) + this.tipSpanOf(last, alongLast, marginM);
    if (!isSeen(first, before, alongFirst, reachM) || !isSeen(last, after, alongLast, reachM)) return false;
    if (
      !this.mayReachTip(first, alongFirst, marginM, before, after, lengthM) ||
      !this.mayReachTip(last, alongLast, marginM, before, after, lengthM)
    )
      return false;
    const hop = minus(b, a);
    // Edges that are close together diffract more than each would alone.
    const apart = Math.sqrt((s2 * lengthM) / ((s1 + s2) * (s2 + s3))) / lengthM;
    const [firstM, lastM] = [
      ((apart * before.offM ** 2) / s1) * (s2 + s3),
      ((apart * Math.max(0, after.offM - radiusM) ** 2) / s3) * (s1 + s2),
    ];
    const turn = strip || 1 - Math.abs(dot(first.direction, last.direction)) < 1e-9 ? 0 : (2 * reachM) / s2;
    const most =
      this.most(
        first,
        before.phi,
        strip ? angleOf(strip.ends[0], INSIDE) : angleAbout(first, hop),
        firstM,
        Infinity,
        turn,
      ) *
      this.most(
        last,
        strip ? angleOf(strip.ends[1], INSIDE) : angleAbout(last, times(hop, -1)),
        after.phi,
        lastM,
        after.offM,
        turn,
      );
    return most >= least * (lengthM - radiusM);
  }

  /** How far a point of diffraction moves along its edge as the receiver moves within the neighbourhood. */
  private marginOf(offM: number, riseM: number): number {
    return (
      SEAM_M +
      (this.radiusM === 0
        ? 0
        : this.radiusM * (1 + (Math.abs(riseM) + this.radiusM) / Math.max(SEAM_M, offM - this.radiusM)))
    );
  }

  private tipSpanOf({ lengthM }: Edge, alongM: number, marginM: number): number {
    return Math.max(0, marginM - alongM, alongM + marginM - lengthM);
  }

  /** False if the shortest way passes beyond an end that is no corner, or too far beyond one that is. */
  private mayReachTip(
    edge: Edge,
    alongM: number,
    marginM: number,
    before: View,
    after: View,
    shortestM: number,
  ): boolean {
    if (alongM > -marginM && alongM < edge.lengthM + marginM) return true;
    if (!edge.tips[alongM < 0 ? 0 : 1]) return false;
    const tip = plus(edge.start, edge.direction, alongM < 0 ? 0 : edge.lengthM);
    return (
      distance(before.apex, tip) + distance(tip, after.apex) - shortestM <
      this.search.strengths.tipReachM + 2 * this.radiusM
    );
  }

  private most(edge: Edge, phiIn: number, phiOut: number, distanceM: number, receiverM: number, turn = 0): number {
    const slack =
      turn + (this.radiusM === 0 ? 0 : this.radiusM < receiverM ? Math.asin(this.radiusM / receiverM) : Math.PI);
    const [from, target] = [edge.sectors[sectorAt(edge, phiIn)], sectorAt(edge, phiOut)];
    const to = edge.sectors[target];
    const isNearFace = (phi: number, { first, n }: typeof from): boolean =>
      phi - first.angle < slack || first.angle + n * Math.PI - phi < slack;
    if (isNearFace(phiOut, to) || (turn > 0 && isNearFace(phiIn, from))) return Math.sqrt(MOST_OF_TWO);
    return from.targets & (1 << target)
      ? mostDiffracted(from, to, phiIn, phiOut, this.search.strengths.wavenumber * distanceM, slack)
      : 0;
  }
}

/** No path over edges is stronger than this times free space. */
const MOST_OF_TWO = 4;
/** An angle this far from a face is surely in its sector. */
const INSIDE = 1e-9;

function isSeen({ lengthM }: Edge, { fromM, toM }: View, alongM: number, marginM: number): boolean {
  const at = clamp(alongM, 0, lengthM);
  return at >= fromM - marginM && at <= toM + marginM;
}

/** Follows every candidate over one edge or two. */
export function* followEdges(
  search: Search,
  sent: Views,
  heard: Views,
  group: GroupSearch,
  radiusM: number,
): Generator<void> {
  const { orders, edges, scene } = search;
  const sieve = new Sieve(search, radiusM);
  const join = (first: Edge, last: Edge, strip: Strip | undefined, reflections: number): void => {
    const [befores, afters] = [sent[first.index], heard[last.index]];
    if (!befores || !afters) return;
    const own =
      strip || first === last
        ? Number(first.isDetail || last.isDetail)
        : Number(first.isDetail) + Number(last.isDetail);
    const isDouble = first !== last && !strip?.isNarrow;
    for (const before of befores) {
      if (before.mirrors.length > reflections) break;
      for (const after of afters) {
        const mirrors = before.mirrors.length + after.mirrors.length;
        if (mirrors > reflections) break;
        if (own + before.details + after.details > orders.details) continue;
        const isHigherOrder = isDouble || mirrors > 1;
        const least = group.leastAmplitude(isHigherOrder) / (before.most * after.most);
        if (
          !(first === last
            ? sieve.overOne(first, before, after, least)
            : sieve.overTwo(first, last, strip, before, after, least))
        )
          continue;
        if (first !== last && !strip && meet(first, last)) return;
        group.follow(
          { before: before.mirrors, edges: first === last ? [first] : [first, last], after: after.mirrors, strip },
          isHigherOrder,
        );
      }
    }
  };
  for (const edge of edges) yield join(edge, edge, undefined, orders.edgeReflections);
  // Pairs of edges are many more, so they get fewer mirrors.
  const fewer = Math.max(0, orders.edgeReflections - 2);
  for (const strip of scene.strips) {
    const [{ edge: first }, { edge: last }] = strip.ends;
    if (strip.isNarrow || orders.diffractions > 1)
      yield join(first, last, strip, strip.isNarrow ? orders.edgeReflections : fewer);
  }
  if (!orders.hasEdgePairs) return;
  const sharp = edges.filter(({ isSharp, index }) => isSharp && heard[index]);
  const structure = sharp.filter(({ isDetail }) => !isDetail);
  for (const first of edges.filter(({ isSharp, index }) => isSharp && sent[index])) {
    for (const last of first.isDetail && orders.details < 2 ? structure : sharp)
      if (first !== last) join(first, last, undefined, fewer);
    yield;
  }
}
