import { isInBox } from '../dsp/geometry/box.js';
import { PLAN_TOLERANCE_M, SURFACES_OF_A_ROOM, type Facet } from '../data/rooms/floor-plan.js';
import { crossingShare, heightAbove } from '../dsp/geometry/plane.js';
import type { Scene } from './scene.js';
import { between, minus, plus, type Vector } from '../dsp/vector.js';

const BEARINGS = 16;

/** The facet within whose thickness a place lies. A floor or a desk is given by its face, so a place must be on that. */
export function facetAround(scene: Scene, place: Vector): Facet | undefined {
  const point = minus(place, scene.origin);
  for (const surface of scene.surfaceTree.along(point, point, scene.thickestM / 2 + PLAN_TOLERANCE_M)) {
    const { normal } = surface.plane;
    const height = heightAbove(surface.plane, point);
    const facet = surface.tileAt(plus(point, normal, -height))?.facet;
    const reachM = facet && Math.abs(normal[2]) < 0.9 ? facet.material.thicknessM / 2 : 0;
    if (facet && Math.abs(height) < Math.max(reachM, PLAN_TOLERANCE_M)) return facet;
  }
  return undefined;
}

/** Whether a quarter of the horizon or more is free of surfaces, as in the notch of an L-shaped building. */
function isInTheOpen(scene: Scene, place: Vector): boolean {
  const start = minus(place, scene.origin);
  let free = 0;
  for (let i = 0; i < BEARINGS; i++) {
    const bearing = (2 * Math.PI * (i + 0.37)) / BEARINGS;
    const end = plus(start, [Math.cos(bearing), Math.sin(bearing), 0], scene.diameterM);
    const isBlocked = scene.surfaceTree.along(start, end, PLAN_TOLERANCE_M).some((surface) => {
      const share = crossingShare(surface.plane, start, end);
      return !Number.isNaN(share) && surface.tileAt(between(start, end, share)) !== undefined;
    });
    if (!isBlocked) free++;
  }
  return free >= BEARINGS / 4;
}

/** For each place, whether it is outside the plan's bounding box, or in the open while others are walled in. */
export function areOutside(scene: Scene, places: readonly Vector[]): boolean[] {
  if (scene.surfaces.length < SURFACES_OF_A_ROOM) return places.map(() => false);
  const isBeyond = places.map((place) => !isInBox(scene.bounds, place, PLAN_TOLERANCE_M));
  const isOpen = places.map((place, i) => isBeyond[i] || isInTheOpen(scene, place));
  return isOpen.includes(false) ? isOpen.map((open, i) => open && !facetAround(scene, places[i])) : isBeyond;
}
