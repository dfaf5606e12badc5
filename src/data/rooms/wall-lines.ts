// Which lines of a drawing are walls. A 3-D export draws the rims of its faces as lines too.
import { group as groupBy } from 'd3-array';
import { BoxTree } from '../../dsp/geometry/box-tree.js';
import { heightAbove, isAboveAll } from '../../dsp/geometry/plane.js';
import { planeOf, type Polygon } from '../../dsp/geometry/polygon.js';
import { between, distance, type Vector } from '../../dsp/vector.js';
import { faultAt, type Outline } from './drawing.js';
import { boundsOf, PLAN_TOLERANCE_M } from './floor-plan.js';
import { partition, prismOver, type Prism } from './prism.js';

/** One straight stretch of an outline, in metres. */
export interface Stretch {
  corners: readonly [Vector, Vector];
  outline: Outline;
  /** The drawing gives it a thickness, or room.yaml gives its layer heights: it is meant for a wall. */
  isMeant: boolean;
  /** The height from which it would be raised. */
  floorM?: number;
}

/** What becomes of a stretch that is not plainly a wall: it is passed over, or raised in spite of a doubt. */
export type Verdict = { passedOver: string; isHarmless: boolean } | { doubt: string };

/** A line within a step's height of the floor belongs to the plan. */
const STEP_M = 0.3;
/** A layer with this share of rims among its lines was exported with the faces. */
const SHARE_OF_RIMS = 0.25;
const SHARES_TRIED = [0.02, 0.26, 0.5, 0.74, 0.98];
/** Faces and masks that are tried, in all: a second's work. An ordinary model needs some ten for each line. */
const MOST_TRIED = 5_000_000;
const RIM = { passedOver: 'line on a face', isHarmless: true };

const isLevel = (corners: Polygon): boolean =>
  corners.every(([, , z]) => Math.abs(z - corners[0][2]) <= PLAN_TOLERANCE_M);
const inPlan = (corners: Polygon): Polygon => corners.map(([x, y]) => [x, y, 0]);

type Counted = <Item>(tried: Item[], stretch: Stretch) => Item[];

/** Tells whether a stretch lies on faces all the way, and whether on the floor alone. */
function faceFinder(
  faces: readonly Polygon[],
  counted: Counted,
): (stretch: Stretch, floorM: number) => 'floor' | 'face' | undefined {
  const tree = new BoxTree(
    [...new Map(faces.map((corners) => [String(corners), corners])).values()].map((corners) => ({
      corners,
      plane: planeOf(corners),
      prism: prismOver(corners),
    })),
    ({ corners }) => corners,
  );
  return (stretch, floorM) => {
    const [from, to] = stretch.corners;
    let isOnFloorAlone = false;
    for (const point of SHARES_TRIED.map((share) => between(from, to, share))) {
      const under = counted(tree.along(point, point, PLAN_TOLERANCE_M), stretch)
        .filter(({ plane }) => Math.abs(heightAbove(plane, point)) <= PLAN_TOLERANCE_M)
        .filter(({ prism }) => prism.some((sides) => isAboveAll(sides, point, PLAN_TOLERANCE_M)));
      if (under.length === 0) return undefined;
      isOnFloorAlone ||= point[2] < floorM + STEP_M && under.every(({ corners }) => isLevel(corners));
    }
    return isOnFloorAlone ? 'floor' : 'face';
  };
}

/** Tells whether a mask that was drawn after a stretch hides some of it. */
function maskFinder(masks: readonly Mask[], counted: Counted): (stretch: Stretch, index: number) => boolean {
  const tree = new BoxTree<Mask & { prism: Prism }>(
    masks.map((mask) => ({ ...mask, prism: prismOver(inPlan(mask.corners)) })),
    ({ corners }) => inPlan(corners),
  );
  return (stretch, index) => {
    const [from, to] = inPlan(stretch.corners);
    return counted(tree.along(from, to, 0), stretch)
      .filter(({ stretchesBefore }) => index < stretchesBefore)
      .some(({ prism }) => partition([from, to], prism).inside.some(([a, b = a]) => distance(a, b) > PLAN_TOLERANCE_M));
  };
}

export interface Mask {
  corners: Polygon;
  stretchesBefore: number;
}

/** A verdict for each stretch, or undefined for a plain wall. `faces` are those of the drawing that are traced. */
export function judgeLines(
  stretches: readonly Stretch[],
  faces: readonly Polygon[],
  masks: readonly Mask[],
  file: string,
): (Verdict | undefined)[] {
  if (stretches.length === 0) return [];
  const lowestM = boundsOf([...stretches, ...faces.map((corners) => ({ corners }))]).low[2];
  const floorOf = ({ floorM = lowestM }: Stretch): number => floorM;
  let tried = 0;
  const counted: Counted = (items, { outline }) => {
    if ((tried += items.length) <= MOST_TRIED) return items;
    throw faultAt(
      file,
      outline.line,
      'too many lines and faces lie over each other here. Export the faces alone, or the lines.',
    );
  };
  const [faceUnder, isMasked] = [faceFinder(faces, counted), maskFinder(masks, counted)];
  const under = new Map(stretches.map((stretch) => [stretch, faceUnder(stretch, floorOf(stretch))]));
  const layersOfRims = new Set(
    [...groupBy(stretches, ({ outline }) => outline.layers[0])]
      .filter(([, own]) => own.filter((stretch) => under.get(stretch) === 'face').length >= SHARE_OF_RIMS * own.length)
      .map(([layer]) => layer),
  );
  const isVertical = ({ corners }: Stretch): boolean =>
    !isLevel(corners) && distance(...(inPlan(corners) as [Vector, Vector])) <= PLAN_TOLERANCE_M;
  const isModel = faces.some((corners) => !isLevel(corners)) || stretches.some(isVertical);
  const planLevelM = boundsOf(stretches.filter(({ corners, isMeant }) => !isMeant && isLevel(corners))).low[2];

  return stretches.map((stretch, index) => {
    const { corners, outline, isMeant } = stretch;
    const face = under.get(stretch);
    if (!isLevel(corners)) return face ? RIM : { passedOver: 'line that is not level', isHarmless: false };
    if (!isMeant) {
      if (face === 'face' || (face === 'floor' && layersOfRims.has(outline.layers[0]))) return RIM;
      if (isModel && corners[0][2] > Math.max(floorOf(stretch), lowestM) + STEP_M) {
        return { passedOver: 'line above the floor of a 3-D model', isHarmless: false };
      }
      if (corners[0][2] > planLevelM + STEP_M) return { doubt: 'line above the level of the others' };
      if (outline.isDashed) return { doubt: 'dashed line' };
    }
    return isMasked(stretch, index) ? { doubt: 'line under a WIPEOUT' } : undefined;
  });
}
