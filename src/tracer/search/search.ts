import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { isAboveAll } from '../../dsp/geometry/plane.js';
import { minus, type Vector } from '../../dsp/vector.js';
import { endsOf, type Edge } from '../prepare/edges.js';
import type { Surface } from '../prepare/surfaces.js';
import { SEAM_M } from '../prepare/tiles.js';
import type { Scene } from '../scene.js';
import { Screens } from './screens.js';
import { ordersIn, type Orders, type SearchSettings } from './settings.js';
import { Strengths } from './strength.js';

/** What all the searches of one scene with the same settings share. */
export interface Search {
  scene: Scene;
  orders: Orders;
  dynamicRangeDb: number;
  strengths: Strengths;
  screens: Screens;
  /** The surfaces that are no details. */
  structure: BoxTree<Surface>;
  /** The edges that may diffract between the antennas: all, and those that are no details. */
  edges: Edge[];
  edgeTree: BoxTree<Edge>;
  structureEdges: BoxTree<Edge>;
}

/** A scene's latest search. Every transmitter and part asks for the same. */
const latest = new WeakMap<Scene, { key: string; search: Search }>();

export function searchOf(scene: Scene, settings: SearchSettings, antennas: readonly Vector[]): Search {
  const hull = [...scene.hull.values()];
  const hasOutsiders = antennas.some((place) => !isAboveAll(hull, minus(place, scene.origin), -SEAM_M));
  const key = JSON.stringify([settings, hasOutsiders]);
  const known = latest.get(scene);
  if (known?.key === key) return known.search;
  const edges = settings.diffractions === 0 ? [] : scene.edges.filter(({ isOuter }) => hasOutsiders || !isOuter);
  const isLarge = ({ isDetail }: Edge | Surface): boolean => !isDetail;
  const strengths = new Strengths(scene, settings.carrierHz);
  const search = {
    scene,
    orders: ordersIn(scene, settings),
    dynamicRangeDb: settings.dynamicRangeDb,
    strengths,
    screens: new Screens(
      scene.surfaces.filter((surface) => hasOutsiders || !scene.hull.has(surface)),
      strengths,
    ),
    structure: new BoxTree(scene.surfaces.filter(isLarge), ({ outline }) => outline),
    edges,
    edgeTree: new BoxTree(edges, endsOf),
    structureEdges: new BoxTree(edges.filter(isLarge), endsOf),
  };
  latest.set(scene, { key, search });
  return search;
}
