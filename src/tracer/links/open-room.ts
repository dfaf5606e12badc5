import { setImmediate as nextTurn } from 'node:timers/promises';
import { readFloorPlan, type FloorPlan } from '../../data/rooms/read.js';
import { setupFaultIn } from '../../input/errors.js';
import { buildScene, sceneSteps, type Scene } from '../scene.js';
import type { Files } from '../../data/campaign/files.js';

export interface OpenRoom {
  plan: FloorPlan;
  /** It is built when it is first asked for: the main thread needs none. */
  readonly scene: Scene;
  /** The room file and its drawings, with their digests. */
  digests: ReadonlyMap<string, string>;
}

interface KeptRoom extends OpenRoom {
  /** Builds the scene ahead, and stops at once when the signal says so. */
  prepare: (signal?: AbortSignal) => Promise<void>;
}

/** Every transmitter needs the same room, and a large one takes seconds to prepare. */
let latest: { path: string; room: KeptRoom } | undefined;

async function isCurrent({ digests }: OpenRoom, files: Files): Promise<boolean> {
  for (const [path, digest] of digests) if (!(await files.isUnchanged(path, digest))) return false;
  return true;
}

async function readRoom(files: Files, path: string): Promise<KeptRoom> {
  const bytes = await files.read(path).catch(setupFaultIn(path));
  const plan = await readFloorPlan(bytes, path, (drawing) => files.read(drawing));
  let scene: Scene | undefined;
  return {
    plan,
    get scene() {
      return (scene ??= buildScene(plan.facets));
    },
    async prepare(signal) {
      for (const steps = sceneSteps(plan.facets); !scene; signal?.throwIfAborted()) {
        const step = steps.next();
        if (step.done) scene = step.value;
        await nextTurn();
      }
    },
    digests: files.digests,
  };
}

/** Reads a floor plan and makes it ready for tracing. `files` notes all that the plan is made from. */
export async function openRoom(files: Files, path: string): Promise<KeptRoom> {
  const kept = latest?.path === path ? latest.room : undefined;
  const room =
    kept && (await isCurrent(kept, files.withoutDigests())) ? kept : await readRoom(files.withoutDigests(), path);
  latest = { path, room };
  files.adopt(room.digests);
  return room;
}
