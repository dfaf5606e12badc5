import { distance, type Vector } from '../dsp/vector.js';
import { placeTerminal, type Terminal } from './terminal.js';
import { boxAround, centreOf } from '../dsp/geometry/box.js';
import { diffractedCandidates, reflectedCandidates, type Neighbourhood } from './candidates.js';
import { GroupTrace, type TraceSettings } from './group-trace.js';
import type { PathSet } from './path-set.js';
import type { Scene } from './scene.js';

interface Group extends Neighbourhood {
  receivers: Terminal[];
}

// These bound the memory: a group's paths are held together, and so are the candidates of one search.
const GROUP_RADIUS_M = 0.25;
const GROUP_POSITIONS = 64;
const GROUPS_PER_SEARCH = 128;

function groupOf(receivers: Terminal[]): Group {
  const centre = centreOf(boxAround(receivers.map(({ point }) => point)));
  const radiusM = Math.max(...receivers.map(({ point }) => distance(point, centre))) + 1e-6;
  return { receivers, centre, radiusM };
}

/** Runs of consecutive receivers that stand close together. */
function groupNeighbours(receivers: Terminal[]): Group[] {
  const groups: Group[] = [];
  for (const receiver of receivers) {
    const joined = groupOf([...(groups.at(-1)?.receivers ?? []), receiver]);
    const fits = joined.radiusM <= GROUP_RADIUS_M && joined.receivers.length <= GROUP_POSITIONS;
    if (fits) groups.pop();
    groups.push(fits ? joined : groupOf([receiver]));
  }
  return groups;
}

/**
 * Traces from a transmitter to each position in turn, in three steps: candidates, the image method, and fields. Between
 * links it yields undefined every few milliseconds, so that its caller can attend to other things, or stop.
 */
export function* trace(
  scene: Scene,
  from: Vector,
  positions: readonly Vector[],
  settings: TraceSettings,
): Generator<PathSet | void> {
  const transmitter = placeTerminal(scene, from);
  const groups = groupNeighbours(positions.map((position) => placeTerminal(scene, position)));
  for (let first = 0; first < groups.length; first += GROUPS_PER_SEARCH) {
    const batch = groups.slice(first, first + GROUPS_PER_SEARCH);
    const reflected = yield* reflectedCandidates(scene, transmitter.point, batch, settings);
    for (const [at, group] of batch.entries()) {
      const gathered = new GroupTrace(scene, transmitter, group.receivers, settings);
      // The strong paths come first, so that few weak ones are kept only to be dropped.
      const simplestFirst = reflected[at].sort((a, b) => a.length - b.length);
      let followed = 0;
      for (const candidates of [simplestFirst, diffractedCandidates(scene, transmitter.point, group, settings)]) {
        for (const candidate of candidates) {
          gathered.follow(candidate);
          if (++followed % 256 === 0) yield;
        }
      }
      yield* gathered.links();
    }
  }
}
