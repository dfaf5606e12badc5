/** More lines than any name of a file needs at the narrowest. What is left after them is cut short. */
const MOST_LINES = 8;
const LONGEST_TEXT = 400;
/** A line may end after a blank, and after what joins the words of a file's name. A decimal point joins none. */
const WORD = /.*?(?:[\s_/-]+|\.(?!\d)|$)/gsu;

/** The widths of text at the one size that figures use, and what follows from them. */
export abstract class Lettering {
  abstract widthOf(text: string): number;

  widest(texts: readonly string[]): number {
    return texts.reduce((most, text) => Math.max(most, this.widthOf(text)), 0);
  }

  /** The text in lines of at most a width. It breaks between words if it can, and else within one. */
  wrapped(text: string, width: number, mostLines = MOST_LINES): string[] {
    const fits = (line: string): boolean => this.widthOf(line.trim()) <= width;
    if (fits(text)) return text.trim() ? [text.trim()] : [];
    const lines = [''];
    for (const word of text.slice(0, LONGEST_TEXT).match(WORD) ?? []) {
      for (const piece of fits(word) ? [word] : (word.match(/.\p{M}*/gsu) ?? [])) {
        const last = lines[lines.length - 1];
        if (last === '' || fits(last + piece)) lines[lines.length - 1] += piece;
        else lines.push(piece);
      }
    }
    const rest = lines.splice(mostLines - 1).join('');
    return [...lines, this.fitted(rest.trim(), width)].map((line) => line.trim()).filter(Boolean);
  }

  /** The text, with its middle left out if it is too wide: names tend to differ at their ends. */
  private fitted(text: string, width: number): string {
    const letters = [...text];
    let short = text;
    for (let kept = letters.length - 1; kept > 1 && this.widthOf(short) > width; kept--) {
      short = [...letters.slice(0, kept >> 1), '…', ...letters.slice((kept >> 1) - kept)].join('');
    }
    return short;
  }
}

/** XML has no way to write a control character, and a file name can hold one. */
export function writable(text: string): string {
  return text.normalize().replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
}
