import { printFigure, type Format } from '../../print/print.js';
import { Typeface } from '../../print/typeface.js';
import type { Figure } from '../../../results/figure.js';
import { html } from '../dom.js';
import { download } from '../download.js';
import { figureWidthMm } from './paper.js';

/** In base64, from scripts/build-web.ts. */
declare const FIGURE_FONT: string;

/** 300 dots an inch across two columns of a journal page. */
const PNG_WIDTH = 2160;
const TYPES = { svg: 'image/svg+xml', pdf: 'application/pdf' };

let typeface: Typeface | undefined;

function printed(figure: Figure, format: Format): Blob {
  const { bytes } = printFigure(figure, format, figureWidthMm(), (typeface ??= new Typeface(FIGURE_FONT)));
  return new Blob([bytes], { type: TYPES[format] });
}

export async function downloadFigure(figure: Figure, format: Format | 'png'): Promise<void> {
  if (format !== 'png') return download(figure.id, format, printed(figure, format));
  const image = html('img', { src: URL.createObjectURL(printed(figure, 'svg')) });
  await image.decode();
  const canvas = html('canvas', { width: PNG_WIDTH, height: Math.round((PNG_WIDTH * image.height) / image.width) });
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => png && download(figure.id, format, png));
}
