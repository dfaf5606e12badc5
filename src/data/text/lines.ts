import { isUtf8 } from 'node:buffer';
import { asciiCompatible, decodeText } from '../../input/encoding.js';
import { DataError } from '../../input/errors.js';
import { LIMITS } from '../limits.js';

export const LF = 0x0a;
const CR = 0x0d;
const END_OF_DOS_FILE = 0x1a;

/** A line that is not blank, without its line break. */
export interface Line {
  text: string;
  start: number;
  /** Where the line after it starts. */
  next: number;
}

/** A text file's bytes, with ASCII standing for itself and a line feed ending each line. Refuses other files. */
export function textBytes(raw: Uint8Array): Buffer {
  const plain = asciiCompatible(raw);
  const length = plain.length - (plain[plain.length - 1] === END_OF_DOS_FILE ? 1 : 0);
  const bytes = Buffer.from(plain.buffer, plain.byteOffset, length);
  const head = bytes.subarray(0, 4096);
  if (head.includes(0)) throw notText(bytes);
  if (bytes.every((byte) => byte <= 0x20)) throw new DataError('the file is empty. Save or copy it again.', 1);
  if (head.includes(LF) || !head.includes(CR)) return bytes;
  const copy = Buffer.from(bytes);
  for (let at = 0; at < length; at++) if (copy[at] === CR && copy[at + 1] !== LF) copy[at] = LF;
  return copy;
}

function notText(bytes: Buffer): DataError {
  const magic = bytes.toString('hex', 0, 4);
  if (magic === '504b0304' || magic === 'd0cf11e0') {
    return new DataError(
      'this is a spreadsheet or an archive, not text. Save the sheet as CSV, or unpack the archive.',
    );
  }
  if (magic.startsWith('1f8b')) return new DataError('this file is compressed with gzip. Unpack it first.');
  return new DataError(
    'the file holds binary data where text should be: it is damaged, or in a format that scatterflow does not read.',
    lineNumberAt(bytes, bytes.indexOf(0)),
  );
}

/** The first line from `from` on that is not blank. */
export function lineFrom(bytes: Buffer, from: number): Line | undefined {
  let start = from;
  let at = from;
  for (; at < bytes.length && bytes[at] <= 0x20 && bytes[at] > 0; at++) if (bytes[at] === LF) start = at + 1;
  if (at >= bytes.length) return undefined;
  const lineFeed = bytes.indexOf(LF, at);
  let end = lineFeed < 0 ? bytes.length : lineFeed;
  const next = Math.min(end + 1, bytes.length);
  if (end - start > LIMITS.lineBytes) {
    throw errorAt(
      bytes,
      start,
      `the line is longer than the limit of ${LIMITS.lineBytes} bytes. Write one row a line.`,
    );
  }
  while (bytes[end - 1] === CR) end--;
  let text = bytes.toString('utf8', start, end);
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) text = decodeText(bytes.subarray(start, end));
  // macOS writes an accent as a character of its own, which makes a second spelling of the same name.
  return { text: text.normalize('NFC'), start, next };
}

export function* linesFrom(bytes: Buffer, from: number): Generator<Line> {
  for (let line = lineFrom(bytes, from); line; line = lineFrom(bytes, line.next)) yield line;
}

/** Stops the search for a first row early in a large file that holds none. */
export function refuseLongPreamble(bytes: Buffer, from: number, { start }: Line): void {
  if (start - from <= LIMITS.preambleBytes) return;
  const cause = `no row of numbers stands in the first ${LIMITS.preambleBytes} bytes, the limit for titles and comments.`;
  throw errorAt(bytes, start, `${cause} Check that this is the file you mean.`);
}

/** Lines are counted only when a message needs one. */
export function lineNumberAt(bytes: Buffer, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) if (bytes[at] === LF) line++;
  return line;
}

export function errorAt(bytes: Buffer, offset: number, cause: string): DataError {
  return new DataError(cause, lineNumberAt(bytes, offset));
}

/** A file's own words for a message: short, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const short = text.trim().slice(0, 61);
  return `"${(short.length > 60 ? `${short.slice(0, 57)}...` : short).replace(/\s/g, ' ').replace(/\p{C}/gu, '?')}"`;
}
