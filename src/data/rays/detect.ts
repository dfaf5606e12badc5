import { asciiCompatible } from '../../input/encoding.js';
import { detectArrayFormat } from '../arrays/detect.js';
import { latin1 } from '../arrays/numbers.js';
import type { DataFile } from '../data-file.js';

export type TracerFormat = 'insite' | 'winprop' | 'qd-json' | 'qd-text' | 'arrays';

const START_BYTES = 512;
/** A line that holds one whole number, and the line after it. */
const COUNT_THEN_LINE = /^[ \t"]*([1-9]\d*)[ \t,;"]*[\r\n][\s,;]*([-+."\d].*)/m;

/** The reader that a ray file needs; undefined for a plain table. It looks at the first bytes alone, to stay cheap. */
export function tracerFormatOf({ name, bytes }: Pick<DataFile, 'name' | 'bytes'>): TracerFormat | undefined {
  if (detectArrayFormat(bytes) || /\.(mat|np[yz])$/i.test(name)) return 'arrays';
  if (/\.p2m$/i.test(name)) return 'insite';
  if (/\.str$/i.test(name)) return 'winprop';
  if (/\.jsonl?$/i.test(name)) return 'qd-json';
  const start = latin1(asciiCompatible(bytes.subarray(0, START_BYTES)));
  if (/^#\s*<(transmitter set|receiver set|number of receiver points)/im.test(start)) return 'insite';
  if (/^\*{3} Geometry of prediction area|^LL_EDGE\s|^POINT_PLANE\s/im.test(start)) return 'winprop';
  if (/^[\s[]*\{\s*"/.test(start)) return 'qd-json';
  return isQdText(name, start) ? 'qd-text' : undefined;
}

function isQdText(name: string, start: string): boolean {
  // A link that is blocked for long starts with nothing but counts of 0.
  if (/^tx\d+rx\d+\.txt$/i.test(name) && /^\s*0\s*[\r\n]/.test(start)) return true;
  const found = COUNT_THEN_LINE.exec(start);
  if (!found) return false;
  // A plain table may open with its number of rows too, but Q-D has only delays in seconds on the next line.
  const line = found[2].replaceAll('"', ' ').trim().replace(/d/gi, 'e');
  const count = Number(found[1]);
  const areDelays = (cells: string[]): boolean => {
    const values = cells.filter(Boolean).slice(0, 4).map(Number);
    return values.length === Math.min(4, count) && values.every((value) => value > 0 && value < 1e-4);
  };
  return areDelays(line.split(/[\s,;|]+/)) || areDelays(line.replaceAll(',', '.').split(/[\s;|]+/));
}
