import { clamp } from '../../dsp/clamp.js';
import { distance, dot, minus, plus, times, type Vector } from '../../dsp/vector.js';
import { angleOf, BACKWARD, GRAZING } from '../fields/boundaries.js';
import { angleAbout, isNearFace, sectorAt, type Edge } from '../prepare/edges.js';
import type { Strip } from '../prepare/strips.js';
import { SEAM_M } from '../prepare/tiles.js';
import { MOST_OF_EDGE, mostDiffracted } from './bound.js';
import { firstOfTwo, kellerPoint, shortestOver } from './keller.js';
import type { Search } from './search.js';
import { mostTransmissions } from './settings.js';
import type { View } from './views.js';

/** An angle this far from a face is surely in its sector. */
const INSIDE = 1e-9;

const pointOn = ({ start, direction, lengthM }: Edge, alongM: number): Vector =>
  plus(start, direction, clamp(alongM, 0, lengthM));
const beyondEndM = ({ lengthM }: Edge, alongM: number, marginM: number): number =>
  Math.max(0, marginM - alongM, alongM + marginM - lengthM);

const isBeyond = ({ lengthM }: Edge, alongM: number, marginM: number): boolean =>
  alongM < -marginM || alongM > lengthM + marginM;

/** The face by which a ray enters such a solid counts with the edge, and not as a transmission. */
const hasSolid = ({ sectors }: Edge): boolean => sectors.some(({ isSolid }) => isSolid);

function isSeen({ lengthM }: Edge, { fromM, toM }: View, alongM: number, marginM: number): boolean {
  const at = clamp(alongM, 0, lengthM);
  return at >= fromM - marginM && at <= toM + marginM;
}

const isGrazing = (edge: Edge, phi: number): boolean => isNearFace(edge.sectors[sectorAt(edge, phi)], phi, GRAZING);

/**
 * Judges pairs of views by the neighbourhood's centre alone, with margins for its radius. Most pairs fail, and this is
 * many times quicker than tracing them to each position. `least` is the amplitude that counts, over free space at 1 m.
 */
export class Sieve {
  constructor(
    private readonly search: Search,
    private readonly radiusM: number,
  ) {}

  /** Whether a path over one edge may exist and count. */
  overOne(before: View, after: View, least: number): boolean {
    const { edge } = before;
    const { radiusM, search } = this;
    const offM = before.offM + after.offM;
    const riseM = after.alongM - before.alongM;
    const alongM = before.alongM + (riseM * before.offM) / offM;
    const marginM = this.marginOf(offM, riseM);
    if (!isSeen(edge, before, alongM, marginM) || !isSeen(edge, after, alongM, marginM)) return false;
    const lengthM = Math.sqrt(offM * offM + riseM * riseM);
    const point = pointOn(edge, alongM);
    if (
      isBeyond(edge, alongM, marginM) &&
      !this.mayReachTip(edge, alongM, distance(before.image.apex, point) + distance(point, after.image.apex) - lengthM)
    )
      return false;
    const distanceM =
      (before.offM * Math.max(0, after.offM - radiusM)) / (lengthM + radiusM + search.strengths.tipReachM);
    const needed = (least * (lengthM - radiusM)) / this.most(edge, before.phi, after.phi, distanceM, after.offM, 0);
    if (before.most * after.most < needed) return false;
    const screens = search.screens.begin(search.orders.transmissions + Number(hasSolid(edge)), needed);
    return screens.survivesBeam(before.image, point, marginM) && screens.survivesBeam(after.image, point, marginM);
  }

  /** The same over two. */
  overTwo(before: View, strip: Strip | undefined, after: View, least: number): boolean {
    const [first, last] = [before.edge, after.edge];
    const { radiusM, search } = this;
    const [source, target] = [before.image.apex, after.image.apex];
    const allowed =
      mostTransmissions(search.orders, !strip?.isNarrow) + Number(hasSolid(first)) + Number(hasSolid(last));
    if (before.transmissions + after.transmissions > allowed) return false;
    const hop = search.screens.between(first, last);
    if (before.transmissions + hop.transmissions + after.transmissions > allowed) return false;
    const passed = before.most * hop.most * after.most;
    if (passed * MOST_OF_EDGE ** 2 < least * (before.offM + after.offM - radiusM)) return false;
    const alongFirst = firstOfTwo(first, last, source, target);
    const a = plus(first.start, first.direction, alongFirst);
    const alongLast = kellerPoint(last, a, target);
    const b = plus(last.start, last.direction, alongLast);
    const s1 = distance(source, a);
    const s2 = distance(a, b);
    const s3 = distance(b, target);
    const lengthM = s1 + s2 + s3;
    const isParallel = 1 - Math.abs(dot(first.direction, last.direction)) < 1e-9;
    const offM = Math.min(before.offM / s1, after.offM / s3) * lengthM;
    const marginM = isParallel
      ? this.marginOf(offM, Math.sqrt(Math.max(0, lengthM ** 2 - offM ** 2)))
      : 2 * this.marginOf(offM, lengthM);
    // A corner of one edge moves the point on the other too.
    const strayM = marginM + beyondEndM(first, alongFirst, marginM) + beyondEndM(last, alongLast, marginM);
    if (!isSeen(first, before, alongFirst, strayM) || !isSeen(last, after, alongLast, strayM)) return false;
    const [start, end] = [pointOn(first, alongFirst), pointOn(last, alongLast)];
    if (
      isBeyond(first, alongFirst, marginM) &&
      !this.mayReachTip(first, alongFirst, distance(source, start) + shortestOver(last, start, target) - lengthM)
    )
      return false;
    if (
      isBeyond(last, alongLast, marginM) &&
      !this.mayReachTip(last, alongLast, shortestOver(first, source, end) + distance(end, target) - lengthM)
    )
      return false;

    // Edges that are close together diffract more than each would alone.
    const apart = Math.sqrt((s2 * lengthM) / ((s1 + s2) * (s2 + s3))) / lengthM;
    const firstM = ((apart * before.offM ** 2) / s1) * (s2 + s3);
    const lastM = ((apart * Math.max(0, after.offM - radiusM) ** 2) / s3) * (s1 + s2);
    const across = minus(b, a);
    const straighter = Math.max(dot(minus(a, source), across) / (s1 * s2), dot(across, minus(target, b)) / (s2 * s3));
    if (!strip && straighter + 2 * strayM * (1 / s1 + 1 / s2 + 1 / s3) < BACKWARD) return false;
    const phiOut = strip ? angleOf(strip.ends[0], INSIDE) : angleAbout(first, across);
    const phiIn = strip ? angleOf(strip.ends[1], INSIDE) : angleAbout(last, times(across, -1));
    const turn = strip || isParallel ? 0 : (2 * strayM) / s2;
    if (!strip && isParallel && (isGrazing(first, phiOut) || isGrazing(last, phiIn))) return false;
    const most =
      this.most(first, before.phi, phiOut, firstM, Infinity, turn) *
      this.most(last, phiIn, after.phi, lastM, after.offM, turn);
    const needed = (least * (lengthM - radiusM)) / most;
    if (passed < needed) return false;
    const screens = search.screens.begin(allowed, needed);
    return (
      screens.survivesSegment(start, end, strayM) &&
      screens.survivesBeam(before.image, start, strayM) &&
      screens.survivesBeam(after.image, end, strayM)
    );
  }

  /** How far a point of diffraction moves along its edge as the receiver moves within the neighbourhood. */
  private marginOf(offM: number, riseM: number): number {
    const { radiusM } = this;
    return SEAM_M + radiusM * (1 + (Math.abs(riseM) + radiusM) / Math.max(SEAM_M, offM - radiusM));
  }

  /** Whether a path over a corner may count, if it is so much longer than the shortest way. */
  private mayReachTip({ tips }: Edge, alongM: number, excessM: number): boolean {
    return tips[alongM < 0 ? 0 : 1] && excessM < this.search.strengths.tipReachM + 2 * this.radiusM;
  }

  /** @param turn How far the ray between two edges may turn about them. */
  private most(edge: Edge, phiIn: number, phiOut: number, distanceM: number, receiverM: number, turn: number): number {
    const { radiusM } = this;
    const slack = turn + (radiusM < receiverM ? radiusM / (receiverM - radiusM) : Math.PI);
    const from = edge.sectors[sectorAt(edge, phiIn)];
    const target = sectorAt(edge, phiOut);
    const to = edge.sectors[target];
    if (isNearFace(to, phiOut, slack) || isNearFace(from, phiIn, turn)) return MOST_OF_EDGE;
    return from.targets & (1 << target)
      ? mostDiffracted(from, to, phiIn, phiOut, this.search.strengths.wavenumber * distanceM, slack)
      : 0;
  }
}
