import { addScaled } from './arrays.js';
import { Complex, ZERO } from './complex-number.js';
import { anyBuffer } from './spare-buffers.js';

export interface ComplexArray {
  re: Float64Array;
  im: Float64Array;
}

/** It may hold anything. */
export function uninitialised(length: number): ComplexArray {
  const buffer = anyBuffer(16 * length);
  return { re: new Float64Array(buffer, 0, length), im: new Float64Array(buffer, 8 * length, length) };
}

export function complexArray(length: number): ComplexArray {
  const values = uninitialised(length);
  values.re.fill(0);
  values.im.fill(0);
  return values;
}

export function valueAt({ re, im }: ComplexArray, k: number): Complex {
  return new Complex(re[k], im[k]);
}

export function fromEach(length: number, valueOf: (k: number) => Complex): ComplexArray {
  const out = uninitialised(length);
  for (let k = 0; k < length; k++) ({ re: out.re[k], im: out.im[k] } = valueOf(k));
  return out;
}

/** The sum of the terms from `start` up to `stop`. */
export function sumOf(start: number, stop: number, termOf: (k: number) => Complex): Complex {
  let total = ZERO;
  for (let k = start; k < stop; k++) total = total.plus(termOf(k));
  return total;
}

export function product(a: ComplexArray, b: ComplexArray): ComplexArray {
  const out = uninitialised(a.re.length);
  for (let k = 0; k < a.re.length; k++) {
    out.re[k] = a.re[k] * b.re[k] - a.im[k] * b.im[k];
    out.im[k] = a.re[k] * b.im[k] + a.im[k] * b.re[k];
  }
  return out;
}

/** A view of some of the values. */
export function sliceOf({ re, im }: ComplexArray, start: number, stop: number): ComplexArray {
  return { re: re.subarray(start, stop), im: im.subarray(start, stop) };
}

export function copyOf({ re, im }: ComplexArray): ComplexArray {
  const copy = uninitialised(re.length);
  copy.re.set(re);
  copy.im.set(im);
  return copy;
}

/** Adds |z|² of each element to its total. */
export function addPower(totals: Float64Array, { re, im }: ComplexArray): Float64Array {
  for (let k = 0; k < totals.length; k++) totals[k] += re[k] * re[k] + im[k] * im[k];
  return totals;
}

/** Of |z|². Only the total shows a NaN. */
export function powerRangeOf({ re, im }: ComplexArray): { total: number; max: number; min: number } {
  let total = 0;
  let max = 0;
  let min = Infinity;
  for (let k = 0; k < re.length; k++) {
    const power = re[k] * re[k] + im[k] * im[k];
    total += power;
    if (power > max) max = power;
    if (power < min) min = power;
  }
  return { total, max, min };
}

/** |z|² of each element. */
export function powerOf(values: ComplexArray): Float64Array {
  return addPower(new Float64Array(values.re.length), values);
}

/** The mean of |z|². */
export function meanPower(values: ComplexArray): number {
  return powerRangeOf(values).total / values.re.length;
}

/** Each element times one real factor, or times its own. */
export function scaled({ re, im }: ComplexArray, factors: number | Float64Array): ComplexArray {
  const out = uninitialised(re.length);
  const each = typeof factors === 'number' ? out.im.fill(factors) : factors;
  for (let k = 0; k < re.length; k++) {
    out.re[k] = re[k] * each[k];
    out.im[k] = im[k] * each[k];
  }
  return out;
}

/** Adds `a` times the conjugate of `b` to each total. */
export function addCrossSpectrum({ re, im }: ComplexArray, a: ComplexArray, b: ComplexArray): void {
  for (let k = 0; k < re.length; k++) {
    re[k] += a.re[k] * b.re[k] + a.im[k] * b.im[k];
    im[k] += a.im[k] * b.re[k] - a.re[k] * b.im[k];
  }
}

export function difference(a: ComplexArray, b: ComplexArray): ComplexArray {
  const { re, im } = uninitialised(a.re.length);
  return { re: addScaled(re, a.re, b.re, -1), im: addScaled(im, a.im, b.im, -1) };
}

/** A record with other values. Node 20 takes microseconds over a literal that starts with a spread and goes on. */
export function withValues<Whole extends ComplexArray>(record: Whole, { re, im }: ComplexArray): Whole {
  return Object.assign({}, record, { re, im });
}

/** What brings a response so many bins forward: exp(j 2 pi bins f), with f from the middle of the band, over its width. */
export function phaseRamp(count: number, bins: number): ComplexArray {
  const step = Complex.polar(1, (2 * Math.PI * bins) / count);
  const { re, im } = uninitialised(count);
  ({ re: re[0], im: im[0] } = Complex.polar(1, Math.PI * bins * (1 / count - 1)));
  for (let k = 1; k < count; k++) {
    re[k] = re[k - 1] * step.re - im[k - 1] * step.im;
    im[k] = im[k - 1] * step.re + re[k - 1] * step.im;
  }
  return { re, im };
}
