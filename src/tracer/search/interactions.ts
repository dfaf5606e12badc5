import { dot } from '../../dsp/vector.js';
import { headingBetween, type EdgeIncidence } from '../fields/boundaries.js';
import type { Diffraction, Interaction, SlabInteraction } from '../path-set.js';
import { directionAt } from '../prepare/edges.js';
import type { Crossing } from './crossings.js';
import { mirrorAt, type Candidate, type Trajectory } from './image-method.js';
import { passagesOf, slabAt } from './passages.js';
import { isDouble, mostTransmissions, type Orders } from './settings.js';

/** The faces by which a path enters the solid in which it meets an edge, and leaves the one into which it goes on. */
interface Enclosure {
  entry: Crossing[];
  exit: Crossing[];
}

/** Takes those faces out of the crossings: they belong to the edge. Undefined if the drawing lacks one. */
function takeEnclosure(crossings: Crossing[], { from, to }: EdgeIncidence, point: number): Enclosure | undefined {
  const take = (at: number, segment: number, step: number): Crossing[] =>
    crossings[at]?.segment === segment && crossings[at].step === step ? crossings.splice(at, 1) : [];
  const firstAfter = crossings.filter(({ segment }) => segment < point).length;
  const exit = to.isSolid ? take(firstAfter, point, -1) : [];
  const entry = from.isSolid && firstAfter > 0 ? take(firstAfter - 1, point - 1, 1) : [];
  return entry.length < Number(from.isSolid) || exit.length < Number(to.isSolid) ? undefined : { entry, exit };
}

/** The slabs that a ray passes which goes round an edge, by rising angles (1) or falling ones (-1). */
function wayRound(incidence: EdgeIncidence, turn: number, { entry, exit }: Enclosure): SlabInteraction[] {
  const { edge, from, to, phiIn, phiOut, point } = incidence;
  const { sectors } = edge;
  const heading = headingBetween(incidence);
  const met = [...entry];
  let isDone = from === to && (phiOut - phiIn) * turn >= 0;
  for (let at = sectors.indexOf(from); !isDone; isDone = sectors[at] === to) {
    const { tile, surface, angle } = turn > 0 ? sectors[at].last : sectors[at].first;
    at = (at + turn + sectors.length) % sectors.length;
    const step = tile.isFace ? -turn * Math.sign(dot(tile.plane.normal, directionAt(edge, angle + Math.PI / 2))) : 0;
    met.push({
      segment: 0,
      share: 0,
      point,
      tile,
      surface,
      step,
      cosTheta: Math.abs(dot(heading, surface.plane.normal)),
    });
  }
  return passagesOf([...met, ...exit]).map(({ slab }) => slab);
}

function diffractionAt(incidence: EdgeIncidence, enclosure: Enclosure, spare: number): Diffraction {
  const { edge, from, to } = incidence;
  const hasShadow = from !== to || from.isSolid || from.n > 1;
  const [rising, falling] = [1, -1].map((turn) => {
    const way = hasShadow ? wayRound(incidence, turn, enclosure) : undefined;
    return way && way.length <= spare ? way : undefined;
  });
  return { kind: 'diffraction', facet: from.first.tile.facet, edge, rising, falling };
}

/** All that a path meets, in order. Undefined if it passes too many slabs, or turns inside a solid. */
export function interactionsOf(
  candidate: Candidate,
  { points, tiles }: Trajectory,
  incidences: readonly EdgeIncidence[],
  crossings: Crossing[],
  orders: Orders,
): Interaction[] | undefined {
  const firstEdge = candidate.before.length + 1;
  const enclosures: Enclosure[] = [];
  for (const [i, incidence] of incidences.entries()) {
    const enclosure = takeEnclosure(crossings, incidence, firstEdge + i);
    if (!enclosure) return undefined;
    enclosures.push(enclosure);
  }
  const passages = passagesOf(crossings);
  if (passages.length > mostTransmissions(orders, isDouble(candidate))) return undefined;
  // A sheet or a thicker solid reflects behind a wall that stands against it. All else that is buried does nothing.
  for (const { entry, exit, slab } of passages) {
    for (let at = entry.segment + 1; at <= exit.segment; at++) {
      const tile = tiles[at];
      if (!tile || (tile.isFace && tile.facet.material.thicknessM <= slab.facet.material.thicknessM)) return undefined;
    }
  }

  const met: Interaction[] = [];
  for (let at = 1, next = 0; at < points.length; at++) {
    while (next < passages.length && passages[next].at.segment < at) met.push(passages[next++].slab);
    const [tile, mirror] = [tiles[at], mirrorAt(candidate, at)];
    if (tile && mirror) met.push(slabAt('reflection', tile, mirror));
    else if (at + 1 < points.length)
      met.push(
        diffractionAt(incidences[at - firstEdge], enclosures[at - firstEdge], orders.transmissions - passages.length),
      );
  }
  return met;
}

function isSame(a: Interaction, b: Interaction): boolean {
  if (a.kind === 'diffraction' || b.kind === 'diffraction') {
    return (
      a.kind === 'diffraction' &&
      b.kind === a.kind &&
      a.facet === b.facet &&
      areSame(a.rising, b.rising) &&
      areSame(a.falling, b.falling)
    );
  }
  return a.kind === b.kind && a.facet === b.facet && a.normal === b.normal && a.thicknessM === b.thicknessM;
}

/** Of one candidate's paths to neighbouring positions. Most are, and sharing them saves most of the memory. */
export function areSame(a: readonly Interaction[] | undefined, b: readonly Interaction[] | undefined): boolean {
  return a && b ? a.length === b.length && a.every((each, i) => isSame(each, b[i])) : a === b;
}
