import type { Series } from '../../results/figure.js';
import { segment, type Box, type Mark, type Point } from './drawing.js';
import { grown, isInside, stretchesIn } from './geometry.js';
import type { Pen } from './pens.js';
import { symbolAt } from './symbols.js';

const CAP = 2;
/** Between the symbols on a line. */
const SYMBOL_SPACING = 32;
/** Lines end this far outside the plot. Some viewers fail on one that ends far off the page. */
const OVERSHOOT = 10;
/** An edge in the paper's colour keeps a mark in sight on a picture, whether that is dark or bright there. */
const HALO = 1;

/** A series' symbol at a point: open on a line or where it is in doubt, and smaller in a crowd. */
export function symbolOf({ shape = 'line', x }: Series, pen: Pen, at: Point, isDoubted = false): Mark[] {
  const { symbol = 'circle', colour, paper } = pen;
  if (shape === 'rings')
    return [paper, colour].map((stroke, i) => symbolAt(at, symbol, 3.2, { stroke, width: i ? 0.8 : 0.8 + HALO }));
  const radius = shape === 'stems' ? 1.1 : shape === 'line' ? 2.1 : x.length > 30 ? 1.6 : 2.4;
  const isOpen = shape === 'line' || isDoubted;
  return [symbolAt(at, symbol, radius, isOpen ? { fill: paper, stroke: colour, width: 0.7 } : { fill: colour })];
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
  isOverPicture: boolean;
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
  const { plot, footY, isOverPicture } = placing;
  const stretches = (line: Point[]): Point[][] => stretchesIn(grown(plot, OVERSHOOT), line);
  const inside = points.filter((point) => isInside(point, plot));
  const symbols = (places: Point[]): Mark[] => places.flatMap((at) => symbolOf(series, pen, at));
  switch (shape) {
    case 'bars':
      return [[errorBars(stretches(points), pen)], []];
    case 'points': {
      const halos = isOverPicture
        ? inside.map((at) => symbolAt(at, pen.symbol ?? 'circle', 2.4 + HALO, { fill: pen.paper }))
        : [];
      const dots = points.flatMap((at, i) =>
        isInside(at, plot) ? symbolOf(series, pen, at, series.doubted?.[i]) : [],
      );
      return [[], [...halos, ...dots]];
    }
    case 'rings':
      return [[], symbols(inside)];
    case 'stems': {
      const lines = points.flatMap((tip) => stretches([[tip[0], footY], tip]));
      return [[{ kind: 'lines', lines, stroke: pen.colour, width: 0.4 }], symbols(inside)];
    }
    case 'line': {
      // A line with more bends than there is room for would close up into a band.
      const width = Math.max(
        0.3,
        pen.width * (points.length > 2 * plot.width && !pen.dash && !points.some(([x]) => Number.isNaN(x)) ? 0.7 : 1),
      );
      const line = { kind: 'lines', lines: stretches(points), stroke: pen.colour, width, dash: pen.dash } as const;
      const halo: Mark[] = isOverPicture ? [{ ...line, stroke: pen.paper, width: width + HALO, dash: undefined }] : [];
      return [[...halo, line], pen.symbol ? symbols(spaced(inside, placing)) : []];
    }
  }
}
