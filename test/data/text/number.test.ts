import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellNumber } from '../../../src/data/text/cells.js';
import { COMMA, POINT } from '../../../src/data/text/number.js';
import { fromPolar } from '../../../src/data/text/polar.js';

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test('a number of the size and length that instruments write reads exactly as JavaScript reads it', () => {
  const written = fc.tuple(fc.double({ min: 1e-8, max: 1e14, noNaN: true }), fc.nat(13), fc.constantFrom('', '-', '+'));
  fc.assert(
    fc.property(written, ([value, digits, sign]) => {
      const text = sign + value.toExponential(digits);
      expect(cellNumber(text, POINT)).toBe(Number(text));
      expect(cellNumber(text.replace('.', ',').replace('e', 'D'), COMMA)).toBe(Number(text));
    }),
    { numRuns: 1000 },
  );
});

test('any double reads back to within a few units in the last place', () => {
  fc.assert(
    fc.property(finite, fc.constantFrom(16, 18, 25), (value, digits) => {
      for (const text of [String(value), value.toExponential(digits)]) {
        expect(Math.abs(cellNumber(text, POINT) - value)).toBeLessThanOrEqual(3 * Number.EPSILON * Math.abs(value));
      }
    }),
    { numRuns: 1000 },
  );
});

test.each([
  ['.5', POINT, 0.5],
  ['5.', POINT, 5],
  ['000500000', POINT, 500000],
  ['1.0e+001', POINT, 10],
  ['0.25-100', POINT, 0.25e-100],
  ['3,000,000', POINT, 3e6],
  ['1,234.5', POINT, 1234.5],
  ['1.234,5', COMMA, 1234.5],
  ["3'000", POINT, 3000],
  ['3\u202f000,5', COMMA, 3000.5],
])('%s is a number', (text, mark, value) => {
  expect(cellNumber(text, mark)).toBe(value);
});

test.each(['', '-', '.', 'e5', '1e', '1e+', '1.2.3', '1,234', '0x10', '1e999', 'NaN', '12abc', '1 2', '--1'])(
  '"%s" is not a number',
  (text) => {
    expect(cellNumber(text, POINT)).toBeNaN();
  },
);

test('polar values agree with Math.cos and Math.sin, and right angles are exact', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -1e6, max: 1e6, noNaN: true }),
      fc.integer({ min: -7200, max: 7200 }),
      (far, tenths) => {
        for (const degrees of [far, tenths / 10]) {
          const { re, im } = fromPolar(Float64Array.of(2), Float64Array.of(degrees));
          const radians = ((degrees % 360) * Math.PI) / 180;
          expect(Math.hypot(re[0] - 2 * Math.cos(radians), im[0] - 2 * Math.sin(radians))).toBeLessThan(6e-15);
        }
      },
    ),
    { numRuns: 1000 },
  );
  const { re, im } = fromPolar(Float64Array.of(1, 1), Float64Array.of(-90, 180));
  expect([...re, ...im].map((part) => part + 0)).toEqual([0, -1, -1, 0]);
});
