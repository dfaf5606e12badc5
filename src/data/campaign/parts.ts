import type { Tones } from '../../dsp/tones.js';
import type { Position } from './pairing.js';

/** Some neighbouring positions of a transmitter, with what their stages must know of the rest. Plain data. */
export interface Part {
  positions: Position[];
  tones: Tones | undefined;
  /** How many positions of the whole transmitter lack no partner. */
  paired: number;
}

/** A transmitter of no more positions is not cut. */
export const MOST_UNCUT = 64;
const [SHORTEST, LONGEST] = [16, 128];
const CUT_CHANCE = 1 / 48;

/** A number from 0 to 1 that looks random, but follows from a name alone: FNV-1a, then MurmurHash3's final mix. */
export function randomKeyOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}

/** Tells a position from the others of its transmitter, which its name alone may not, whatever is added before it. */
export function identityOf({ name, sweep, rays }: Position): string {
  return `${name} ${(sweep ?? rays)?.file}`;
}

/**
 * Cuts positions into runs of about 60. Their names decide where: never the number of threads, so that sums round alike
 * everywhere, and not their indices, so that a position added in the middle leaves the other runs as they were.
 */
export function cutIntoRuns(positions: readonly Position[]): Position[][] {
  if (positions.length <= MOST_UNCUT) return [[...positions]];
  const runs: Position[][] = [[]];
  for (const position of positions) {
    const { length } = runs[runs.length - 1];
    if (length >= LONGEST || (length >= SHORTEST && randomKeyOf(`cut ${identityOf(position)}`) < CUT_CHANCE))
      runs.push([]);
    runs[runs.length - 1].push(position);
  }
  return runs;
}

/** More would hold back the results, and leave more for a thread's collector, to little gain. */
const MOST_IN_BATCH = 512;

/**
 * Groups parts, in order, into the batches that `threads` take as they fall free. Handing one over costs as much as
 * several positions, so the first are large; each is at most half a thread's share of what is left, so that all threads
 * end together. This is guided self-scheduling.
 */
export function intoBatches(parts: readonly Part[], threads: number): Part[][] {
  let left = parts.reduce((total, { positions }) => total + positions.length, 0);
  const batches: Part[][] = [];
  let room = 0;
  for (const part of parts) {
    const { length } = part.positions;
    if (length > room) {
      batches.push([]);
      room = Math.min(MOST_IN_BATCH, left / (2 * threads));
    }
    batches[batches.length - 1].push(part);
    room -= length;
    left -= length;
  }
  return batches;
}
