// The forms of an analyser's replies (IEEE 488.2, section 8.7).
import { textLine, type Framing } from './link.js';

/** A line of text, or the bytes of a block. */
export type Reply = string | Buffer;

/** SCPI's infinity is 9.9e37, and 9.91e37 stands for a point that was not measured. */
const NOT_A_NUMBER = 9.8e37;
const SWITCHES: Record<string, string | undefined> = { ON: '1', TRUE: '1', OFF: '0', FALSE: '0' };

/**
 * A block is "#", one digit, that many digits of length, and the bytes, among which may be newlines. After "#0" only
 * `expectedBytes` tells its end.
 */
export function scpiReply(expectedBytes = 0): Framing<Reply> {
  return (unread) => {
    const start = unread.findIndex((byte) => byte > 0x20);
    const digits = start < 0 ? undefined : /^#(\d)/.exec(unread.toString('latin1', start, start + 2))?.[1];
    if (digits === undefined) return textLine(unread);
    const first = start + 2 + Number(digits);
    const end = first + (digits === '0' ? expectedBytes : Number(unread.toString('latin1', start + 2, first)));
    if (!(end >= first)) return textLine(unread);
    return end > unread.length ? undefined : { reply: unread.subarray(first, end), length: end };
  };
}

/** So many numbers, from text or from a block of 32-bit or 64-bit floats. Undefined if it holds another count. */
export function numbersIn(reply: Reply, count: number, isBigEndian = false): Float64Array | undefined {
  let values: number[];
  const width = typeof reply === 'string' ? 0 : reply.length / count;
  if (typeof reply !== 'string' && (width === 4 || width === 8)) {
    const view = new DataView(reply.buffer, reply.byteOffset, reply.length);
    values = Array.from({ length: count }, (_, n) =>
      width === 4 ? view.getFloat32(4 * n, !isBigEndian) : view.getFloat64(8 * n, !isBigEndian),
    );
  } else values = (reply.toString().match(/[^\s,[\]]+/g) ?? []).map(Number);
  if (values.length !== count) return undefined;
  return Float64Array.from(values, (value) => (Math.abs(value) < NOT_A_NUMBER ? value : NaN));
}

/** A setting's value in the form in which two are compared: ON is 1, "+64" is 64, and quotes do not count. */
export function plainValue(text: string): string {
  const plain = (item: string): string => SWITCHES[item] ?? (/^[+-]?[\d.]/.test(item) ? String(Number(item)) : item);
  return text
    .toUpperCase()
    .replace(/["'\s]/g, '')
    .split(',')
    .map(plain)
    .join();
}
