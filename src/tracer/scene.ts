import { distance, plus, type Vector } from '../dsp/vector.js';
import { centreOf, type Box } from '../dsp/geometry/box.js';
import { BoxTree } from '../dsp/geometry/box-tree.js';
import { edgesOf, type Edge } from './edges.js';
import { boundsOf, type Facet } from '../data/rooms/floor-plan.js';
import { closeSeams, joinTiles, type Surface } from './surfaces.js';
import { contactsOf, tilesOf } from './tiles.js';

/** A plan made ready for tracing. */
export interface Scene {
  /** The middle of the plan. The scene counts from here, so that survey coordinates lose no precision. */
  origin: Vector;
  /** In the plan's own coordinates. */
  bounds: Box;
  diameterM: number;
  thickestM: number;
  surfaces: Surface[];
  edges: Edge[];
  surfaceTree: BoxTree<Surface>;
  edgeTree: BoxTree<Edge>;
}

export function buildScene(facets: readonly Facet[]): Scene {
  const bounds = boundsOf(facets);
  const origin = centreOf(bounds);
  const tiles = tilesOf(facets, origin);
  const contacts = contactsOf(tiles);
  const surfaceOf = joinTiles(tiles, contacts);
  closeSeams(tiles, contacts, surfaceOf);
  const surfaces = [...new Set(surfaceOf)];
  const edges = edgesOf(tiles, contacts, surfaceOf);
  return {
    origin,
    bounds,
    thickestM: facets.reduce((most, { material }) => Math.max(most, material.thicknessM), 0),
    diameterM: distance(bounds.low, bounds.high),
    surfaces,
    edges,
    surfaceTree: new BoxTree(surfaces, ({ outline }) => outline),
    edgeTree: new BoxTree(edges, ({ start, direction, lengthM }) => [start, plus(start, direction, lengthM)]),
  };
}
