// The candidates that run over edges: each joins what the transmitter sees of an edge with what the receivers see.
import { endsOf, type Edge } from '../prepare/edges.js';
import type { Strip } from '../prepare/strips.js';
import { SEAM_M } from '../prepare/tiles.js';
import { mirrorsOf } from './beam.js';
import type { GroupSearch } from './group-search.js';
import { alongOf, offOf } from './keller.js';
import type { Neighbourhood } from './mirrors.js';
import type { Search } from './search.js';
import { isOfHigherOrder } from './settings.js';
import { Sieve } from './sieve.js';
import { visitViews, type View, type Views } from './views.js';

/** Whether two edges meet at a corner, where the path between them would shrink to nothing. */
function meet(a: Edge, b: Edge): boolean {
  const endsOn = (edge: Edge, other: Edge): boolean =>
    endsOf(edge).some(
      (end) =>
        offOf(other, end) < SEAM_M && Math.abs(alongOf(other, end) - other.lengthM / 2) < other.lengthM / 2 + SEAM_M,
    );
  return a.surfaces.some((surface) => b.surfaces.includes(surface)) && (endsOn(a, b) || endsOn(b, a));
}

/** Follows every candidate over one edge or two. What the receivers see is joined at once, and not kept. */
export function followEdges(
  search: Search,
  sent: Views,
  neighbourhood: Neighbourhood,
  group: GroupSearch,
): Generator<void> {
  const { orders, edges, scene } = search;
  const sieve = new Sieve(search, neighbourhood.radiusM);
  const join = (first: Edge, strip: Strip | undefined, after: View, reflections: number): void => {
    const last = after.edge;
    const isSingle = first === last;
    const hasTwoEdges = !isSingle && !strip?.isNarrow;
    const details =
      after.image.details +
      (strip || isSingle ? Number(first.isDetail || last.isDetail) : Number(first.isDetail) + Number(last.isDetail));
    for (const before of sent[first.index] ?? []) {
      const mirrors = before.image.order + after.image.order;
      if (mirrors > reflections) return;
      if (details + before.image.details > orders.details) continue;
      const least = group.leastAmplitude(isOfHigherOrder(first, mirrors, hasTwoEdges));
      if (!(isSingle ? sieve.overOne(before, after, least) : sieve.overTwo(before, strip, after, least))) continue;
      if (!isSingle && !strip && meet(first, last)) return;
      const over = isSingle ? [first] : [first, last];
      group.follow({ before: mirrorsOf(before.image), edges: over, after: mirrorsOf(after.image), strip });
    }
  };

  // Pairs of edges are many more, so they get fewer mirrors.
  const fewer = Math.max(0, orders.edgeReflections - 2);
  const sharp = orders.hasEdgePairs ? edges.filter(({ isSharp, index }) => isSharp && sent[index]) : [];
  const structure = sharp.filter(({ isDetail }) => !isDetail);
  return visitViews(search, neighbourhood, (after) => {
    const { edge, image } = after;
    join(edge, undefined, after, orders.edgeReflections);
    for (const strip of scene.stripsTo[edge.index]) {
      if (strip.isNarrow || orders.diffractions > 1)
        join(strip.ends[0].edge, strip, after, strip.isNarrow ? orders.edgeReflections : fewer);
    }
    if (!edge.isSharp || image.order > fewer) return;
    for (const first of image.details + Number(edge.isDetail) < orders.details ? sharp : structure)
      if (first !== edge) join(first, undefined, after, fewer);
  });
}
