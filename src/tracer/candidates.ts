import { seededRandom } from '../dsp/random.js';
import type { Vector } from '../dsp/vector.js';
import { beamFrom, countScreens, reflectBeam, type Beam } from './beam.js';
import type { Edge } from './edges.js';
import { heightAbove, isAboveAll, mirrorImage } from '../dsp/geometry/plane.js';
import type { Scene } from './scene.js';
import type { Surface } from './surfaces.js';

/** Where a path turns, in order from the transmitter. What it passes through on the way is found later. */
export type Candidate = readonly (Surface | Edge)[];

/** The most of each that one path may have. */
export interface Orders {
  reflections: number;
  transmissions: number;
  diffractions: number;
}

/** A ball round some neighbouring positions, which share their candidates. */
export interface Neighbourhood {
  centre: Vector;
  radiusM: number;
}

/** The reflections of a beam, but for those that have passed through more surfaces than a path may. */
function reflectionsOf(scene: Scene, beam: Beam, { transmissions }: Orders): Beam[] {
  const children: Beam[] = [];
  for (const surface of scene.surfaceTree.above(beam.planes)) {
    const child = reflectBeam(beam, surface);
    if (!child) continue;
    child.transmissions += countScreens(scene, beam, child);
    if (child.transmissions <= transmissions) children.push(child);
  }
  return children;
}

/**
 * Finds, for each neighbourhood, every sequence of reflections that can reach it. Beams have no gaps between them, as
 * launched rays do, so none is missed. It yields now and then, to let its caller attend to other things.
 */
export function* reflectedCandidates(
  scene: Scene,
  transmitter: Vector,
  neighbourhoods: readonly Neighbourhood[],
  orders: Orders,
): Generator<void, Candidate[][]> {
  const candidates = neighbourhoods.map((): Candidate[] => []);
  const collect = ({ planes, mirrors }: Beam): void => {
    for (let i = 0; i < neighbourhoods.length; i++) {
      if (isAboveAll(planes, neighbourhoods[i].centre, neighbourhoods[i].radiusM)) candidates[i].push(mirrors);
    }
  };
  // Most beams are of the last order, and few of those reach anything: look before building them.
  const finish = (beam: Beam): void => {
    for (const surface of scene.surfaceTree.above(beam.planes)) {
      const mayReach = neighbourhoods.some(({ centre, radiusM }) =>
        isAboveAll(beam.planes, mirrorImage(surface.plane, centre), radiusM),
      );
      const child = mayReach ? reflectBeam(beam, surface) : undefined;
      if (child) collect(child);
    }
  };

  const pending = [beamFrom(transmitter)];
  for (let beam = pending.pop(), done = 1; beam; beam = pending.pop(), done++) {
    collect(beam);
    const left = orders.reflections - beam.mirrors.length;
    if (left === 1) finish(beam);
    else if (left > 1) for (const child of reflectionsOf(scene, beam, orders)) pending.push(child);
    if (done % 1024 === 0) yield;
  }
  return candidates;
}

/** Each surface with each edge that may be seen in it from somewhere in a neighbourhood. */
function* mirroredEdges(scene: Scene, { centre, radiusM }: Neighbourhood): Generator<[Surface, Edge]> {
  for (const surface of scene.surfaces) {
    const isOnBothSides = Math.abs(heightAbove(surface.plane, centre)) <= radiusM;
    const beam = reflectBeam(beamFrom(centre), surface, radiusM * scene.diameterM);
    const edges = isOnBothSides ? scene.edges : beam ? scene.edgeTree.above(beam.planes) : [];
    // A reflection off the wedge's own face is part of its diffraction coefficient.
    for (const edge of edges) if (!edge.surfaces.includes(surface)) yield [surface, edge];
  }
}

/** The candidates over one edge: alone, after one reflection, and before one. */
export function* diffractedCandidates(
  scene: Scene,
  transmitter: Vector,
  neighbourhood: Neighbourhood,
  { reflections, diffractions }: Orders,
): Generator<Candidate> {
  if (diffractions === 0) return;
  for (const edge of scene.edges) yield [edge];
  if (reflections === 0) return;
  yield* mirroredEdges(scene, { centre: transmitter, radiusM: 0 });
  for (const [surface, edge] of mirroredEdges(scene, neighbourhood)) yield [edge, surface];
}

const SAMPLED_BEAMS = 300;

/** About how many beams the search follows for 0, 1, 2 ... reflections, from a random sample of each order. */
export function estimateBeams(scene: Scene, transmitter: Vector, orders: Orders): number[] {
  const random = seededRandom('beams');
  const totals = [1];
  let sample = [beamFrom(transmitter)];
  for (let ofOrder = 1; totals.length <= orders.reflections;) {
    const reservoir: Beam[] = [];
    let seen = 0;
    for (const beam of sample) {
      for (const child of reflectionsOf(scene, beam, orders)) {
        const at = seen < SAMPLED_BEAMS ? seen : Math.floor(random.uniform() * (seen + 1));
        if (at < SAMPLED_BEAMS) reservoir[at] = child;
        seen++;
      }
    }
    ofOrder *= seen / Math.max(1, sample.length);
    totals.push(totals[totals.length - 1] + ofOrder);
    sample = reservoir;
  }
  return totals;
}
