import { lineFrom, refuseLongPreamble } from '../text/lines.js';

export type TextSweepFormat = 'touchstone' | 'citi' | 'keysight' | 'table';

/** Comments are passed over, but a file's mark stands among its first other lines. */
const TELLING_LINES = 8;
const OPTION_LINE = /^#\s*([kmg]?hz|s)\s+[syzhg]\s+(ri|ma|db)\b/i;

/** The format of a text file, by its content and, for Touchstone, its extension. */
export function detectTextSweep(bytes: Buffer, fileName: string): TextSweepFormat {
  const byName = /\.([syzhg](\d+|n)p|ts)$/i.test(fileName) ? 'touchstone' : 'table';
  let left = TELLING_LINES;
  for (let line = lineFrom(bytes, 0); line && left > 0; line = lineFrom(bytes, line.next)) {
    refuseLongPreamble(bytes, 0, line);
    const text = line.text.trim().slice(0, 200);
    if (/^CITIFILE\b/i.test(text)) return 'citi';
    if (/^"?(!CSV A\.|BEGIN( CH\d+_DATA)?[\s,;"]*$)/i.test(text)) return 'keysight';
    if (OPTION_LINE.test(text) || /^\[version\]/i.test(text)) return 'touchstone';
    if (!/^[!#]/.test(text)) left--;
  }
  return byName;
}
