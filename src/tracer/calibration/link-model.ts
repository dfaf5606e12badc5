// What the fit knows of a link's physics: the ways that its power takes, with the events on each. Plain data.
import type { ComplexArray } from '../../dsp/complex.js';
import { CELLS, startOfCellNs } from '../transport/echogram.js';
import type { SlabKind } from '../transport/slab-events.js';

/** A block of delays holds at least so many bins and nanoseconds, and ends this much later than it starts. */
const [BLOCK_BINS, BLOCK_NS, BLOCK_GROWTH] = [4, 5, 1.5];

export interface Way {
  block: number;
  /** Its share of the link's path gain. */
  power: number;
  lengthM: number;
  isStraight: boolean;
  events: ArrayLike<number>;
}

/** The fields of some ways, side by side. The events of way w end at `ends[w]`. */
export interface Ways extends Record<'block' | 'isStraight' | 'ends' | 'events', Int32Array> {
  power: Float64Array;
  lengthM: Float64Array;
}

/** What traced paths have besides. Those of position p end at `positionEnds[p]`. */
export interface PathShapes {
  positionEnds: number[];
  delaysNs: Float64Array;
  /** For each path, its gain at the three `NODES`, without the phase of its delay. */
  gains: ComplexArray;
  /** The facets at which each path turns, and by how much it grows when they move by a metre along their normals. */
  turns: Record<'ends' | 'facets', Int32Array> & { rates: Float64Array };
}

export interface LinkModel {
  flightNs: number;
  /** Blocks as the echogram's cells at which they start, and the last one's end. */
  blockCells: number[];
  rays: Ways;
  shapes?: PathShapes;
  /** A sample of the packets, which adds up to the echogram in each block. */
  packets: Ways;
  cells: Float64Array;
}

/** A transmitter's links, as they are at one value of the unknowns. */
export interface LinkModels {
  centre?: number[];
  slabs: SlabKind[];
  links: LinkModel[];
}

/** Places in the band, from its middle in parts of its width: Gauss's nodes for the weight of the Hann taper's power. */
export const NODES = [-0.22, 0, 0.22];

/** A level has one block. */
export function blockCellsFor(binNs?: number): number[] {
  const cells = [0];
  for (let cell = 1; binNs !== undefined && cell < CELLS; cell++) {
    const startNs = startOfCellNs(cells[cells.length - 1]);
    if (
      startOfCellNs(cell) >=
      Math.max(startNs + BLOCK_BINS * binNs, startNs + BLOCK_NS, Math.min(BLOCK_GROWTH * startNs, startNs + 30))
    )
      cells.push(cell);
  }
  return [...cells, CELLS];
}

export function packed(ways: readonly Way[]): Ways {
  let end = 0;
  const ends = Int32Array.from(ways, ({ events }) => (end += events.length));
  const events = new Int32Array(end);
  for (const [w, way] of ways.entries()) events.set(way.events, ends[w] - way.events.length);
  return {
    block: Int32Array.from(ways, ({ block }) => block),
    power: Float64Array.from(ways, ({ power }) => power),
    lengthM: Float64Array.from(ways, ({ lengthM }) => lengthM),
    isStraight: Int32Array.from(ways, ({ isStraight }) => Number(isStraight)),
    ends,
    events,
  };
}
