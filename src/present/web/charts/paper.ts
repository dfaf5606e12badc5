import { WIDTH_MM } from '../../print/print.js';
import { html } from '../dom.js';

const input = html('input', { type: 'number', min: WIDTH_MM.least, max: WIDTH_MM.most, step: 'any' });
input.value = String(WIDTH_MM.usual);
input.addEventListener('change', () => (input.value = String(figureWidthMm())));

/** The width at which figures are saved. */
export function figureWidthMm(): number {
  return Math.max(WIDTH_MM.least, Math.min(WIDTH_MM.most, input.valueAsNumber || WIDTH_MM.usual));
}

export const widthControl = html('label', { class: 'check paper' }, 'Save figures at', input, 'mm');
