import type { Series } from '../../results/figure.js';
import { PAPER, segment, type Box, type Mark, type Point } from './drawing.js';
import type { Pen } from './pens.js';
import { symbolAt } from './symbols.js';

const CAP = 2;
/** Between the symbols on a line. */
const SYMBOL_SPACING = 32;
/** Some viewers fail on a line that ends far off the page. */
const FARTHEST = 10_000;

export const isPlaced = ([x, y]: Point): boolean => !Number.isNaN(x + y);

export function isInside([x, y]: Point, { left, top, width, height }: Box): boolean {
  return Math.abs(x - left - width / 2) <= width / 2 + 0.01 && Math.abs(y - top - height / 2) <= height / 2 + 0.01;
}

/** The stretches between the points that have no value. */
function stretches(points: Point[]): Point[][] {
  const near = (length: number): number => Math.max(-FARTHEST, Math.min(FARTHEST, length));
  const lines: Point[][] = [[]];
  for (const point of points) {
    if (isPlaced(point)) lines[lines.length - 1].push([near(point[0]), near(point[1])]);
    else lines.push([]);
  }
  return lines.filter((line) => line.length > 1);
}

/** A series' symbol at a point: open on a line, and smaller in a crowd. */
export function symbolOf({ shape = 'line', x }: Series, { symbol = 'circle', colour }: Pen, at: Point): Mark[] {
  if (shape === 'line') return [symbolAt(at, symbol, 2.1, { fill: PAPER, stroke: colour, width: 0.7 })];
  if (shape !== 'rings')
    return [symbolAt(at, symbol, shape === 'stems' ? 1.1 : x.length > 30 ? 1.4 : 2.2, { fill: colour })];
  // The white edge keeps a ring in sight on a dark picture.
  return [PAPER, colour].map((stroke, i) => symbolAt(at, symbol, 3.2, { stroke, width: i ? 0.8 : 1.7 }));
}

export function errorBars(bars: Point[][], { colour, width }: Pen): Mark {
  const caps = bars.flatMap((ends) => {
    const [across, down] = ends[0][0] === ends[1][0] ? [CAP, 0] : [0, CAP];
    return ends.map(([x, y]) => segment([x - across, y - down], [x + across, y + down]));
  });
  return { kind: 'lines', lines: [...bars, ...caps], stroke: colour, width };
}

interface Placing {
  plot: Box;
  /** Where stems start. */
  footY: number;
  /** From 0 to 1. It keeps the symbols of lines that coincide from hiding each other. */
  stagger: number;
}

function spaced(points: Point[], { plot, stagger }: Placing): Point[] {
  let next = plot.left + (0.2 + 0.8 * stagger) * SYMBOL_SPACING;
  const chosen = points.filter(([x]) => {
    const isDue = x >= next;
    while (next <= x) next += SYMBOL_SPACING;
    return isDue;
  });
  return points.length < 12 || chosen.length === 0 ? points.slice(0, 12) : chosen;
}

/** A series' lines, which are cut at the frame, and its symbols, which go in front of all lines. */
export function seriesMarks(series: Series, points: Point[], pen: Pen, placing: Placing): [Mark[], Mark[]] {
  const { shape = 'line' } = series;
  const { plot, footY } = placing;
  const inside = points.filter((point) => isInside(point, plot));
  const symbols = (places: Point[]): Mark[] => places.flatMap((at) => symbolOf(series, pen, at));
  switch (shape) {
    case 'bars':
      return [[errorBars(stretches(points), pen)], []];
    case 'points':
    case 'rings':
      return [[], symbols(inside)];
    case 'stems': {
      const lines = points.flatMap((tip) => stretches([[tip[0], footY], tip]));
      return [[{ kind: 'lines', lines, stroke: pen.colour, width: 0.4 }], symbols(inside)];
    }
    case 'line': {
      // A line with more bends than there is room for would close up into a band.
      const width = Math.max(0.3, pen.width * (points.length > 2 * plot.width && !pen.dash ? 0.7 : 1));
      const line: Mark = { kind: 'lines', lines: stretches(points), stroke: pen.colour, width, dash: pen.dash };
      return [[line], pen.symbol ? symbols(spaced(inside, placing)) : []];
    }
  }
}
