import { dot, minus, norm, plus, type Vector } from '../../dsp/vector.js';
import { angleAbout, endsOf, sectorAt, type Edge } from '../prepare/edges.js';
import type { Surface } from '../prepare/surfaces.js';
import { addScreens, beamFrom, heightOver, mirrorsOf, reflectBeam, type Beam, type Screening } from './beam.js';
import { alongOf, offOf } from './keller.js';
import { reflectionsOf, surfacesIn, type Neighbourhood } from './mirrors.js';
import type { Search } from './search.js';

/** An edge as an antenna sees it, directly or in mirrors. Its bound counts what those reflect too. */
export interface View extends Screening {
  mirrors: readonly Surface[];
  details: number;
  /** The antenna's image, and its cylindrical coordinates about the edge. */
  apex: Vector;
  alongM: number;
  offM: number;
  phi: number;
  /** The part of the edge that it sees. */
  fromM: number;
  toM: number;
}

/** By an edge's index, those with the fewest mirrors first. */
export type Views = readonly (View[] | undefined)[];

function viewOf(
  { planes, apex, details, transmissions, most }: Beam,
  mirrors: readonly Surface[],
  edge: Edge,
): View | undefined {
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
    mirrors,
    details,
    transmissions,
    most,
    apex,
    alongM,
    offM,
    phi,
    fromM: from * edge.lengthM,
    toM: to * edge.lengthM,
  };
}

/** A bound on what the mirrors of a view reflect. On each, a ray to one of the two ends is the flattest. */
function mostReflected(
  { strengths }: Search,
  { apex, mirrors }: View,
  ends: readonly Vector[],
  radiusM: number,
): number {
  let rays = ends.map((end) => minus(end, apex));
  const lengthsM = rays.map(norm);
  let most = 1;
  for (let i = mirrors.length - 1; i >= 0; i--) {
    const { normal } = mirrors[i].plane;
    const [first, last] = [dot(rays[0], normal), dot(rays[1], normal)];
    const cosTheta = Math.min(
      (Math.abs(first) - radiusM) / (lengthsM[0] + radiusM),
      (Math.abs(last) - radiusM) / (lengthsM[1] + radiusM),
    );
    most *= strengths.mostReflected(mirrors[i], first * last > 0 ? cosTheta : 0);
    rays = [plus(rays[0], normal, -2 * first), plus(rays[1], normal, -2 * last)];
  }
  return most;
}

/** How an antenna, or any in a neighbourhood, sees each edge. */
export function* viewsFrom(search: Search, { centre, radiusM }: Neighbourhood): Generator<void, Views> {
  const { scene, orders } = search;
  const views = new Array<View[] | undefined>(scene.edges.length);
  let beams = search.edges.length > 0 ? [beamFrom(centre)] : [];
  for (let order = 0; beams.length > 0; order++) {
    const isLast = order === orders.edgeReflections;
    const children: Beam[] = [];
    for (const beam of beams) {
      const mirrors = mirrorsOf(beam);
      for (const edge of (beam.details < orders.details ? search.edgeTree : search.structureEdges).above(beam.planes)) {
        // A reflection off the wedge's own face is part of its diffraction coefficient.
        const view = beam.mirror && edge.surfaces.includes(beam.mirror) ? undefined : viewOf(beam, mirrors, edge);
        if (!view || (radiusM === 0 && edge.sectors[sectorAt(edge, view.phi)].targets === 0)) continue;
        const ends = [plus(edge.start, edge.direction, view.fromM), plus(edge.start, edge.direction, view.toM)];
        view.most *= mostReflected(search, view, ends, radiusM);
        // It pays only for a view that is joined with many.
        if (radiusM === 0 && (!isLast || order === 0)) addScreens(view, search, beam, ends, edge.surfaces);
        // The face of a solid in which the edge lies counts with the edge.
        if (view.transmissions <= orders.transmissions + 1) (views[edge.index] ??= []).push(view);
      }
      if (!isLast && radiusM === 0) for (const child of reflectionsOf(search, beam)) children.push(child);
      for (const surface of isLast || radiusM === 0 ? [] : surfacesIn(search, beam)) {
        const child = reflectBeam(beam, surface, radiusM);
        if (child) children.push(child);
      }
      yield;
    }
    beams = children;
  }
  return views;
}
