import { init } from 'echarts/core';
import { roundRange, type Figure, type Range } from '../../results/display/figure.js';
import { html } from '../dom.js';
import { download } from '../download.js';
import { LIGHT } from '../theme.js';
import { legendOf, plotOption } from './option.js';
import { SCALE_WIDTH } from './picture.js';

const [WIDTH, HEIGHT] = [720, 450];
const FONT_SIZE = 14;
/** 300 dots an inch across two columns of a journal page. */
const PNG_SCALE = 3;

/** The figure for a paper: always light, at one size, with its legend and without a title. */
function figureSvg(figure: Figure, view?: Range): string {
  const range = view && roundRange(view, 20);
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height: HEIGHT });
  const entries = legendOf(figure);
  const legendRows = Math.ceil(entries.reduce((width, { name }) => width + 50 + 7 * name.length, 0) / (WIDTH - 40));
  chart.setOption({
    ...plotOption({ ...figure, x: { ...figure.x, range: range ?? figure.x.range } }, range, {
      colours: LIGHT,
      fontSize: FONT_SIZE,
    }),
    backgroundColor: LIGHT.paper,
    grid: {
      left: 82,
      right: 24 + (figure.picture ? FONT_SIZE * SCALE_WIDTH : 0),
      top: 18 + 24 * legendRows,
      bottom: 56,
    },
    legend: {
      top: 6,
      itemWidth: 28,
      itemHeight: 10,
      itemGap: 14,
      textStyle: { color: LIGHT.ink, fontSize: FONT_SIZE },
      data: entries.map(({ name, shape }) => ({
        name,
        itemStyle: { opacity: shape === 'points' || shape === 'rings' ? 1 : 0 },
      })),
    },
  });
  const text = chart.renderToSVGString();
  chart.dispose();
  // XML has no way to write a control character, and a file name can hold one.
  return text.replace(/[^\P{Cc}\n]/gu, '');
}

export async function downloadFigure(figure: Figure, view: Range | undefined, format: 'svg' | 'png'): Promise<void> {
  const drawing = new Blob([figureSvg(figure, view)], { type: 'image/svg+xml' });
  if (format === 'svg') return download(figure.id, format, drawing);
  const image = html('img', { src: URL.createObjectURL(drawing) });
  await image.decode();
  const canvas = html('canvas', { width: WIDTH * PNG_SCALE, height: HEIGHT * PNG_SCALE });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => png && download(figure.id, format, png));
}
