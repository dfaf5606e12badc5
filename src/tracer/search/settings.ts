import type { Edge } from '../prepare/edges.js';
import type { Scene } from '../scene.js';
import type { Candidate } from './image-method.js';

/** The most of each that one path may have. */
export interface Orders {
  reflections: number;
  transmissions: number;
  diffractions: number;
  /** The reflections of a path that has an edge. */
  edgeReflections: number;
  /** Turns at furniture and other small things. The two edges of one strip count once. */
  details: number;
  /** Whether it may run over any two edges, or only over those of one surface. */
  hasEdgePairs: boolean;
}

export interface SearchSettings
  extends
    Pick<Orders, 'reflections' | 'transmissions' | 'diffractions'>,
    Partial<Pick<Orders, 'edgeReflections' | 'details'>> {
  /** The frequency at which the weak paths are told from the strong. */
  carrierHz: number;
  /** A path that passes through a surface or over an edge is dropped if it is this far under the link's strongest. */
  dynamicRangeDb: number;
}

// These keep a link within about a second. They depend on the plan alone, so that swapping the antennas changes nothing.
/** Edges times the sequences of mirrors in which each is seen, taking each beam to meet a third of the surfaces. */
const MOST_VIEWS = 5000;
/** A plan that affords the usual order affords any that is asked for: a mirror path without its edges' paths jumps at their shadows. */
const SMALL_PLAN_REFLECTIONS = 4;
/** With more small surfaces, the paths from one to another outnumber all the rest. */
const MOST_DETAILS = 700;
/** Of sharp edges that are no details. */
const MOST_PAIRED_EDGES = 1500;

/** The orders that were asked for, and for the others what the plan's size allows. */
export function ordersIn({ surfaces, edges }: Scene, settings: SearchSettings): Orders {
  const { reflections, transmissions, diffractions } = settings;
  const inner = edges.filter(({ isOuter }) => !isOuter);
  const affordable = Math.log(MOST_VIEWS / Math.max(1, inner.length)) / Math.log(Math.max(2, surfaces.length / 3));
  const usual = affordable >= SMALL_PLAN_REFLECTIONS ? reflections : Math.max(1, Math.floor(affordable));
  return {
    reflections,
    transmissions,
    diffractions,
    edgeReflections: Math.min(reflections, settings.edgeReflections ?? usual),
    details: settings.details ?? (surfaces.filter(({ isDetail }) => isDetail).length > MOST_DETAILS ? 1 : Infinity),
    hasEdgePairs:
      diffractions > 1 && inner.filter(({ isSharp, isDetail }) => isSharp && !isDetail).length <= MOST_PAIRED_EDGES,
  };
}

/** Two edges matter where a wave goes round corners, not where it has come through many walls as well. */
const TRANSMISSIONS_OF_TWO_EDGES = 2;

/** Whether a path has two edges that count as two. */
export const isDouble = ({ edges, strip }: Pick<Candidate, 'edges' | 'strip'>): boolean =>
  edges.length > 1 && !strip?.isNarrow;

export function mostTransmissions({ transmissions }: Orders, hasTwoEdges: boolean): number {
  return hasTwoEdges ? Math.min(transmissions, TRANSMISSIONS_OF_TWO_EDGES) : transmissions;
}

/** Such paths are very many and weak: those with two edges, with an edge and two mirrors, or with one that is no outer corner and a mirror. */
export function isOfHigherOrder(edge: Edge, mirrors: number, hasTwoEdges: boolean): boolean {
  return hasTwoEdges || mirrors > (edge.isConvex ? 1 : 0);
}
