// Which links are left out together. Neighbours share their errors, so they never stand on both sides.
import { group } from 'd3-array';
import { boxAround } from '../../dsp/geometry/box.js';
import { distance, type Vector } from '../../dsp/vector.js';
import { SetupError } from '../../input/errors.js';
import type { MeasuredLink } from './measured-links.js';

/** Positions this close belong to one grid. A chain of them that is wider than `BLOCK_M` is a track, and is cut into blocks. */
const [NEIGHBOURS_M, BLOCK_M] = [0.35, 2.5];
const [FEWEST_FOLDS, MOST_FOLDS] = [2, 8];

/** For each set of places, the number of its cluster. */
function clustersOf(sets: readonly (readonly Vector[])[]): number[] {
  const keys = sets.map((places) => places.join());
  const distinct = [...new Map(keys.map((key, i) => [key, sets[i]]))];
  const free = new Set(distinct);
  const labels = new Map<string, string>();
  for (const seed of free) {
    const members = [seed];
    free.delete(seed);
    for (const [, places] of members)
      for (const other of free)
        if (places.some((a) => other[1].some((b) => distance(a, b) <= NEIGHBOURS_M)) && free.delete(other))
          members.push(other);
    const { low, high } = boxAround(members.flatMap(([, places]) => places));
    for (const [key, [at]] of members) {
      const block =
        distance(low, high) > BLOCK_M ? at.map((value, axis) => Math.floor((value - low[axis]) / (0.8 * BLOCK_M))) : [];
      labels.set(key, `${seed[0]} ${block.join()}`);
    }
  }
  const numbers = new Map([...group(keys, (key) => labels.get(key)).keys()].map((label, n) => [label, n]));
  return keys.map((key) => numbers.get(labels.get(key)) ?? 0);
}

export interface Folds {
  leftOut: 'spots' | 'transmitters';
  count: number;
  ofLink: number[];
}

/** The fold of each link. Whichever end has more places is the one that is left out. */
export function foldsOf(links: readonly MeasuredLink[]): Folds {
  const [sites, spots] = [
    clustersOf(links.map(({ from }) => [from])),
    clustersOf(links.map(({ positions }) => positions.map(({ at }) => at))),
  ];
  const areSpots = new Set(spots).size > new Set(sites).size;
  const clusters = areSpots ? spots : sites;
  const count = Math.min(MOST_FOLDS, new Set(clusters).size);
  if (count < FEWEST_FOLDS) {
    throw new SetupError(
      `A calibration is checked on links that it leaves out, so it needs ${FEWEST_FOLDS} or more transmitters, or as many spots over ` +
        `${NEIGHBOURS_M} m apart. This campaign has ${new Set(sites).size} and ${new Set(spots).size}. Measure more, or use "scatterflow run" for a single link.`,
    );
  }
  return { leftOut: areSpots ? 'spots' : 'transmitters', count, ofLink: clusters.map((cluster) => cluster % count) };
}
