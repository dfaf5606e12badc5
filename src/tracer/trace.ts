import { distance, type Vector } from '../dsp/vector.js';
import { boxAround, centreOf } from '../dsp/geometry/box.js';
import type { PathSet } from './path-set.js';
import type { Scene } from './scene.js';
import { GroupSearch } from './search/group-search.js';
import { followMirrors, type Neighbourhood } from './search/mirrors.js';
import { followEdges } from './search/over-edges.js';
import { viewsFrom } from './search/views.js';
import { searchOf } from './search/search.js';
import type { SearchSettings } from './search/settings.js';
import { placeTerminal, type Terminal } from './terminal.js';

interface Group extends Neighbourhood {
  receivers: Terminal[];
}

// These bound the memory: the paths of one search are held together.
const GROUP_RADIUS_M = 0.25;
const GROUP_POSITIONS = 64;
const POSITIONS_PER_SEARCH = 128;
const IMAGES_PER_SEARCH = 200_000;

function groupOf(receivers: Terminal[]): Group {
  const centre = centreOf(boxAround(receivers.map(({ point }) => point)));
  const radiusM = Math.max(...receivers.map(({ point }) => distance(point, centre)));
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
 * The first step of tracing: finds the paths from a transmitter to each position in turn. Between them it yields
 * undefined every few milliseconds, so that its caller can attend to other things, or stop.
 */
export function* findPaths(
  scene: Scene,
  from: Vector,
  positions: readonly Vector[],
  settings: SearchSettings,
): Generator<PathSet | void> {
  const search = searchOf(scene, settings, [from, ...positions]);
  const transmitter = placeTerminal(scene, from);
  const groups = groupNeighbours(positions.map((position) => placeTerminal(scene, position)));
  const sent = yield* viewsFrom(search, transmitter.point);
  const mostGroups = Math.max(1, IMAGES_PER_SEARCH / scene.surfaces.length);
  for (let first = 0, end = 0; first < groups.length; first = end) {
    for (let held = 0; end < groups.length && held < POSITIONS_PER_SEARCH && end - first < mostGroups; end++)
      held += groups[end].receivers.length;
    const batch = groups.slice(first, end);
    const gathered = batch.map(({ receivers }) => new GroupSearch(search, transmitter, receivers));
    yield* followMirrors(search, transmitter.point, batch, gathered);
    for (const [at, group] of batch.entries()) {
      yield* followEdges(search, sent, group, gathered[at]);
      yield* gathered[at].pathSets();
    }
  }
}
