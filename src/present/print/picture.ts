// A heat map and its colour scale. Viridis grows brighter all the way, so both read in grey too.
import { encode } from 'fast-png';
import { PICTURE_STEPS, type Picture } from '../../results/figure.js';
import { viridis } from '../display/palette.js';
import { FONT_SIZE, HALF_DIGIT, LINE_HEIGHT, rectangle, segment, type Box, type Mark } from './drawing.js';
import { EDGE, pointIn, RULE, titleOf, type Frame } from './frame.js';
import { shareOf, ticksOf } from './scale.js';
import type { Typeface } from './typeface.js';

const [GAP, BAR, TICK] = [5, 6, 2];
const COLOURS = [
  [255, 255, 255],
  ...Array.from({ length: PICTURE_STEPS }, (_, step) => viridis(step / (PICTURE_STEPS - 1))),
];

function image(levels: Uint8Array, width: number, box: Box): Mark {
  const height = levels.length / width;
  const data = new Uint8Array(3 * levels.length);
  levels.forEach((level, i) =>
    data.set(COLOURS[level], 3 * ((height - 1 - Math.floor(i / width)) * width + (i % width))),
  );
  return { kind: 'image', box, png: encode({ width, height, data, channels: 3 }) };
}

export function pictureMark({ levels, columns, x, y }: Picture, frame: Frame): Mark {
  const [[left, top], [right, bottom]] = [pointIn(frame, x[0], y[1]), pointIn(frame, x[1], y[0])];
  return image(levels, columns, { left, top, width: right - left, height: bottom - top });
}

/** The room that the colour scale takes at the right of the plot, and its marks once the plot has its place. */
export function colourScale(picture: Picture, typeface: Typeface): { width: number; beside(plot: Box): Mark[] } {
  const ticks = ticksOf(picture, 6, () => 1);
  const labelsLeft = GAP + BAR + 2 * TICK;
  const titleLeft = labelsLeft + Math.max(0, ...ticks.map(({ text }) => typeface.widthOf(text))) + TICK;
  function beside({ left, top, width, height }: Box): Mark[] {
    const right = left + width;
    const bar = { left: right + GAP, top, width: BAR, height };
    const rows = ticks.map(({ value }) => top + height * (1 - shareOf(value, picture)));
    const text = typeface.fitted(titleOf(picture), height);
    const steps = Uint8Array.from({ length: PICTURE_STEPS }, (_, step) => step + 1);
    const lines = rows.map((y) => segment([bar.left + BAR, y], [bar.left + BAR + TICK, y]));
    return [
      image(steps, 1, bar),
      rectangle(bar, RULE),
      { kind: 'lines', lines, ...RULE },
      ...ticks.map(({ text }, i): Mark => {
        return { kind: 'text', text, at: [right + labelsLeft, rows[i] + HALF_DIGIT], anchor: 'start' };
      }),
      { kind: 'text', text, at: [right + titleLeft + FONT_SIZE, top + height / 2], anchor: 'middle', isUpright: true },
    ];
  }
  return { width: titleLeft + LINE_HEIGHT + EDGE, beside };
}
