// The axes round a plot: how much room they take, and their marks.
import type { Axis, Range } from '../../results/figure.js';
import { FONT_SIZE, HALF_DIGIT, INK, LINE_HEIGHT, rectangle, segment } from './drawing.js';
import type { Box, Mark, Point } from './drawing.js';
import { shareOf, ticksOf, type Scale, type Tick } from './scale.js';
import type { Typeface } from './typeface.js';

export const EDGE = 2;
const TICK = 2.5;
const GAP = 2.5;
const LONGEST_NAME = 70;
const GRID = { stroke: '#dddddd', width: 0.3 };
export const RULE = { stroke: INK, width: 0.5 };

export interface Frame {
  plot: Box;
  x: Scale;
  y: Scale;
  /** Where the lettering under the plot ends. */
  bottom: number;
  grid: Mark;
  axes: Mark[];
}

interface Sheet {
  width: number;
  /** The room that the legend and a colour scale take. */
  top: number;
  right: number;
  typeface: Typeface;
}

export function titleOf({ label, unit }: Axis): string {
  return unit === undefined ? label : `${label} (${unit})`;
}

export function pointIn({ plot, x, y }: Pick<Frame, 'plot' | 'x' | 'y'>, along: number, up: number): Point {
  return [plot.left + plot.width * shareOf(along, x), plot.top + plot.height * (1 - shareOf(up, y))];
}

const spanOf = ({ range }: Scale): number => range[1] - range[0];

/** Widens one of the ranges, so that a unit is as long on both axes. */
function toScale(x: Scale, y: Scale, { width, height }: Box): [Scale, Scale] {
  const unitsPerPoint = Math.max(spanOf(x) / width, spanOf(y) / height);
  const widened = (scale: Scale, length: number): Scale => {
    const margin = (unitsPerPoint * length - spanOf(scale)) / 2;
    return { ...scale, range: [scale.range[0] - margin, scale.range[1] + margin] satisfies Range };
  };
  return [widened(x, width), widened(y, height)];
}

/** Names stand upright where they do not fit side by side. */
function ticksAlong(x: Scale, length: number, typeface: Typeface): { ticks: Tick[]; isUpright: boolean } {
  const ticks = ticksOf(x, length, (text) => typeface.widthOf(text) + (x.names ? 0.5 : 1.2) * FONT_SIZE);
  const isWide = (name: string): boolean => typeface.widthOf(name) > length / ticks.length + 2 * FONT_SIZE;
  if (!x.names || (ticks.length === x.names.length && !x.names.some(isWide))) return { ticks, isUpright: false };
  const names = x.names.map((name) => typeface.fitted(name, LONGEST_NAME));
  return { ticks: ticksOf({ ...x, names }, length, () => LINE_HEIGHT), isUpright: true };
}

export function frameOf(scales: [Scale, Scale], isToScale: boolean, sheet: Sheet): Frame {
  const { width, top, typeface } = sheet;
  const widest = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ text }) => typeface.widthOf(text)));
  const usual = Math.min(0.58 * width, 70 + 0.3 * width);
  const natural = ((width - 45) * spanOf(scales[1])) / spanOf(scales[0]);
  const height = isToScale ? Math.max(0.4 * usual, Math.min(1.6 * usual, natural)) : usual;
  const yTitle = typeface.wrapped(titleOf(scales[1]), height + 2 * Math.min(top - EDGE, LINE_HEIGHT));

  // The margins follow from the labels, and the labels from the plot's size. Margins only grow, so this ends.
  let [left, right] = [0, Math.max(EDGE, sheet.right)];
  for (;;) {
    const plot = { left, top, width: Math.max(LINE_HEIGHT, width - left - right), height };
    const [x, y] = isToScale ? toScale(...scales, plot) : scales;
    const up = ticksOf(y, height, () => 1.8 * FONT_SIZE);
    const along = ticksAlong(x, plot.width, typeface);
    const overhangs = along.ticks.map(
      ({ value, text }) => (along.isUpright ? 0 : typeface.widthOf(text) / 2) - plot.width * (1 - shareOf(value, x)),
    );
    const needed = [EDGE + yTitle.length * LINE_HEIGHT + widest(up) + 2 * GAP + TICK, EDGE + Math.max(...overhangs)];
    if (needed[0] > left || needed[1] > right) {
      [left, right] = [Math.max(left, Math.ceil(needed[0])), Math.max(right, Math.ceil(needed[1]))];
      continue;
    }

    const foot = top + height;
    const columns = along.ticks.map(({ value }) => left + plot.width * shareOf(value, x));
    const rows = up.map(({ value }) => foot - height * shareOf(value, y));
    const labelsTop = foot + TICK + GAP;
    const titleTop = labelsTop + (along.isUpright ? widest(along.ticks) + GAP : LINE_HEIGHT);
    const middle = left + plot.width / 2;
    const xTitle = typeface.wrapped(titleOf(x), 2 * (width - EDGE - middle));
    const ticks = [
      ...columns.map((at) => segment([at, foot], [at, foot + TICK])),
      ...rows.map((at) => segment([left - TICK, at], [left, at])),
    ];
    const lines = [
      ...(x.names ? [] : columns.map((at) => segment([at, top], [at, foot]))),
      ...rows.map((at) => segment([left, at], [left + plot.width, at])),
    ];
    const axes: Mark[] = [
      rectangle(plot, RULE),
      { kind: 'lines', lines: ticks, ...RULE },
      ...along.ticks.map(({ text }, i): Mark =>
        along.isUpright
          ? { kind: 'text', text, at: [columns[i] + HALF_DIGIT, labelsTop], anchor: 'end', isUpright: true }
          : { kind: 'text', text, at: [columns[i], labelsTop + 2 * HALF_DIGIT], anchor: 'middle' },
      ),
      ...up.map(({ text }, i): Mark => {
        return { kind: 'text', text, at: [left - TICK - GAP, rows[i] + HALF_DIGIT], anchor: 'end' };
      }),
      ...xTitle.map((text, i): Mark => {
        return { kind: 'text', text, at: [middle, titleTop + FONT_SIZE + i * LINE_HEIGHT], anchor: 'middle' };
      }),
      ...yTitle.map((text, i): Mark => {
        const at: Point = [EDGE + 0.9 * FONT_SIZE + i * LINE_HEIGHT, top + height / 2];
        return { kind: 'text', text, at, anchor: 'middle', isUpright: true };
      }),
    ];
    const bottom = titleTop + xTitle.length * LINE_HEIGHT;
    return { plot, x, y, bottom, grid: { kind: 'lines', lines, ...GRID }, axes };
  }
}
