// Paints a laid-out figure, for the page and for PNG files.
import { FONT_SIZE, type Drawing, type Mark, type Paint, type Pixels } from '../../layout/drawing.js';
import { Lettering, writable } from '../../layout/lettering.js';
import { bytesOf } from '../base64.js';
import { html } from '../dom.js';

/** In base64, from scripts/build-web.ts. */
declare const FIGURE_FONT: string;
export const FONT_FILE = FIGURE_FONT;

/** The system's fonts have the letters that the figures' own lacks. */
const FAMILY = 'Figures, Arial, sans-serif';
/** Small text is measured in whole pixels. */
const RULER_SIZE = 100;

document.fonts.add(await new FontFace('Figures', bytesOf(FONT_FILE)).load());

function penOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const pen = canvas.getContext('2d');
  if (!pen) throw new Error('This browser cannot draw figures.');
  return pen;
}

class CanvasLettering extends Lettering {
  private readonly ruler = Object.assign(penOf(html('canvas')), { font: `${RULER_SIZE}px ${FAMILY}` });

  widthOf(text: string): number {
    return (this.ruler.measureText(writable(text)).width * FONT_SIZE) / RULER_SIZE;
  }
}

export const lettering: Lettering = new CanvasLettering();

const images = new WeakMap<Pixels, HTMLCanvasElement>();

function imageOf(pixels: Pixels): HTMLCanvasElement {
  let image = images.get(pixels);
  if (!image) {
    images.set(pixels, (image = html('canvas', { width: pixels.columns, height: pixels.rows })));
    penOf(image).putImageData(new ImageData(pixels.rgba, pixels.columns), 0, 0);
  }
  return image;
}

function finish(pen: CanvasRenderingContext2D, { fill, stroke, width = 1, dash = [] }: Paint): void {
  if (fill) Object.assign(pen, { fillStyle: fill }).fill();
  pen.setLineDash(dash);
  if (stroke) Object.assign(pen, { strokeStyle: stroke, lineWidth: width }).stroke();
}

function paintMark(pen: CanvasRenderingContext2D, mark: Mark): void {
  pen.save();
  pen.beginPath();
  if (mark.kind === 'text') {
    pen.translate(...mark.at);
    if (mark.isUpright) pen.rotate(-Math.PI / 2);
    pen.textAlign = mark.anchor === 'middle' ? 'center' : mark.anchor;
    pen.fillText(writable(mark.text), 0, 0);
  } else if (mark.kind === 'circle') {
    pen.arc(...mark.at, mark.radius, 0, 2 * Math.PI);
    finish(pen, mark);
  } else if (mark.kind === 'lines') {
    for (const line of mark.lines) {
      line.forEach(([x, y], i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
      if (mark.isClosed) pen.closePath();
    }
    finish(pen, mark);
  } else if (mark.kind === 'image') {
    pen.imageSmoothingEnabled = !mark.isCrisp;
    pen.drawImage(imageOf(mark.pixels), mark.box.left, mark.box.top, mark.box.width, mark.box.height);
  } else {
    pen.rect(mark.box.left, mark.box.top, mark.box.width, mark.box.height);
    pen.clip();
    for (const inner of mark.marks) paintMark(pen, inner);
  }
  pen.restore();
}

export function paint(canvas: HTMLCanvasElement, { width, height, ink, marks }: Drawing, pixelsAcross: number): void {
  const scale = pixelsAcross / width;
  // Setting its size also clears it.
  [canvas.width, canvas.height] = [pixelsAcross, Math.floor(scale * height)];
  const pen = penOf(canvas);
  pen.scale(scale, scale);
  Object.assign(pen, {
    font: `${FONT_SIZE}px ${FAMILY}`,
    fillStyle: ink,
    lineJoin: 'round',
    textRendering: 'geometricPrecision',
  });
  for (const mark of marks) paintMark(pen, mark);
}
