import { readFileSync } from 'node:fs';
import { messageOf, SetupError, UserError } from '../input/errors.js';
import { packageFile } from '../input/package.js';
import { printable } from '../input/printable.js';
import { parseNumber, parseQuantity } from '../input/quantity.js';
import { captionOf } from '../present/display/doubts.js';
import { POINTS_PER_MM } from '../present/layout/drawing.js';
import { lackingLetters, printFigure, WIDTH_MM, type Format } from '../present/print/print.js';
import { Typeface } from '../present/print/typeface.js';
import { plainFileName, plural, significant } from '../results/format.js';
import { fileNamesFor } from '../results/file-name.js';
import { mendFolder, writeTogether } from '../results/folder/staged-folder.js';
import { declaredBy } from '../run/declared.js';
import { readFigures } from '../present/stored-figures.js';
import { outputFolderAt } from '../results/stored/read-results.js';
import { EXIT } from './exit.js';

export interface FiguresFlags {
  out: string;
  format: Format;
  width?: string;
}

function widthMmOf(typed = `${WIDTH_MM.usual} mm`): number {
  let widthMm: number;
  try {
    // To mathjs, pt is the pint.
    const points = /^(.*\d)\s*pt$/.exec(typed.trim())?.[1];
    widthMm = points ? parseNumber(points) / POINTS_PER_MM : parseQuantity(typed, 'mm');
  } catch (error) {
    throw new SetupError(`--width: ${messageOf(error).replaceAll('3.5 mm', `${WIDTH_MM.usual} mm`)}`);
  }
  if (widthMm >= WIDTH_MM.least && widthMm <= WIDTH_MM.most) return widthMm;
  throw new SetupError(`--width: "${typed}" is out of range. Give ${WIDTH_MM.least} to ${WIDTH_MM.most} mm.`);
}

export async function figures(results: string, { out, format, width }: FiguresFlags): Promise<number> {
  const widthMm = widthMmOf(width);
  const folder = outputFolderAt(results);
  await mendFolder(folder);
  const { figures: all, note } = readFigures(folder, declaredBy([]).figures);
  if (all.length === 0)
    throw new UserError(`${results} holds nothing to draw. Its results.json says what was rejected.`);

  const typeface = new Typeface(readFileSync(packageFile('dist', 'figure-font.ttf'), 'base64'));
  const files = fileNamesFor(all.map(({ id }) => plainFileName(id))).map((name) => `${name}.${format}`);
  const printed = all.map((figure) => printFigure(figure, format, widthMm, typeface));
  const captions = all.map((figure, i) => `${files[i]}\n${`${figure.title}. ${captionOf(figure)}`.trim()}\n`);
  await writeTogether(out, (write) => {
    printed.forEach(({ bytes }, i) => write(files[i], bytes));
    write('captions.txt', captions.join('\n'));
  });

  const lacking = printed.flatMap((each) => each.lacking);
  const lines = [
    note,
    lacking.length > 0 && `warning: the ${lackingLetters(lacking)} --format svg keeps every letter.`,
    `Wrote ${plural(all.length, 'figure')}, ${significant(widthMm, 4)} mm wide, to ${out}. captions.txt says what each shows.`,
  ];
  console.error(printable(lines.filter(Boolean).join('\n')));
  return EXIT.done;
}
