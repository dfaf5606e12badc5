// The names of points. Each stands on a patch of paper, so that no line runs through it, where that patch hides least.
import { clamp } from '../../dsp/clamp.js';
import { sum } from '../../dsp/statistics.js';
import { HALF_DIGIT, LINE_HEIGHT, rectangle, segment, type Box, type Mark, type Point, type Sheet } from './drawing.js';
import { around, clipped, grown, isInside, overlap, stretchesIn } from './geometry.js';

/** From a point to its name. From the second on, a thin line joins the two. */
const DISTANCES = [4, 11, 20, 32, 48];
/** The sides of a point on which its name may stand, the best first. */
const SIDES: Point[] = [
  [1, -1],
  [1, 0],
  [-1, -1],
  [-1, 0],
  [0, -1],
  [1, 1],
  [-1, 1],
  [0, 1],
];
const [WIDEST, PADDING, SYMBOL_RADIUS] = [120, 1.2, 3];
/** The side of the cells in which lines are counted, and how many points further a name moves to spare one. */
const [CELL, POINTS_A_CELL] = [2, 1.5];
/** Names that would cover more of the plot, or of its lines, give way to numbers and a key, unless that key would be a long list. */
const [MOST_COVERED, MOST_HIDDEN_CELLS, MOST_IN_KEY] = [0.12, 60, 16];
const [SHORT_NAME, MOST_TRIED] = [8, 300];

export interface NamedPoint {
  name: string;
  at: Point;
  /** It is named only if it stands alone, with room right beside it. */
  isOptional?: boolean;
}

interface Drawn {
  plot: Box;
  points: Point[];
  lines: Point[][];
}

interface Placed {
  box: Box;
  lines: string[];
  leader?: Point[];
  /** How many cells of lines it hides. */
  hidden?: number;
}

/** Tells how many cells of a box have a line in them. */
function lineCounter({ plot, lines }: Drawn): (box: Box) => number {
  const columns = Math.ceil(plot.width / CELL) + 1;
  const cells = new Uint8Array(columns * (Math.ceil(plot.height / CELL) + 1));
  const [columnOf, rowOf] = [plot.left, plot.top].map((start) => (at: number) => Math.floor((at - start) / CELL));
  for (const line of lines.flatMap((each) => stretchesIn(plot, each))) {
    for (let i = 1; i < line.length; i++) {
      const [[x, y], [toX, toY]] = [line[i - 1], line[i]];
      const steps = Math.ceil(Math.hypot(toX - x, toY - y) / CELL) || 1;
      for (let n = 0; n <= steps; n++)
        cells[rowOf(y + ((toY - y) * n) / steps) * columns + columnOf(x + ((toX - x) * n) / steps)] = 1;
    }
  }
  return ({ left, top, width, height }) => {
    let count = 0;
    for (let row = rowOf(top); row <= rowOf(top + height); row++)
      for (let column = columnOf(left); column <= columnOf(left + width); column++)
        count += cells[row * columns + column];
    return count;
  };
}

function placesBeside(
  [x, y]: Point,
  lines: string[],
  width: number,
  distances: number[],
): (Placed & { cost: number })[] {
  const height = lines.length * LINE_HEIGHT;
  return distances.flatMap((distance) =>
    SIDES.map(([across, down], rank) => {
      const step = distance / Math.hypot(across, down);
      const left = x - width / 2 + across * (width / 2 + step);
      const top = y - height / 2 + down * (height / 2 + step);
      const end: Point = [clamp(x, left, left + width), clamp(y, top, top + height)];
      const leader = distance > DISTANCES[0] ? segment([x, y], end) : undefined;
      return { box: { left, top, width, height }, lines, leader, cost: distance + rank / 4 };
    }),
  );
}

/** A place for each name in turn, clear of the points and of the names before it; or none. */
function placeAll(
  named: NamedPoint[],
  drawn: Drawn,
  linesIn: (box: Box) => number,
  { lettering }: Sheet,
): (Placed | undefined)[] {
  const inner = grown(drawn.plot, -1);
  const symbols = drawn.points.map((at) => around(at, SYMBOL_RADIUS - 0.3));
  const placed: Placed[] = [];
  const crosses = (leader: Point[] | undefined, box: Box): boolean =>
    !!leader && !!clipped(leader[0], leader[1], grown(box, 0.5));
  const isFree = ({ box, leader }: Placed): boolean =>
    isInside([box.left, box.top], inner) &&
    isInside([box.left + box.width, box.top + box.height], inner) &&
    !placed.some(
      (other) => overlap(grown(box, 1), other.box) || crosses(leader, other.box) || crosses(other.leader, box),
    ) &&
    !symbols.some((symbol) => overlap(box, symbol));
  const isCrowded = (at: Point): boolean =>
    drawn.points.some((other) => isInside(other, around(at, 2 * SYMBOL_RADIUS)) && !isInside(other, around(at, 0)));
  const isAmbiguous = (box: Box, own: Point): boolean =>
    drawn.points.some(
      (other) => isInside(other, grown(box, DISTANCES[0] + 1)) && !isInside(other, around(own, SYMBOL_RADIUS)),
    );
  return named.map(({ name, at, isOptional }) => {
    if (isOptional && isCrowded(at)) return undefined;
    const lines = lettering.wrapped(name, Math.min(WIDEST, 0.45 * inner.width));
    const best = placesBeside(
      at,
      lines,
      lettering.widest(lines) + 2 * PADDING,
      DISTANCES.slice(0, isOptional ? 1 : undefined),
    )
      .filter(isFree)
      .filter(({ box, leader }) => leader ?? !isAmbiguous(box, at))
      .map((place) => ({ ...place, hidden: linesIn(place.box) }))
      .sort((a, b) => a.cost - b.cost + POINTS_A_CELL * (a.hidden - b.hidden))
      .at(0);
    if (best) placed.push(best);
    return best;
  });
}

function marksOf(placed: Placed[], { colours }: Sheet): { leaders: Mark[]; names: Mark[] } {
  const leaders = placed.flatMap(({ leader }) => (leader ? [leader] : []));
  const names = placed.flatMap(({ box, lines }) => [
    rectangle(box, { fill: colours.paper }),
    ...lines.map((text, i): Mark => {
      const at: Point = [box.left + box.width / 2, box.top + (i + 0.5) * LINE_HEIGHT + HALF_DIGIT];
      return { kind: 'text', text, at, anchor: 'middle' };
    }),
  ]);
  return {
    leaders: leaders.length > 0 ? [{ kind: 'lines', lines: leaders, stroke: colours.muted, width: 0.4 }] : [],
    names,
  };
}

/** The names of the points in the plot, and the key to those that stand there as numbers. In a crowd, some are left out. */
export function pointNames(
  all: NamedPoint[],
  drawn: Drawn,
  sheet: Sheet,
): { leaders: Mark[]; names: Mark[]; key: string[] } {
  const [wanted, optional] = [false, true].map((kind) =>
    all.filter(({ name, at, isOptional = false }) => isOptional === kind && name.trim() && isInside(at, drawn.plot)),
  );
  const tried = optional.length > MOST_TRIED ? [] : optional;
  if (wanted.length + tried.length === 0) return { leaders: [], names: [], key: [] };
  const linesIn = lineCounter(drawn);
  const place = (named: NamedPoint[]): ReturnType<typeof placeAll> =>
    placeAll([...named.slice(0, MOST_TRIED), ...tried], drawn, linesIn, sheet);

  let placed = place(wanted);
  const areas = placed.slice(0, wanted.length).map((each) => (each ? each.box.width * each.box.height : Infinity));
  const hidden = sum(placed.slice(0, wanted.length).map((each) => each?.hidden ?? 0));
  const needsKey =
    (sum(areas) > MOST_COVERED * drawn.plot.width * drawn.plot.height || hidden > MOST_HIDDEN_CELLS) &&
    wanted.length <= MOST_IN_KEY &&
    wanted.some(({ name }) => name.length > SHORT_NAME);
  if (needsKey) placed = place(wanted.map((each, i) => ({ ...each, name: String(i + 1) })));
  const key = needsKey ? wanted.map(({ name }, i) => `${i + 1}: ${name}`) : [];
  return {
    ...marksOf(
      placed.filter((each) => each !== undefined),
      sheet,
    ),
    key,
  };
}
