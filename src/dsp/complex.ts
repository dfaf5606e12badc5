import { callKernel } from './kernels/call.js';
import { addPower, addScaled, powerRangeOf, scaleInto } from './kernels/vectors.js';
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

export function copyOf({ re, im }: ComplexArray): ComplexArray {
  const copy = uninitialised(re.length);
  copy.re.set(re);
  copy.im.set(im);
  return copy;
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
export function scaled(values: ComplexArray, factors: number | Float64Array): ComplexArray {
  const out = uninitialised(values.re.length);
  scaleInto(out, values, factors);
  return out;
}

/** Adds `a` times the conjugate of `b` to each total. */
export function addCrossSpectrum({ re, im }: ComplexArray, a: ComplexArray, b: ComplexArray): void {
  callKernel('addCrossSpectrum', [re.length, b.re, b.im, a.re, a.im, re, im], [re, im]);
}

export function difference(a: ComplexArray, b: ComplexArray): ComplexArray {
  const { re, im } = uninitialised(a.re.length);
  return { re: addScaled(re, a.re, b.re, -1), im: addScaled(im, a.im, b.im, -1) };
}

/** A record with other values. Node 20 takes microseconds over a literal that starts with a spread and goes on. */
export function withValues<Whole extends ComplexArray>(record: Whole, { re, im }: ComplexArray): Whole {
  return Object.assign({}, record, { re, im });
}
