import { jsPDF } from 'jspdf';
import { FONT_SIZE } from './drawing.js';

const NAME = 'Arimo';

/** Arimo, whose letters are as wide as Arial's and Helvetica's. So one layout suits a PDF and an SVG file alike. */
export class Typeface {
  private readonly ruler: jsPDF;

  /** `base64` is the TrueType file that scripts/build-font.ts made. */
  constructor(private readonly base64: string) {
    this.ruler = this.setIn(new jsPDF({ unit: 'pt' }));
  }

  setIn(document: jsPDF): jsPDF {
    document.addFileToVFS(`${NAME}.ttf`, this.base64).addFont(`${NAME}.ttf`, NAME, 'normal');
    return document.setFont(NAME).setFontSize(FONT_SIZE);
  }

  has(letter: string): boolean {
    const font = this.ruler.getFont().metadata as { characterToGlyph(code: number): number };
    return letter.length === 1 && font.characterToGlyph(letter.charCodeAt(0)) > 0;
  }

  /** A letter that it lacks is taken for a square, as in Chinese. */
  widthOf(text: string): number {
    return [...text].reduce((sum, letter) => sum + (this.has(letter) ? this.ruler.getTextWidth(letter) : FONT_SIZE), 0);
  }

  /** The text, with its middle left out if it is too wide: names tend to differ at their ends. */
  fitted(text: string, width: number): string {
    const letters = [...text];
    let short = text;
    for (let kept = Math.min(200, letters.length - 1); kept > 1 && this.widthOf(short) > width; kept--) {
      short = [...letters.slice(0, kept >> 1), '…', ...letters.slice((kept >> 1) - kept)].join('');
    }
    return short;
  }

  /** The text in lines of at most a width. */
  wrapped(text: string, width: number): string[] {
    const lines: string[] = [];
    for (const word of text.split(' ').filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && this.widthOf(longer) <= width) lines[lines.length - 1] = longer;
      else lines.push(this.fitted(word, width));
    }
    return lines;
  }
}

/** XML has no way to write a control character, and a file name can hold one. */
export function writable(text: string): string {
  return text.normalize().replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
}
