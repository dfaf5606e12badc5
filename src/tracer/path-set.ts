import { plus, type Vector } from '../dsp/vector.js';
import type { Terminal } from './terminal.js';
import type { Candidate } from './candidates.js';
import type { Crossing } from './crossings.js';
import type { Facet } from '../data/rooms/floor-plan.js';
import { trajectoryOf, type Trajectory } from './image-method.js';
import type { SlabInteraction } from './slab.js';

export interface Interaction {
  kind: SlabInteraction | 'diffraction';
  facet: Facet;
}

export interface Path {
  candidate: Candidate;
  /** All that it meets, in order from the transmitter. */
  interactions: readonly Interaction[];
  /** Its length over the speed of light: the time that it loses inside walls is in its phase alone. */
  delayNs: number;
  /** The gain at the carrier, the phase of its length included. */
  re: number;
  im: number;
}

/** Returns `neighbours`, those of the same candidate to the position before, if they are the same: that saves most memory. */
export function interactionsOf(
  candidate: Candidate,
  { tiles }: Trajectory,
  crossings: readonly Crossing[],
  neighbours: readonly Interaction[],
): readonly Interaction[] {
  const met: Interaction[] = [];
  for (let segment = 0, next = 0; segment <= candidate.length; segment++) {
    for (; next < crossings.length && crossings[next].segment === segment; next++) {
      met.push({ kind: 'transmission', facet: crossings[next].tile.facet });
    }
    const [turn, tile] = [candidate.at(segment), tiles.at(segment)];
    if (turn?.kind === 'edge') met.push({ kind: 'diffraction', facet: turn.faces[0].facet });
    else if (tile) met.push({ kind: 'reflection', facet: tile.facet });
  }
  const isSame =
    met.length === neighbours.length &&
    met.every(({ kind, facet }, i) => kind === neighbours[i].kind && facet === neighbours[i].facet);
  return isSame ? neighbours : met;
}

/** The paths from a transmitter to one position, earliest first. */
export class PathSet {
  constructor(
    readonly paths: readonly Path[],
    private readonly origin: Vector,
    private readonly transmitter: Terminal,
    private readonly receiver: Terminal,
  ) {}

  /** The transmitter, each turn and the receiver, in the plan's coordinates. They are worked out again, not stored. */
  pointsOf({ candidate }: Path): Vector[] {
    const points = trajectoryOf(candidate, this.transmitter.point, this.receiver.point)?.points ?? [];
    return points.map((point) => plus(point, this.origin));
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
