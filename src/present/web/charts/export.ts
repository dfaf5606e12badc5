import { layOut } from '../../layout/lay-out.js';
import { withResolution } from '../../print/png.js';
import { lackingLetters, paperOf, printFigure, type Format } from '../../print/print.js';
import { Typeface } from '../../print/typeface.js';
import type { Figure } from '../../../results/figure.js';
import { html } from '../dom.js';
import { download } from '../download.js';
import { FONT_FILE, lettering, paint } from './canvas.js';
import { figureWidthMm } from './paper.js';

/** Over 600 dots an inch in one column of a journal page, and never under the 300 that journals ask for. */
const [LEAST_PIXELS, LEAST_PIXELS_PER_MM] = [2160, 300 / 25.4];
const TYPES = { svg: 'image/svg+xml', pdf: 'application/pdf' };

let typeface: Typeface | undefined;

async function pngOf(figure: Figure, widthMm: number): Promise<Blob> {
  const canvas = html('canvas');
  const pixels = Math.max(LEAST_PIXELS, Math.ceil(LEAST_PIXELS_PER_MM * widthMm));
  paint(canvas, layOut(figure, paperOf(widthMm, lettering)), pixels);
  const plain = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  const bytes = new Uint8Array((await plain?.arrayBuffer()) ?? new ArrayBuffer(0));
  return new Blob(withResolution(bytes, pixels / widthMm), { type: 'image/png' });
}

/** Resolves to what the user should know of the file, if anything. */
export async function downloadFigure(figure: Figure, format: Format | 'png'): Promise<string | undefined> {
  if (format === 'png') return void download(figure.id, format, await pngOf(figure, figureWidthMm()));
  const { bytes, lacking } = printFigure(figure, format, figureWidthMm(), (typeface ??= new Typeface(FONT_FILE)));
  download(figure.id, format, new Blob([bytes], { type: TYPES[format] }));
  return lacking.length > 0 ? `The ${lackingLetters(lacking)} SVG and PNG keep every letter.` : undefined;
}
