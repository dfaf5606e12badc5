// Shooting a ray through a scene, for whatever follows energy and not single paths.
import { distance, plus, type Vector } from '../dsp/vector.js';
import type { SlabInteraction } from './path-set.js';
import type { Scene } from './scene.js';
import { crossingsOf, type Crossing } from './search/crossings.js';
import { passagesOf, slabAt } from './search/passages.js';

/** The first slab that a ray meets. */
export interface Hit {
  distanceM: number;
  /** Where it is reflected, and where it goes on once it has passed: at the far face of a solid, or at the same point. */
  point: Vector;
  exit: Vector;
  cosTheta: number;
  /** Each has the facet, whose material it is, and the normal. */
  reflection: SlabInteraction;
  transmission: SlabInteraction;
}

/** Most rays end within this, and a short look meets few boxes. Each further look is twice as long. */
const FIRST_LOOK_M = 4;
/** How far past a solid's face its far one is looked for, if the solid has no stated depth. */
const DEEPEST_M = 2;

function crossingsWithin({ surfaceTree }: Scene, start: Vector, end: Vector): Crossing[] {
  return crossingsOf([start, end], [surfaceTree.along(start, end, 0)]);
}

/** Points are in the scene's coordinates, which count from its `origin`. A ray that starts on a surface does not meet it. */
export function nearestHit(scene: Scene, start: Vector, direction: Vector): Hit | undefined {
  const reachM = scene.diameterM + Math.hypot(...start);
  for (let lookM = FIRST_LOOK_M; lookM < 2 * reachM + FIRST_LOOK_M; lookM *= 2) {
    const first = crossingsWithin(scene, start, plus(start, direction, lookM)).at(0);
    if (!first) continue;
    const { point, tile, surface, cosTheta } = first;
    const depthM = Math.min(reachM, (2 * (tile.depthM ?? DEEPEST_M)) / cosTheta);
    const behind = first.step > 0 ? crossingsWithin(scene, point, plus(point, direction, depthM)) : [];
    const [{ exit, slab }] = passagesOf([first, ...behind]).filter(({ entry }) => entry === first);
    const reflection = slabAt('reflection', tile, surface);
    return { distanceM: distance(start, point), point, exit: exit.point, cosTheta, reflection, transmission: slab };
  }
  return undefined;
}
