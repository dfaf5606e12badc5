// Which slabs the surfaces along a ray stand for. A sheet is one, and so are two faces of a solid together.
import { PLAN_TOLERANCE_M } from '../../data/rooms/floor-plan.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import { dot } from '../../dsp/vector.js';
import type { SlabInteraction } from '../path-set.js';
import { PARALLEL } from '../prepare/solids.js';
import type { Surface } from '../prepare/surfaces.js';
import type { Tile } from '../prepare/tiles.js';
import type { Crossing } from './crossings.js';

/** A passage through one slab: where the ray enters and leaves, and which of the two stands for the slab. */
export interface Passage {
  entry: Crossing;
  exit: Crossing;
  at: Crossing;
  slab: SlabInteraction;
}

/** Drawn thicknesses are rounded to this, so that few different slabs are worked out. */
const STEP_M = 1e-4;

export function slabAt(
  kind: SlabInteraction['kind'],
  tile: Tile,
  surface: Surface,
  drawnM = tile.depthM,
): SlabInteraction {
  const { facet, front } = tile;
  const isAsSaid = drawnM === undefined || Math.abs(drawnM - facet.material.thicknessM) <= PLAN_TOLERANCE_M;
  return {
    kind,
    facet,
    surface,
    normal: front,
    thicknessM: isAsSaid ? undefined : STEP_M * Math.round(drawnM / STEP_M),
  };
}

/**
 * A ray that clips a solid's corner passes the whole of it, as one beside it would: the edges then smooth the step. Of
 * the two faces, that one counts through which the way across the solid is shorter.
 */
function passageBetween(entry: Crossing, exit: Crossing): Passage {
  const [a, b] = [entry, exit].map(({ tile, cosTheta }) => (tile.depthM ?? Infinity) / cosTheta);
  const isTie = a === b || Math.abs(a - b) < 1e-6 * Math.min(a, b);
  const at = (isTie ? entry.tile.index < exit.tile.index : a < b) ? entry : exit;
  const [near, far] = [entry.surface.plane, exit.surface.plane];
  const drawnM =
    Math.abs(dot(near.normal, far.normal)) > PARALLEL
      ? (Math.abs(heightAbove(near, exit.point)) + Math.abs(heightAbove(far, entry.point))) / 2
      : undefined;
  return { entry, exit, at, slab: slabAt('transmission', at.tile, at.surface, drawnM) };
}

/** The passages of some crossings, in order. A face without a partner, as an untidy drawing has, is a slab by itself. */
export function passagesOf(crossings: readonly Crossing[]): Passage[] {
  const passages: (Passage | undefined)[] = [];
  const open: number[] = [];
  for (const [i, crossing] of crossings.entries()) {
    const entered = crossing.step < 0 ? open.pop() : undefined;
    if (crossing.step > 0) open.push(i);
    if (entered === undefined) {
      passages[i] = {
        entry: crossing,
        exit: crossing,
        at: crossing,
        slab: slabAt('transmission', crossing.tile, crossing.surface),
      };
      continue;
    }
    const passage = passageBetween(crossings[entered], crossing);
    passages[entered] = undefined;
    passages[passage.at === crossing ? i : entered] = passage;
  }
  return passages.filter((passage) => passage !== undefined);
}
