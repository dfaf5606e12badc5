// CAD programs write names in the code page of the computer that they run on, and often do not say which.
import { isUtf8 } from 'node:buffer';
import { asciiCompatible } from '../../input/encoding.js';
import { foldName } from '../../input/fold-name.js';

/** By the number in Windows, with the other names that CAD programs give them. */
const ENCODINGS: [name: RegExp, encoding: string][] = [
  [/936|gb/i, 'gbk'],
  [/932|jis/i, 'shift_jis'],
  [/949|ksc/i, 'euc-kr'],
  [/950|big5/i, 'big5'],
  [/874/, 'windows-874'],
  [/866/, 'ibm866'],
  [/8859.2$/, 'iso-8859-2'],
  [/8859.5$/, 'iso-8859-5'],
  [/^mac/i, 'macintosh'],
  ...[2, 0, 1, 3, 4, 5, 6, 7, 8].map((last): [RegExp, string] => [new RegExp(`125${last}`), `windows-125${last}`]),
];
const OF_TWO_BYTES = ['gbk', 'shift_jis', 'euc-kr', 'big5'];
/** Enough of a file's text beyond ASCII to hold the names of its layers. */
const MOST_SAMPLES = 20_000;

export function decodeIn(codePage: string, bytes: Uint8Array): string | undefined {
  const encoding = encodingOf(codePage);
  return encoding && new TextDecoder(encoding).decode(bytes);
}

function encodingOf(codePage: string): string | undefined {
  return ENCODINGS.find(([name]) => name.test(codePage))?.[1];
}

/** A drawing's text, in the code page that it states, unless only another one shows the names that are `wanted`. */
export function decodeDrawing(raw: Uint8Array, wanted: readonly string[], codePage = ''): string {
  const bytes = Buffer.from(asciiCompatible(raw));
  const runs = new Set<string>();
  for (const [run] of bytes.toString('latin1').matchAll(/[\x80-\xff][^\r\n]{0,255}/g)) {
    if (runs.add(run).size >= MOST_SAMPLES) break;
  }
  const sample = Buffer.from([...runs].join('\n'), 'latin1');
  const stated = encodingOf(codePage) ?? 'windows-1252';
  // Some programs write UTF-8 whatever they state. A Chinese letter or two can pass for UTF-8, but only for its short forms.
  const isByChance = OF_TWO_BYTES.includes(stated) && !/[\u0800-\uffff]/.test(sample.toString());
  const likeliest = isUtf8(bytes) && !isByChance ? 'utf-8' : stated;

  const tails = wanted.flatMap((name) => /[\u0080-\uffff].*/.exec(foldName(name)) ?? []);
  const shows = (encoding: string): boolean => {
    const text = foldName(new TextDecoder(encoding).decode(sample));
    return tails.every((tail) => text.includes(tail));
  };
  const encoding = [likeliest, 'utf-8', ...ENCODINGS.map(([, each]) => each)].find(shows) ?? likeliest;
  return new TextDecoder(encoding).decode(bytes);
}
