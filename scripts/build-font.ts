import { readFileSync, writeFileSync } from 'node:fs';
import subsetFont from 'subset-font';

export const FONT_SOURCE = 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf';

/** Every report carries the font, so it keeps only Latin, Greek, Cyrillic, punctuation and the signs of mathematics. */
const KEPT = [
  [0x20, 0x17f],
  [0x1a0, 0x1b0],
  [0x218, 0x21b],
  [0x384, 0x3ce],
  [0x400, 0x45f],
  [0x490, 0x491],
  [0x1ea0, 0x1ef9],
  [0x2010, 0x2033],
  [0x2070, 0x208e],
  [0x2190, 0x2194],
  [0x2202, 0x2265],
  [0x2126, 0x2126],
];

/** Makes dist/figure-font.ttf, and returns it in base64. */
export async function buildFont(): Promise<string> {
  const letters = KEPT.flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, i) => from + i));
  const options = { noHinting: true, noLayoutClosure: true, dropTables: ['GSUB', 'GPOS', 'GDEF'] };
  const font = await subsetFont(readFileSync(FONT_SOURCE), String.fromCodePoint(...letters), options);
  writeFileSync('dist/figure-font.ttf', font);
  return font.toString('base64');
}
