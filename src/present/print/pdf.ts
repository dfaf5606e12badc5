import { jsPDF } from 'jspdf';
import type { Drawing, Mark, Paint, Text } from '../layout/drawing.js';
import { writable } from '../layout/lettering.js';
import { pngOf } from './png.js';
import type { Typeface } from './typeface.js';

/** Sets the pens, and returns jsPDF's name for what they do. */
function setPaint(document: jsPDF, { fill, stroke, width = 1, dash = [] }: Paint): 'FD' | 'F' | 'S' {
  if (fill) document.setFillColor(fill);
  if (stroke) document.setDrawColor(stroke).setLineWidth(width).setLineDashPattern(dash, 0);
  return fill ? (stroke ? 'FD' : 'F') : 'S';
}

function drawText(document: jsPDF, { text, at: [x, y], anchor, isUpright }: Text, typeface: Typeface): void {
  const shown = [...writable(text)].map((letter) => (typeface.has(letter) ? letter : '?')).join('');
  // jsPDF aligns along the page, even where the text is turned.
  const back = { start: 0, middle: 0.5, end: 1 }[anchor] * typeface.widthOf(shown);
  if (isUpright) document.text(shown, x, y + back, { angle: 90 });
  else document.text(shown, x - back, y);
}

function draw(document: jsPDF, mark: Mark, typeface: Typeface): void {
  if (mark.kind === 'text') {
    drawText(document, mark, typeface);
  } else if (mark.kind === 'circle') {
    document.circle(...mark.at, mark.radius, setPaint(document, mark));
  } else if (mark.kind === 'lines') {
    if (mark.lines.length === 0) return;
    const style = setPaint(document, mark);
    for (const [first, ...rest] of mark.lines) {
      document.moveTo(...first);
      for (const point of rest) document.lineTo(...point);
      if (mark.isClosed) document.close();
    }
    document[({ FD: 'fillStroke', F: 'fill', S: 'stroke' } as const)[style]]();
  } else if (mark.kind === 'image') {
    const { left, top, width, height } = mark.box;
    document.addImage(pngOf(mark.pixels), 'PNG', left, top, width, height, undefined, 'FAST');
  } else {
    const { left, top, width, height } = mark.box;
    document.saveGraphicsState().rect(left, top, width, height, null).clip().discardPath();
    for (const inner of mark.marks) draw(document, inner, typeface);
    document.restoreGraphicsState();
  }
}

/** One page of the drawing's size, with its font embedded. */
export function pdfOf({ width, height, marks }: Drawing, typeface: Typeface): Uint8Array<ArrayBuffer> {
  const document = new jsPDF({
    unit: 'pt',
    format: [width, height],
    orientation: width > height ? 'landscape' : 'portrait',
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 2,
  });
  // Without a date or a random id, the same figure gives the same bytes.
  document.setCreationDate("D:19700101000000+00'00'").setFileId('0'.repeat(32));
  typeface.setIn(document).setLineJoin('round');
  for (const mark of marks) draw(document, mark, typeface);
  return new Uint8Array(document.output('arraybuffer'));
}
