import { dot, minus, norm, plus, type Vector } from '../../dsp/vector.js';
import { angleAbout, endsOf, sectorAt, type Edge } from '../prepare/edges.js';
import { beamFrom, heightOver, imageOf, reflectBeam, type Beam, type Image, type Screening } from './beam.js';
import { alongOf, offOf } from './keller.js';
import { screenedReflection, surfacesIn, type Neighbourhood } from './mirrors.js';
import type { Search } from './search.js';

/** An edge as an antenna sees it, directly or in mirrors. Its bound counts what those reflect too. */
export interface View extends Screening {
  image: Image;
  edge: Edge;
  /** The cylindrical coordinates of the image about the edge. */
  alongM: number;
  offM: number;
  phi: number;
  /** The part of the edge that it sees. */
  fromM: number;
  toM: number;
}

/** By an edge's index, those with the fewest mirrors first. */
export type Views = readonly (View[] | undefined)[];

function viewOf(beam: Beam, edge: Edge): View | undefined {
  const { planes, apex, transmissions, most } = beam;
  const [start, end] = endsOf(edge);
  let [from, to] = [0, 1];
  for (let at = 0; at < planes.length; at += 4) {
    const first = heightOver(planes, at, start);
    const last = heightOver(planes, at, end);
    if (first < 0 && last < 0) return undefined;
    if (first < 0) from = Math.max(from, first / (first - last));
    else if (last < 0) to = Math.min(to, first / (first - last));
  }
  if (from >= to) return undefined;
  const [alongM, offM, phi] = [alongOf(edge, apex), offOf(edge, apex), angleAbout(edge, minus(apex, start))];
  return {
    image: beam,
    edge,
    transmissions,
    most,
    alongM,
    offM,
    phi,
    fromM: from * edge.lengthM,
    toM: to * edge.lengthM,
  };
}

/** A bound on what the mirrors of a view reflect. On each, a ray to one of the two ends is the flattest. */
function mostReflected({ strengths }: Search, beam: Beam, ends: readonly Vector[], radiusM: number): number {
  let rays = ends.map((end) => minus(end, beam.apex));
  const lengthsM = rays.map(norm);
  let most = 1;
  for (let at: Image | undefined = beam; at?.mirror; at = at.parent) {
    const { normal } = at.mirror.plane;
    const [first, last] = [dot(rays[0], normal), dot(rays[1], normal)];
    const cosTheta = Math.min(
      (Math.abs(first) - radiusM) / (lengthsM[0] + radiusM),
      (Math.abs(last) - radiusM) / (lengthsM[1] + radiusM),
    );
    most *= strengths.mostReflected(at.mirror, first * last > 0 ? cosTheta : 0);
    rays = [plus(rays[0], normal, -2 * first), plus(rays[1], normal, -2 * last)];
  }
  return most;
}

/** Shows `visit` each edge as an antenna, or any in a neighbourhood, sees it. */
export function visitViews(
  search: Search,
  { centre, radiusM }: Neighbourhood,
  visit: (view: View) => void,
): Generator<void> {
  const { orders } = search;
  function* descend(beam: Beam): Generator<void> {
    const { order } = beam;
    const isLast = order === orders.edgeReflections;
    for (const edge of (beam.details < orders.details ? search.edgeTree : search.structureEdges).above(beam.planes)) {
      // A reflection off the wedge's own face is part of its diffraction coefficient.
      const view = beam.mirror && edge.surfaces.includes(beam.mirror) ? undefined : viewOf(beam, edge);
      if (!view || (radiusM === 0 && edge.sectors[sectorAt(edge, view.phi)].targets === 0)) continue;
      // Bounds pay only for a view that is joined with many.
      if (!isLast || order !== 1) {
        const ends = [plus(edge.start, edge.direction, view.fromM), plus(edge.start, edge.direction, view.toM)];
        view.most *= mostReflected(search, beam, ends, radiusM);
        if (order === 0 || (radiusM === 0 && !isLast)) search.screens.addTo(view, beam, ends, edge.surfaces, radiusM);
      }
      // The face of a solid in which the edge lies counts with the edge.
      if (view.transmissions > orders.transmissions + 1) continue;
      visit(view);
      yield;
    }
    for (const surface of isLast || search.edges.length === 0 ? [] : surfacesIn(search, beam)) {
      const child = radiusM === 0 ? screenedReflection(search, beam, surface) : reflectBeam(beam, surface, radiusM);
      if (child) yield* descend(child);
    }
    yield;
  }
  return descend(beamFrom(centre));
}

export function* viewsFrom(search: Search, antenna: Vector): Generator<void, Views> {
  const views = new Array<View[] | undefined>(search.scene.edges.length);
  let latest: { of: Image; image: Image } | undefined;
  yield* visitViews(
    search,
    { centre: antenna, radiusM: 0 },
    ({ image: of, edge, transmissions, most, alongM, offM, phi, fromM, toM }) => {
      if (latest?.of !== of) latest = { of, image: imageOf(of) };
      (views[edge.index] ??= []).push({
        image: latest.image,
        edge,
        transmissions,
        most,
        alongM,
        offM,
        phi,
        fromM,
        toM,
      });
    },
  );
  for (const each of views) each?.sort((a, b) => a.image.order - b.image.order);
  return views;
}
