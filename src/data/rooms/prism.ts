import { heightAbove, type Plane } from '../../dsp/geometry/plane.js';
import { clip, convexPieces, planeOf, sidesOf, withoutRepeats, type Polygon } from '../../dsp/geometry/polygon.js';
import { times } from '../../dsp/vector.js';
import { hasArea } from './shape-faults.js';

/** All that lies over or under a flat polygon: the sides of each of its convex pieces. */
export type Prism = readonly (readonly Plane[])[];

const ON_A_SIDE = 1e-7;

export function prismOver(rim: Polygon): Prism {
  const corners = withoutRepeats(rim);
  const pieces = hasArea(corners) ? convexPieces(corners).filter(hasArea) : [];
  return pieces.map((piece) => sidesOf(piece, planeOf(piece).normal));
}

/** Cuts a convex polygon, or a line of two corners, at the sides of a prism. What lies in a side is inside. */
export function partition(whole: Polygon, prism: Prism): { inside: Polygon[]; outside: Polygon[] } {
  const inside: Polygon[] = [];
  let outside = [whole];
  for (const sides of prism) {
    outside = outside.flatMap((part) => {
      const cutOff: Polygon[] = [];
      let rest = part;
      for (const side of sides) {
        const heights = rest.map((corner) => heightAbove(side, corner));
        if (heights.every((height) => height > -ON_A_SIDE)) continue;
        if (heights.every((height) => height < ON_A_SIDE)) return [part];
        cutOff.push(withoutRepeats(clip(rest, { normal: times(side.normal, -1), offset: -side.offset })));
        rest = withoutRepeats(clip(rest, side));
      }
      inside.push(rest);
      return cutOff;
    });
  }
  return { inside, outside };
}
