// Signs that a model lies on its side. Modelling programs have z up or y up, and most formats do not say which.
import { areaOf, planeOf } from '../../dsp/geometry/polygon.js';
import { minus } from '../../dsp/vector.js';
import { boundsOf, type Facet } from './floor-plan.js';

const LEVEL_NAME = /(^|[^a-z])(floor|ceiling|ground|suelo|techo|boden|decke|plafond)s?($|[^a-z])/i;
/** No room is lower or narrower. */
const SMALLEST_ROOM_M = 2;
/** A model stands on zero to within the thickness of its floor. */
const SLAB_M = 0.5;

type Face = Pick<Facet, 'corners' | 'layer'>;

/** The share of the faces' area that lies across an axis. */
function shareAcross(faces: readonly Face[], axis: number): number {
  const areaIn = (some: readonly Face[]): number => some.reduce((sum, { corners }) => sum + areaOf(corners), 0);
  return areaIn(faces.filter(({ corners }) => Math.abs(planeOf(corners).normal[axis]) > 0.9)) / areaIn(faces);
}

/** Whether faces in metres, with z up, would make a likelier room with y up. The surest sign that they give decides. */
export function liesOnItsSide(faces: readonly Face[]): boolean {
  const { low, high } = boundsOf(faces);
  const [widthM, depthM, heightM] = minus(high, low);
  if (!(Math.min(widthM, depthM, heightM) >= SMALLEST_ROOM_M)) return false;

  // Floors and ceilings are level. "Ground floor" may name walls too, so nearly all of their area must agree.
  const levels = faces.filter(({ layer }) => LEVEL_NAME.test(layer ?? ''));
  if (shareAcross(levels, 1) > 0.8) return true;
  if (shareAcross(levels, 2) > 0.8) return false;

  // A model stands on zero. Turned, its y is the drawing's up axis or the negative of that.
  const standsOnY = Math.abs(low[1]) <= SLAB_M || Math.abs(high[1]) <= SLAB_M;
  const standsOnZ = Math.abs(low[2]) <= SLAB_M;
  if (standsOnY && low[2] < -SLAB_M * 2 && depthM < 2 * heightM) return true;
  if (standsOnZ && !standsOnY) return false;
  // Rooms are wider than they are high.
  return heightM > depthM;
}
