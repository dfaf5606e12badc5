import type { CustomSeriesOption } from 'echarts/charts';
import { PICTURE_STEPS, type Picture } from '../../../results/figure.js';
import { viridis } from '../../display/palette.js';
import { html } from '../dom.js';

/** The room that a picture's colour scale needs at the right of the plot, in font sizes. */
export const SCALE_WIDTH = 5.2;

function imageUrl(levels: Uint8Array, columns: number): string {
  const rows = levels.length / columns;
  const colours = Array.from({ length: PICTURE_STEPS }, (_, step) => [...viridis(step / (PICTURE_STEPS - 1)), 255]);
  const pixels = new ImageData(columns, rows);
  levels.forEach((level, i) => {
    if (level > 0)
      pixels.data.set(colours[level - 1], 4 * ((rows - 1 - Math.floor(i / columns)) * columns + (i % columns)));
  });
  const canvas = html('canvas', { width: columns, height: rows });
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

/** A picture behind the curves, and its colour scale beside them. */
export function pictureSeries(picture: Picture, ink: string, fontSize: number): CustomSeriesOption {
  const { x, y, levels, columns, range, label, unit } = picture;
  const image = imageUrl(levels, columns);
  const scale = imageUrl(
    Uint8Array.from({ length: PICTURE_STEPS }, (_, step) => step + 1),
    1,
  );
  return {
    type: 'custom',
    z: 1,
    silent: true,
    data: [[x[0], y[0]]],
    renderItem(_, api) {
      const [[left, top], [right, bottom]] = [api.coord([x[0], y[1]]), api.coord([x[1], y[0]])];
      const [height, barLeft] = [bottom - top, right + fontSize];
      const lettering = {
        fill: ink,
        font: `${fontSize}px Helvetica, Arial, sans-serif`,
        verticalAlign: 'middle',
      } as const;
      const ticks = [0, 0.5, 1].map((part) => ({
        type: 'text' as const,
        style: {
          ...lettering,
          text: String(range[0] + part * (range[1] - range[0])),
          x: barLeft + 1.2 * fontSize,
          y: bottom - part * height,
        },
      }));
      return {
        type: 'group',
        children: [
          { type: 'image', style: { image, x: left, y: top, width: right - left, height } },
          { type: 'image', style: { image: scale, x: barLeft, y: top, width: 0.9 * fontSize, height } },
          ...ticks,
          {
            type: 'text',
            x: barLeft + 4.7 * fontSize,
            y: top + height / 2,
            rotation: Math.PI / 2,
            style: { ...lettering, text: `${label} (${unit})`, align: 'center' },
          },
        ],
      };
    },
  };
}
