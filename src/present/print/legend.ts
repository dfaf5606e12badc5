import type { Series } from '../../results/figure.js';
import { FONT_SIZE, HALF_DIGIT, LINE_HEIGHT, rectangle, segment, type Mark, type Point } from './drawing.js';
import { EDGE } from './frame.js';
import { isLine, type Pen } from './pens.js';
import { errorBars, symbolOf } from './series-marks.js';
import type { Typeface } from './typeface.js';

export const BAND = { fill: '#efefef' };
const GAP = 3;

export interface Entry {
  name: string;
  sampleWidth: number;
  sampleAt(middle: Point): Mark[];
}

export function seriesEntry(series: Series, pen: Pen): Entry {
  const sampleWidth = isLine(series) ? 18 : 8;
  const sampleAt = ([x, y]: Point): Mark[] => {
    const paint = { stroke: pen.colour, width: pen.width, dash: pen.dash };
    if (series.shape === 'bars') {
      const [across, down] = series.x[0] === series.x[1] ? [0, 3.5] : [4, 0];
      return [errorBars([segment([x - across, y - down], [x + across, y + down])], pen)];
    }
    if (series.shape === 'stems') {
      const stem: Mark = { kind: 'lines', lines: [segment([x, y - 2.5], [x, y + 3.5])], ...paint };
      return [stem, ...symbolOf(series, pen, [x, y - 2.5])];
    }
    const lines = isLine(series) ? [segment([x - sampleWidth / 2, y], [x + sampleWidth / 2, y])] : [];
    return [{ kind: 'lines', lines, ...paint }, ...(pen.symbol ? symbolOf(series, pen, [x, y]) : [])];
  };
  return { name: series.name, sampleWidth, sampleAt };
}

export function bandEntry(name: string): Entry {
  const paint = { ...BAND, stroke: '#999999', width: 0.3 };
  const sampleAt = ([x, y]: Point): Mark[] => [rectangle({ left: x - 5, top: y - 3.5, width: 10, height: 7 }, paint)];
  return { name, sampleWidth: 10, sampleAt };
}

/** The entries in centred rows at the top of the sheet, where they hide no data. */
export function legendOf(entries: Entry[], width: number, typeface: Typeface): { marks: Mark[]; height: number } {
  const room = width - 2 * EDGE;
  const rows: { items: { entry: Entry; text: string; left: number }[]; width: number }[] = [];
  for (const entry of entries) {
    const text = typeface.fitted(entry.name, room - entry.sampleWidth - GAP);
    const needed = entry.sampleWidth + GAP + typeface.widthOf(text);
    let row = rows.at(-1);
    if (!row || row.width + FONT_SIZE + needed > room) rows.push((row = { items: [], width: -FONT_SIZE }));
    row.items.push({ entry, text, left: row.width + FONT_SIZE });
    row.width += FONT_SIZE + needed;
  }
  const marks = rows.flatMap((row, i) =>
    row.items.flatMap(({ entry, text, left }): Mark[] => {
      const [x, y] = [(width - row.width) / 2 + left, EDGE + (i + 0.5) * LINE_HEIGHT];
      const at: Point = [x + entry.sampleWidth + GAP, y + HALF_DIGIT];
      return [...entry.sampleAt([x + entry.sampleWidth / 2, y]), { kind: 'text', text, at, anchor: 'start' }];
    }),
  );
  return { marks, height: EDGE + rows.length * LINE_HEIGHT };
}
