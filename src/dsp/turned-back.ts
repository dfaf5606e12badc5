import { Complex } from './complex-number.js';
import { fromEach, valueAt, type ComplexArray } from './complex.js';

/** Turns tone k back by `radians` + k `radiansPerTone`, as a delay does. */
export function turnedBack(values: ComplexArray, radiansPerTone: number, radians = 0): ComplexArray {
  return fromEach(values.re.length, (k) => valueAt(values, k).times(Complex.polar(1, -radians - k * radiansPerTone)));
}
