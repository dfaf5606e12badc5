// The store of paths: what the search finds, and all that the fields need. It holds no gain.
import { distance, dot, minus, plus, times, type Vector } from '../dsp/vector.js';
import type { Facet } from '../data/rooms/floor-plan.js';
import type { Edge } from './prepare/edges.js';
import type { Surface } from './prepare/surfaces.js';
import { trajectoryOf, type Candidate, type Trajectory } from './search/image-method.js';
import type { Terminal } from './terminal.js';

/** A reflection off a slab, or a passage through it. A solid's two faces make one passage. */
export interface SlabInteraction {
  kind: 'reflection' | 'transmission';
  facet: Facet;
  surface: Surface;
  /** On the side of the material's first layer. */
  normal: Vector;
  /** Of a solid that is drawn thicker or thinner than its material says. */
  thicknessM: number | undefined;
}

export interface Diffraction {
  kind: 'diffraction';
  facet: Facet;
  edge: Edge;
  /**
   * What a ray passes through that just misses the edge, going round it by rising and by falling angles. A way is
   * missing if the path may not pass through so much, or has no boundary there.
   */
  rising: readonly SlabInteraction[] | undefined;
  falling: readonly SlabInteraction[] | undefined;
}

export type Interaction = SlabInteraction | Diffraction;

export interface Path {
  candidate: Candidate;
  /** All that it meets, in order from the transmitter. */
  interactions: readonly Interaction[];
  lengthM: number;
}

/** How a path meets one of its interactions. Moving that by a small vector m adds `m · (incoming - outgoing)` to the length. */
export interface Incidence {
  interaction: Interaction;
  /** The directions of travel. */
  incoming: Vector;
  outgoing: Vector;
  /** Of the angle from a slab's normal, or from an edge. */
  cosTheta: number;
}

/** The unit vector of each straight segment of a path. */
export function directionsAlong({ points }: Trajectory): Vector[] {
  const directions: Vector[] = [];
  for (let i = 1; i < points.length; i++) {
    directions.push(times(minus(points[i], points[i - 1]), 1 / distance(points[i], points[i - 1])));
  }
  return directions;
}

/** The paths from a transmitter to one position, shortest first. Their points are worked out again when asked for. */
export class PathSet {
  constructor(
    readonly paths: readonly Path[],
    private readonly origin: Vector,
    private readonly transmitter: Terminal,
    private readonly receiver: Terminal,
    /** How much longer than the shortest way over an edge's line a path over its corner may be. */
    readonly tipReachM: number,
  ) {}

  /** In the scene's coordinates. */
  trajectoryOf({ candidate }: Path): Trajectory {
    const trajectory = trajectoryOf(candidate, this.transmitter.point, this.receiver.point, this.tipReachM);
    if (!trajectory) throw new Error('A path was asked of a set that does not hold it.');
    return trajectory;
  }

  /** The transmitter, each turn and the receiver, in the plan's coordinates. */
  pointsOf(path: Path): Vector[] {
    return this.trajectoryOf(path).points.map((point) => plus(point, this.origin));
  }

  /** Unit vectors: from the transmitter along the path, and from the receiver back along it. */
  directionsOf(path: Path): { departure: Vector; arrival: Vector } {
    const directions = directionsAlong(this.trajectoryOf(path));
    return { departure: directions[0], arrival: times(directions[directions.length - 1], -1) };
  }

  incidencesOf(path: Path): Incidence[] {
    const directions = directionsAlong(this.trajectoryOf(path));
    let segment = 0;
    return path.interactions.map((interaction) => {
      const incoming = directions[segment];
      const outgoing = interaction.kind === 'transmission' ? incoming : directions[++segment];
      const axis = interaction.kind === 'diffraction' ? interaction.edge.direction : interaction.normal;
      return { interaction, incoming, outgoing, cosTheta: Math.abs(dot(axis, incoming)) };
    });
  }
}

const LETTERS = { reflection: 'R', transmission: 'T', diffraction: 'D' } as const;
const described = new WeakMap<readonly Interaction[], string>();

/** Such as "T:partition R:slab". Of a material's name, only what is safe in a cell of any table is kept. */
export function describeInteractions(interactions: readonly Interaction[]): string {
  let text = described.get(interactions);
  if (text === undefined) {
    const words = interactions.map(
      ({ kind, facet }) => `${LETTERS[kind]}:${facet.material.name.replace(/[^\p{L}\p{N}._-]+/gu, '_')}`,
    );
    described.set(interactions, (text = words.join(' ') || 'direct'));
  }
  return text;
}
