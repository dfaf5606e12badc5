import type { Vector } from '../dsp/vector.js';
import { placeTerminal } from './terminal.js';
import { estimateBeams, type Orders } from './candidates.js';
import { TRACE_LIMITS } from '../data/rooms/limits.js';
import type { Scene } from './scene.js';

/** If the search from a transmitter would be past the limit: its size, and the most reflections that are within it. */
export function oversizedSearch(
  scene: Scene,
  transmitter: Vector,
  orders: Orders,
): { beams: number; mostReflections: number } | undefined {
  const beams = estimateBeams(scene, placeTerminal(scene, transmitter).point, orders);
  const firstOver = beams.findIndex((count) => count > TRACE_LIMITS.beams);
  return firstOver < 0 ? undefined : { beams: beams[orders.reflections], mostReflections: firstOver - 1 };
}
