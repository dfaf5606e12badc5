import { jsPDF } from 'jspdf';
import { FONT_SIZE } from '../layout/drawing.js';
import { Lettering } from '../layout/lettering.js';

const NAME = 'Arimo';

/** Arimo, whose letters are as wide as Arial's and Helvetica's. So one layout suits a PDF and an SVG file alike. */
export class Typeface extends Lettering {
  private readonly ruler: jsPDF;
  private readonly widths = new Map<string, number>();

  /** `base64` is the TrueType file that scripts/build-font.ts made. */
  constructor(private readonly base64: string) {
    super();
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
    let total = 0;
    for (const letter of text) {
      const width = this.widths.get(letter) ?? (this.has(letter) ? this.ruler.getTextWidth(letter) : FONT_SIZE);
      this.widths.set(letter, width);
      total += width;
    }
    return total;
  }
}
