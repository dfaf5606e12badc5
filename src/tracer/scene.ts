import { distance, plus, type Vector } from '../dsp/vector.js';
import { boxAround, centreOf, type Box } from '../dsp/geometry/box.js';
import { BoxTree } from '../dsp/geometry/box-tree.js';
import type { Plane } from '../dsp/geometry/plane.js';
import { boundsOf, type Facet } from '../data/rooms/floor-plan.js';
import { contactsOf } from './prepare/contacts.js';
import { edgesOf, type Edge } from './prepare/edges.js';
import { withoutCopies, withoutOverlaps } from './prepare/overlaps.js';
import { withSolids } from './prepare/solids.js';
import { stripsOf, type Strip } from './prepare/strips.js';
import { closeSeams, hullOf, joinTiles, type Surface } from './prepare/surfaces.js';
import { thickened } from './prepare/thicken.js';
import { tilesOf, type Tile } from './prepare/tiles.js';

/** A plan made ready for tracing. */
export interface Scene {
  /** The middle of the plan. The scene counts from here, so that survey coordinates lose no precision. */
  origin: Vector;
  /** In the plan's own coordinates. */
  bounds: Box;
  diameterM: number;
  thickestM: number;
  /** The outermost surfaces, with their planes facing inward. No path between antennas within them goes outside. */
  hull: ReadonlyMap<Surface, Plane>;
  tiles: Tile[];
  surfaces: Surface[];
  edges: Edge[];
  /** By the index of the edge at which they end. */
  stripsTo: Strip[][];
  surfaceTree: BoxTree<Surface>;
  /** The facets that were left out because a later one has the same corners. */
  copies: Facet[];
}

/** Builds a scene in steps, since a large one takes seconds. */
export function* sceneSteps(facets: readonly Facet[]): Generator<void, Scene> {
  const origin = centreOf(boundsOf(facets));
  const { kept, copies } = withoutCopies(facets);
  const drawn = thickened(withoutOverlaps(tilesOf(kept, origin)));
  yield;
  const tiles = withSolids(drawn);
  yield;
  const contacts = contactsOf(tiles);
  const surfaceOf = joinTiles(tiles, contacts);
  closeSeams(tiles, contacts, surfaceOf);
  const surfaces = [...new Set(surfaceOf)];
  for (const [index, surface] of surfaces.entries()) surface.index = index;
  const box = boxAround([[0, 0, 0], ...tiles.flatMap(({ corners }) => corners)]);
  const hull = hullOf(surfaces);
  yield;
  const edges = edgesOf(tiles, contacts, surfaceOf, hull);
  yield;
  return {
    origin,
    bounds: { low: plus(box.low, origin), high: plus(box.high, origin) },
    thickestM: tiles.reduce((most, { facet, depthM = 0 }) => Math.max(most, facet.material.thicknessM, depthM), 0),
    diameterM: distance(box.low, box.high),
    hull,
    tiles,
    surfaces,
    edges,
    stripsTo: stripsOf(edges),
    surfaceTree: new BoxTree(surfaces, ({ outline }) => outline),
    copies,
  };
}

export function buildScene(facets: readonly Facet[]): Scene {
  for (let steps = sceneSteps(facets), step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}
