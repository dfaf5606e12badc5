// The axes round a plot: how much room they take, and their marks.
import { clamp } from '../../dsp/clamp.js';
import type { Axis, Figure, Range } from '../../results/figure.js';
import { EDGE, FONT_SIZE, HALF_DIGIT, LINE_HEIGHT, rectangle, segment } from './drawing.js';
import type { Box, Mark, Paint, Point, Sheet } from './drawing.js';
import type { Lettering } from './lettering.js';
import { shareOf, ticksOf, type Scale } from './scale.js';

const TICK = 2.5;
const GAP = 2.5;
/** Names side by side may take so many lines. Upright, a line may be so long, which holds forty of the widest letters. */
const [LINES_OF_A_NAME, LONGEST_UPRIGHT] = [4, 330];
/** The narrowest column in which a word may be broken. */
const NARROWEST_NAME = 45;
/** On a screen: the usual plot, and the tallest plan that leaves room for its heading on a laptop's. */
const [SCREEN_HEIGHT, TALLEST_ON_SCREEN] = [205, 360];
/** What the lettering beside a plot takes, as a rule, and that of a colour scale. */
const [USUAL_MARGINS, USUAL_SCALE] = [35, 45];

export const ruleOf = ({ colours, isScreen }: Sheet): Paint => ({
  stroke: isScreen ? colours.grey : colours.ink,
  width: 0.5,
});

export interface Frame {
  plot: Box;
  x: Scale;
  y: Scale;
  /** Where the lettering under the plot ends. */
  bottom: number;
  grid: Mark;
  axes: Mark[];
}

/** The room that the legend and a colour scale take, and the plot's own height. */
interface Room {
  top: number;
  right: number;
  height: number;
}

export function titleOf({ label, unit }: Axis): string {
  return unit ? `${label} (${unit})` : label;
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

interface Labels {
  ticks: { value: number; lines: string[] }[];
  isUpright: boolean;
}

/** Names are wrapped side by side, or else stand upright. Only if even that leaves no room are some passed over. */
function labelsAlong(x: Scale, length: number, lettering: Lettering): Labels {
  if (!x.names) {
    const ticks = ticksOf(x, length, (text) => lettering.widthOf(text) + 1.2 * FONT_SIZE);
    return { ticks: ticks.map(({ value, text }) => ({ value, lines: [text] })), isUpright: false };
  }
  const slot = length / x.names.length;
  const beside = x.names.map((name, value) => ({ value, lines: lettering.wrapped(name, slot - FONT_SIZE / 2) }));
  const mostLines = slot < NARROWEST_NAME ? 1 : LINES_OF_A_NAME;
  const isWhole = (name: string): boolean => slot >= NARROWEST_NAME || lettering.widthOf(name) <= slot - FONT_SIZE / 2;
  if (x.names.every(isWhole) && beside.every(({ lines }) => lines.length <= mostLines))
    return { ticks: beside, isUpright: false };
  const lineCount = clamp(Math.floor((slot - GAP) / LINE_HEIGHT), 1, LINES_OF_A_NAME);
  // A line seldom ends just where a word does.
  const longest = clamp((1.25 * lettering.widest(x.names)) / lineCount, NARROWEST_NAME, LONGEST_UPRIGHT);
  const linesOf = (name: string): string[] => {
    const even = lettering.wrapped(name, longest);
    return even.length <= lineCount ? even : lettering.wrapped(name, LONGEST_UPRIGHT, lineCount);
  };
  const ticks = ticksOf(x, length, () => LINE_HEIGHT).map(({ value, text }) => ({ value, lines: linesOf(text) }));
  return { ticks, isUpright: true };
}

export function plotHeightOf(
  { isToScale, picture }: Figure,
  [x, y]: [Scale, Scale],
  { width, isScreen }: Sheet,
): number {
  const usual = isScreen ? Math.min(0.7 * width, SCREEN_HEIGHT) : Math.min(0.58 * width, 70 + 0.3 * width);
  const natural = ((width - USUAL_MARGINS - (picture && !picture.names ? USUAL_SCALE : 0)) * spanOf(y)) / spanOf(x);
  return isToScale
    ? clamp(natural, (isScreen ? 0.7 : 0.45) * usual, isScreen ? TALLEST_ON_SCREEN : 1.6 * usual)
    : usual;
}

export function frameOf(scales: [Scale, Scale], isToScale: boolean, sheet: Sheet, room: Room): Frame {
  const { width, lettering } = sheet;
  const { top, height } = room;
  const yTitle = lettering.wrapped(titleOf(scales[1]), height + FONT_SIZE);

  // The margins follow from the labels, and the labels from the plot's size. Margins only grow, so this ends.
  let [left, right] = [0, Math.max(EDGE, room.right)];
  for (;;) {
    const plot = { left, top, width: Math.max(LINE_HEIGHT, width - left - right), height };
    const [x, y] = isToScale ? toScale(...scales, plot) : scales;
    const up = ticksOf(y, height, () => (sheet.isScreen ? 2.2 : 1.8) * FONT_SIZE);
    const along = labelsAlong(x, plot.width, lettering);
    const overhangs = along.ticks.map(({ value, lines }) => {
      const across = along.isUpright ? lines.length * LINE_HEIGHT : lettering.widest(lines);
      return across / 2 - plot.width * (1 - shareOf(value, x));
    });
    const widestUp = lettering.widest(up.map(({ text }) => text));
    const needed = [EDGE + yTitle.length * LINE_HEIGHT + widestUp + 2 * GAP + TICK, EDGE + Math.max(...overhangs)];
    if (needed[0] > left || needed[1] > right) {
      [left, right] = [Math.max(left, Math.ceil(needed[0])), Math.max(right, Math.ceil(needed[1]))];
      continue;
    }

    const foot = top + height;
    const columns = along.ticks.map(({ value }) => left + plot.width * shareOf(value, x));
    const rows = up.map(({ value }) => foot - height * shareOf(value, y));
    const labelsTop = foot + TICK + GAP;
    const depths = along.ticks.map(({ lines }) =>
      along.isUpright ? lettering.widest(lines) + GAP : lines.length * LINE_HEIGHT,
    );
    const titleTop = labelsTop + Math.max(LINE_HEIGHT, ...depths);
    const middle = left + plot.width / 2;
    const xTitle = lettering.wrapped(titleOf(x), 2 * (width - EDGE - middle));
    const ticks = [
      ...columns.map((at) => segment([at, foot], [at, foot + TICK])),
      ...rows.map((at) => segment([left - TICK, at], [left, at])),
    ];
    const lines = [
      ...(x.names ? [] : columns.map((at) => segment([at, top], [at, foot]))),
      ...rows.map((at) => segment([left, at], [left + plot.width, at])),
    ];
    const axes: Mark[] = [
      rectangle(plot, ruleOf(sheet)),
      { kind: 'lines', lines: ticks, ...ruleOf(sheet) },
      ...along.ticks.flatMap(({ lines }, i) =>
        lines.map((text, n): Mark => {
          const aside = HALF_DIGIT + (n - (lines.length - 1) / 2) * LINE_HEIGHT;
          return along.isUpright
            ? { kind: 'text', text, at: [columns[i] + aside, labelsTop], anchor: 'end', isUpright: true }
            : {
                kind: 'text',
                text,
                at: [columns[i], labelsTop + 2.3 * HALF_DIGIT + n * LINE_HEIGHT],
                anchor: 'middle',
              };
        }),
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
    return {
      plot,
      x,
      y,
      bottom,
      grid: { kind: 'lines', lines, stroke: sheet.colours.rule, width: sheet.isScreen ? 0.6 : 0.3 },
      axes,
    };
  }
}
