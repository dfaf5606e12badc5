import type { Series } from '../../results/figure.js';
import {
  EDGE,
  FONT_SIZE,
  HALF_DIGIT,
  LINE_HEIGHT,
  rectangle,
  segment,
  type Mark,
  type Point,
  type Sheet,
} from './drawing.js';
import { isLine, type Pen } from './pens.js';
import { errorBars, symbolOf } from './series-marks.js';

const GAP = 3;

export interface Entry {
  name: string;
  sample?: { width: number; at(middle: Point): Mark[] };
}

export function seriesEntry(series: Series, pen: Pen): Entry {
  const width = isLine(series) ? 18 : 8;
  const at = ([x, y]: Point): Mark[] => {
    const paint = { stroke: pen.colour, width: pen.width, dash: pen.dash };
    if (series.shape === 'bars') {
      const [across, down] = series.x[0] === series.x[1] ? [0, 3.5] : [4, 0];
      return [errorBars([segment([x - across, y - down], [x + across, y + down])], pen)];
    }
    if (series.shape === 'stems') {
      const stem: Mark = { kind: 'lines', lines: [segment([x, y - 2.5], [x, y + 3.5])], ...paint };
      return [stem, ...symbolOf(series, pen, [x, y - 2.5])];
    }
    const lines = isLine(series) ? [segment([x - width / 2, y], [x + width / 2, y])] : [];
    return [{ kind: 'lines', lines, ...paint }, ...(pen.symbol ? symbolOf(series, pen, [x, y]) : [])];
  };
  return { name: series.name, sample: { width, at } };
}

export function areaEntry({ name, fill }: { name: string; fill: string }): Entry {
  const paint = { fill, stroke: '#999999', width: 0.3 };
  const at = ([x, y]: Point): Mark[] => [rectangle({ left: x - 5, top: y - 3.5, width: 10, height: 7 }, paint)];
  return { name, sample: { width: 10, at } };
}

/** The entries in centred rows from `top` on, outside the plot, where they hide no data. */
export function legendOf(
  entries: Entry[],
  top: number,
  { width, lettering }: Sheet,
): { marks: Mark[]; bottom: number } {
  const room = width - 2 * EDGE;
  const rows: { items: { entry: Entry; lines: string[]; left: number; indent: number }[]; width: number }[] = [];
  for (const entry of entries) {
    const indent = entry.sample ? entry.sample.width + GAP : 0;
    const lines = lettering.wrapped(entry.name, room - indent);
    const needed = indent + lettering.widest(lines);
    let row = rows.at(-1);
    if (!row || row.width + FONT_SIZE + needed > room) rows.push((row = { items: [], width: -FONT_SIZE }));
    row.items.push({ entry, lines, left: row.width + FONT_SIZE, indent });
    row.width += FONT_SIZE + needed;
  }
  let bottom = top;
  const marks = rows.flatMap((row) => {
    const y = bottom + LINE_HEIGHT / 2;
    bottom += LINE_HEIGHT * Math.max(1, ...row.items.map(({ lines }) => lines.length));
    return row.items.flatMap(({ entry: { sample }, lines, left, indent }): Mark[] => {
      const x = (width - row.width) / 2 + left;
      return [
        ...(sample?.at([x + sample.width / 2, y]) ?? []),
        ...lines.map((text, i): Mark => {
          return { kind: 'text', text, at: [x + indent, y + i * LINE_HEIGHT + HALF_DIGIT], anchor: 'start' };
        }),
      ];
    });
  });
  return { marks, bottom };
}
