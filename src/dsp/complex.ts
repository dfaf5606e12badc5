import { anyBuffer } from './spare-buffers.js';

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

export function complexArray(length: number): ComplexArray {
  const buffer = anyBuffer(16 * length);
  return { re: new Float64Array(buffer, 0, length).fill(0), im: new Float64Array(buffer, 8 * length, length).fill(0) };
}

export function copyOf({ re, im }: ComplexArray): ComplexArray {
  const copy = complexArray(re.length);
  copy.re.set(re);
  copy.im.set(im);
  return copy;
}

/** |z|² of each element. */
export function powerOf(values: ComplexArray): Float64Array {
  return powerInto(new Float64Array(values.re.length), values);
}

export function powerInto(power: Float64Array, { re, im }: ComplexArray): Float64Array {
  for (let n = 0; n < re.length; n++) power[n] = re[n] * re[n] + im[n] * im[n];
  return power;
}

/** Adds |z|² of each element to its total. */
export function addPower(totals: Float64Array, { re, im }: ComplexArray): void {
  for (let n = 0; n < re.length; n++) totals[n] += re[n] * re[n] + im[n] * im[n];
}

/** The mean of |z|². */
export function meanPower({ re, im }: ComplexArray): number {
  let sum = 0;
  for (let n = 0; n < re.length; n++) sum += re[n] * re[n] + im[n] * im[n];
  return sum / re.length;
}

/** Each element times one real factor, or times its own. */
export function scaled({ re, im }: ComplexArray, factors: number | Float64Array): ComplexArray {
  const out = complexArray(re.length);
  for (let n = 0; n < re.length; n++) {
    const factor = typeof factors === 'number' ? factors : factors[n];
    out.re[n] = re[n] * factor;
    out.im[n] = im[n] * factor;
  }
  return out;
}
