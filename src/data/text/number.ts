import { POWERS_OF_TEN } from '../../dsp/kernels/row-scanner.js';

export const POINT = 0x2e;
export const COMMA = 0x2c;

const PLUS = 0x2b;
const MINUS = 0x2d;
const ZERO = 0x30;

/**
 * Reads the decimal number at `start` into `out[slot]` and returns where it ends, or -1 if no finite number is there.
 * `mark` is the decimal mark, and the exponent may be Fortran's D. Some byte that is no part of a number must follow.
 * Up to 15 digits and a power of ten within 22 give the nearest double (Clinger's fast path); others are off by a few
 * units in the last place at most. src/dsp/assembly/number.ts must give the same bits.
 */
export function scanNumber(bytes: Uint8Array, start: number, mark: number, out: Float64Array, slot: number): number {
  let at = start;
  const sign = bytes[at];
  // Signs are as good as random, so a branch on one would be mispredicted half the time.
  const isNegative = +(sign === MINUS);
  at += isNegative | +(sign === PLUS);
  let first = at;
  let mantissa = 0;
  let power = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >>> 0 < 10; digit = bytes[++at] - ZERO) mantissa = mantissa * 10 + digit;
  if (digit === mark - ZERO) {
    first++;
    power = ++at;
    for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) mantissa = mantissa * 10 + digit;
    power -= at;
  }
  const digits = at - first;
  if (digits === 0) return -1;
  // Masking two bits maps D, E, d and e to one value.
  if (((digit + ZERO) | 0x21) === 0x65) {
    const exponentSign = bytes[++at];
    if (exponentSign === MINUS || exponentSign === PLUS) at++;
    first = at;
    let exponent = 0;
    for (digit = bytes[at] - ZERO; digit >>> 0 < 10; digit = bytes[++at] - ZERO) exponent = (exponent * 10 + digit) | 0;
    if (at === first) return -1;
    if (at - first > 8) return scanExtreme(bytes, start, at, out, slot);
    power += exponentSign === MINUS ? -exponent : exponent;
  }
  if (digits > 19 || power > 280 || power < -280) return scanExtreme(bytes, start, at, out, slot);
  const size = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
  out[slot] = size * (1 - 2 * isNegative);
  return at;
}

function scanExtreme(bytes: Uint8Array, start: number, end: number, out: Float64Array, slot: number): number {
  if (end - start > 1000) return -1;
  const text = String.fromCharCode(...bytes.subarray(start, end));
  out[slot] = Number(text.replace(',', '.').replace(/d/i, 'e'));
  return Number.isFinite(out[slot]) ? end : -1;
}
