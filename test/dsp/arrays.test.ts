import { expect, test } from 'vitest';
import { rangeOf } from '../../src/dsp/arrays.js';
import { powerRangeOf } from '../../src/dsp/complex.js';

test.each([0, 1, 8])('a NaN at %d is told, and is no bound', (at) => {
  const values = Float64Array.from({ length: 9 }, (_, n) => n % 4).fill(NaN, at, at + 1);
  expect(rangeOf(values)).toEqual({ min: 0, max: 3, hasNaN: true });
  expect(powerRangeOf({ re: values, im: values })).toEqual({ total: NaN, min: 0, max: 18 });
});
