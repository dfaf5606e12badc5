// A heat map and its colour scale. Viridis grows brighter all the way, so both read in grey too.
import { PICTURE_STEPS, type Picture } from '../../results/figure.js';
import { hexOf, kindColour, viridis } from '../display/palette.js';
import {
  EDGE,
  FONT_SIZE,
  HALF_DIGIT,
  LINE_HEIGHT,
  rectangle,
  segment,
  type Box,
  type Mark,
  type Pixels,
  type Sheet,
} from './drawing.js';
import { pointIn, ruleOf, titleOf, type Frame } from './frame.js';
import { shareOf, ticksOf } from './scale.js';

const [GAP, BAR, TICK] = [5, 6, 2];
const SHADES = Array.from({ length: PICTURE_STEPS }, (_, step) => viridis(step / (PICTURE_STEPS - 1)));

function pixelsOf(levels: Uint8Array, columns: number, colours: number[][]): Pixels {
  const rows = levels.length / columns;
  const rgba = new Uint8ClampedArray(4 * levels.length).fill(255);
  levels.forEach((level, i) => {
    const at = 4 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns));
    if (level > 0) rgba.set(colours[level - 1], at);
    else rgba[at + 3] = 0;
  });
  return { columns, rows, rgba };
}

const SCALE = pixelsOf(
  Uint8Array.from(SHADES, (_, step) => step + 1),
  1,
  SHADES,
);
/** A page lays a figure out again at every step of a zoom. */
const painted = new WeakMap<Picture, Pixels>();

export function pictureMark(picture: Picture, frame: Frame, isCrisp: boolean): Mark {
  const { levels, columns, x, y, names } = picture;
  const pixels = painted.get(picture) ?? pixelsOf(levels, columns, names?.map((_, n) => kindColour(n)) ?? SHADES);
  painted.set(picture, pixels);
  const [[left, top], [right, bottom]] = [pointIn(frame, x[0], y[1]), pointIn(frame, x[1], y[0])];
  return { kind: 'image', box: { left, top, width: right - left, height: bottom - top }, pixels, isCrisp };
}

/** The colour of each name that a picture of names shows. */
export function pictureKey({ names = [], levels }: Picture): { name: string; fill: string }[] {
  const shown = new Set(names.length > 0 ? levels : []);
  return names.flatMap((name, n) => (shown.has(n + 1) ? { name, fill: hexOf(kindColour(n)) } : []));
}

/** The room that the colour scale takes at the right of a plot of some height, and its marks once the plot has its place. */
export function colourScale(
  picture: Picture,
  plotHeight: number,
  sheet: Sheet,
): { width: number; beside(plot: Box): Mark[] } {
  const { lettering } = sheet;
  const ticks = ticksOf(picture, plotHeight, () => 2.2 * FONT_SIZE);
  const labelsLeft = GAP + BAR + 2 * TICK;
  const titleLeft = labelsLeft + lettering.widest(ticks.map(({ text }) => text)) + TICK;
  const title = lettering.wrapped(titleOf(picture), plotHeight + FONT_SIZE);
  function beside({ left, top, width, height }: Box): Mark[] {
    const right = left + width;
    const bar = { left: right + GAP, top, width: BAR, height };
    const rows = ticks.map(({ value }) => top + height * (1 - shareOf(value, picture)));
    const lines = rows.map((y) => segment([bar.left + BAR, y], [bar.left + BAR + TICK, y]));
    return [
      { kind: 'image', box: bar, pixels: SCALE },
      rectangle(bar, ruleOf(sheet)),
      { kind: 'lines', lines, ...ruleOf(sheet) },
      ...ticks.map(({ text }, i): Mark => {
        return { kind: 'text', text, at: [right + labelsLeft, rows[i] + HALF_DIGIT], anchor: 'start' };
      }),
      ...title.map((text, i): Mark => {
        const x = right + titleLeft + FONT_SIZE + i * LINE_HEIGHT;
        return { kind: 'text', text, at: [x, top + height / 2], anchor: 'middle', isUpright: true };
      }),
    ];
  }
  return { width: titleLeft + title.length * LINE_HEIGHT + EDGE, beside };
}
