import type { Vector } from '../../dsp/vector.js';
import { TRACE_LIMITS } from '../../data/rooms/limits.js';
import type { Scene } from '../scene.js';
import { placeTerminal } from '../terminal.js';
import { estimateBeams } from './mirrors.js';
import { searchOf } from './search.js';
import type { SearchSettings } from './settings.js';

/** If the search from the first antenna would be past the limit: its size, and the most reflections that are within it. */
export function* oversizedSearch(
  scene: Scene,
  antennas: readonly Vector[],
  settings: SearchSettings,
): Generator<void, { beams: number; mostReflections: number } | undefined> {
  const search = searchOf(scene, settings, antennas);
  const beams = yield* estimateBeams(search, placeTerminal(scene, antennas[0]).point);
  const firstOver = beams.findIndex((count) => count > TRACE_LIMITS.beams);
  return firstOver < 0 ? undefined : { beams: beams[settings.reflections], mostReflections: firstOver - 1 };
}
