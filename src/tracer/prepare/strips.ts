import { group } from 'd3-array';
import { dot, lasting, minus, type Vector } from '../../dsp/vector.js';
import { directionAt, endsOf, type Edge } from './edges.js';
import type { Surface } from './surfaces.js';

/** A way in which a ray leaves an edge along a surface: on a face of one of its sectors. */
export interface Grazing {
  edge: Edge;
  sector: number;
  isOnLast: boolean;
  surface: Surface;
  along: Vector;
  /** The normal on the ray's side of the surface. */
  side: Vector;
}

/** Two edges with a surface between them, along which a ray runs from the first to the second. */
export interface Strip {
  ends: [Grazing, Grazing];
  /** It is the end of a wall or the rim of a plate, whose two edges count as one. */
  isNarrow: boolean;
}

/** The thickest wall whose end counts as one edge. */
const NARROW_M = 0.5;
/** The cosine of 120°. Edges that face each other less than this are neighbours, not opposites. */
const FACING = -0.5;

function grazingsOf(edge: Edge): Grazing[] {
  return edge.sectors.flatMap(({ first, last, n, isSolid }, sector) =>
    (isSolid || n <= 1 || (first !== last && first.surface === last.surface) ? [] : [first, last]).map(
      ({ surface, angle }, i) => ({
        edge,
        sector,
        isOnLast: i === 1,
        surface,
        along: lasting(directionAt(edge, angle)),
        side: lasting(directionAt(edge, angle + (0.5 - i) * Math.PI)),
      }),
    ),
  );
}

/** How far each end of another's edge lies along the way. */
const gapsM = ({ edge, along }: Grazing, other: Grazing): number[] =>
  endsOf(other.edge).map((end) => dot(minus(end, edge.start), along));

/** Each ordered pair of sharp edges that face each other across a surface, by the index of the second. */
export function stripsOf(edges: readonly Edge[]): Strip[][] {
  const all = edges.filter(({ isSharp }) => isSharp).flatMap(grazingsOf);
  const strips = edges.map((): Strip[] => []);
  for (const grazings of group(all, ({ surface }) => surface).values()) {
    for (const a of grazings) {
      for (const b of grazings) {
        if (dot(a.side, b.side) < 0 || dot(a.along, b.along) > FACING) continue;
        const gaps = [...gapsM(a, b), ...gapsM(b, a)];
        if (Math.min(...gaps) > 1e-6)
          strips[b.edge.index].push({ ends: [a, b], isNarrow: Math.max(...gaps) <= NARROW_M });
      }
    }
  }
  return strips;
}
