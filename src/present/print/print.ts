// Figures as files. The command and the pages' buttons both come here, so they give the same bytes.
import { someOf } from '../../input/some-of.js';
import type { Figure } from '../../results/figure.js';
import { IN_PRINT } from '../display/palette.js';
import { POINTS_PER_MM, type Sheet } from '../layout/drawing.js';
import { writable, type Lettering } from '../layout/lettering.js';
import { layOut } from '../layout/lay-out.js';
import { pdfOf } from './pdf.js';
import { svgOf } from './svg.js';
import type { Typeface } from './typeface.js';

export type Format = 'svg' | 'pdf';

/** One column of a two-column journal, and the range in which the text leaves room for the plot. */
export const WIDTH_MM = { usual: 88, least: 50, most: 500 };

export interface Printed {
  bytes: Uint8Array<ArrayBuffer>;
  /** The letters that a PDF shows as question marks, since its font lacks them. */
  lacking: string[];
}

export function paperOf(widthMm: number, lettering: Lettering): Sheet {
  return { width: widthMm * POINTS_PER_MM, lettering, colours: IN_PRINT };
}

export function lackingLetters(lacking: string[]): string {
  return `PDF's font lacks ${someOf([...new Set(lacking)])}, so ? stands in.`;
}

export function printFigure(figure: Figure, format: Format, widthMm: number, typeface: Typeface): Printed {
  const drawing = layOut(figure, paperOf(widthMm, typeface));
  if (format === 'svg') return { bytes: new TextEncoder().encode(svgOf(drawing, figure.title)), lacking: [] };
  const letters = drawing.marks.flatMap((mark) => (mark.kind === 'text' ? [...writable(mark.text)] : []));
  return { bytes: pdfOf(drawing, typeface), lacking: letters.filter((letter) => !typeface.has(letter)) };
}
