import { isInBox } from '../dsp/geometry/box.js';
import { PLAN_TOLERANCE_M, SURFACES_OF_A_ROOM, type Facet } from '../data/rooms/floor-plan.js';
import { heightAbove } from '../dsp/geometry/plane.js';
import { nearestHit } from './hit.js';
import type { Scene } from './scene.js';
import { minus, plus, type Vector } from '../dsp/vector.js';

const BEARINGS = 16;

/** The facet within whose thickness a place lies. A level sheet, such as a floor, is its own face, so a place must be on that. */
export function facetAround(scene: Scene, place: Vector): Facet | undefined {
  const point = minus(place, scene.origin);
  for (const surface of scene.surfaceTree.along(point, point, scene.thickestM / 2 + PLAN_TOLERANCE_M)) {
    const tile = surface.tileAt(plus(point, surface.plane.normal, -heightAbove(surface.plane, point)));
    if (!tile) continue;
    const { facet, plane, isFace, depthM = 0 } = tile;
    const height = heightAbove(plane, point);
    const behindM = isFace ? depthM : Math.abs(plane.normal[2]) < 0.9 ? facet.material.thicknessM / 2 : 0;
    if (-height < Math.max(behindM, PLAN_TOLERANCE_M) && height < Math.max(isFace ? 0 : behindM, PLAN_TOLERANCE_M))
      return facet;
  }
  return undefined;
}

/** How many bearings are free of surfaces. */
function freeBearings(scene: Scene, place: Vector): number {
  const bearings = Array.from({ length: BEARINGS }, (_, i) => (2 * Math.PI * (i + 0.37)) / BEARINGS);
  return bearings.filter(
    (angle) => !nearestHit(scene, minus(place, scene.origin), [Math.cos(angle), Math.sin(angle), 0]),
  ).length;
}

/**
 * For each place, whether it is outside the plan's bounding box, or in the open while others are walled in: with a quarter
 * of its horizon free, as in the notch of an L-shaped building.
 */
export function areOutside(scene: Scene, places: readonly Vector[]): boolean[] {
  // A screen or a plate has no inside.
  const rooms = scene.surfaces.filter(({ tiles }) =>
    tiles.some(({ isFace, depthM }) => !isFace || depthM !== undefined),
  );
  if (rooms.length < SURFACES_OF_A_ROOM) return places.map(() => false);
  const isBeyond = places.map((place) => !isInBox(scene.bounds, place, PLAN_TOLERANCE_M));
  const isOpen = places.map((place, i) => isBeyond[i] || freeBearings(scene, place) >= BEARINGS / 4);
  return isOpen.includes(false) ? isOpen.map((open, i) => open && !facetAround(scene, places[i])) : isBeyond;
}
