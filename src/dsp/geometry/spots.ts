import { distance, type Vector } from '../vector.js';

/** Positions this close differ by their fading alone. */
export const SPOT_M = 0.7;

/** Sorts positions into spots, each of those that are near its first. */
export function spotsOf<Position extends { at: Vector }>(
  positions: readonly Position[],
  reachM = SPOT_M,
): Position[][] {
  const spots: Position[][] = [];
  for (const position of positions) {
    const spot = spots.find(([first]) => distance(first.at, position.at) <= reachM);
    if (spot) spot.push(position);
    else spots.push([position]);
  }
  return spots;
}
