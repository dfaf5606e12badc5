import { FONT_SIZE, HALF_DIGIT, type Box, type Mark, type Point } from './drawing.js';
import { isInside, isPlaced } from './series-marks.js';
import type { Typeface } from './typeface.js';

const GAP = 4;
const LONGEST = 60;
/** The sides of a point on which its name may stand, the best first. */
const SIDES: Point[] = [
  [1, -1],
  [-1, 1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, -1],
  [0, -1.5],
  [0, 1.5],
];

function overlap(a: Box, b: Box): boolean {
  const apart = a.left >= b.left + b.width || b.left >= a.left + a.width;
  return !(apart || a.top >= b.top + b.height || b.top >= a.top + a.height);
}

function crosses(box: Box, line: Point[]): boolean {
  const spanOf = ([x, y]: Point, [toX, toY]: Point): Box => ({
    ...{ left: Math.min(x, toX), top: Math.min(y, toY) },
    ...{ width: Math.abs(toX - x), height: Math.abs(toY - y) },
  });
  return line.slice(1).some((to, i) => isPlaced(to) && isPlaced(line[i]) && overlap(box, spanOf(line[i], to)));
}

interface Drawn {
  plot: Box;
  points: Point[];
  lines: Point[][];
}

/** Each name beside its point, clear of the other names and points, and if it can be of the lines. Or else it is left out. */
export function pointNames(
  named: { name: string; at: Point }[],
  { plot, points, lines }: Drawn,
  face: Typeface,
): Mark[] {
  const taken = points.map(([x, y]): Box => ({ left: x - 2, top: y - 2, width: 4, height: 4 }));
  const isFree = (box: Box): boolean =>
    isInside([box.left, box.top], plot) &&
    isInside([box.left + box.width, box.top + box.height], plot) &&
    !taken.some((other) => overlap(box, other));
  return named.flatMap(({ name, at: [x, y] }): Mark[] => {
    const text = face.fitted(name, LONGEST);
    const [width, height] = [face.widthOf(text), FONT_SIZE];
    const free = SIDES.map(([across, down]) => ({
      left: x - width / 2 + across * (width / 2 + GAP),
      top: y - height / 2 + down * (height / 2 + 1),
      width,
      height,
    })).filter(isFree);
    const box = free.find((each) => !lines.some((line) => crosses(each, line))) ?? free.at(0);
    if (!box) return [];
    taken.push(box);
    return [{ kind: 'text', text, at: [box.left + width / 2, box.top + height / 2 + HALF_DIGIT], anchor: 'middle' }];
  });
}
