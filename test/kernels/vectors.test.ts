import fc from 'fast-check';
import { expect, test } from 'vitest';
import { difference, powerOf, scaled } from '../../src/dsp/complex.js';
import { seededRandom } from '../../src/dsp/random.js';
import { spectrumOf } from '../../src/kernels/spectrum.js';
import { leastAbove, momentsAbout, powerRangeOf, rangeOf, stepsBelow } from '../../src/kernels/vectors.js';
import { writeFixed } from '../../src/results/profile-csv.js';

// The kernels take 4,096 values at a time, two to a vector.
const LENGTHS = [0, 1, 2, 801, 4095, 4096, 4097, 9001];

test.each(LENGTHS)('on %d values, typed or in a plain list, the kernels give the bits of plain loops', (length) => {
  const { normal } = seededRandom(length);
  for (const List of [Float64Array, Array]) {
    const [re, im, other] = [0, 1, 2].map(() => List.from({ length }, normal));
    const power = [...re].map((real, n) => real * real + im[n] * im[n]);
    expect(rangeOf(re)).toEqual({ min: Math.min(...re), max: Math.max(...re), hasNaN: false });
    expect(powerRangeOf({ re, im })).toEqual({
      total: power.reduce((a, b) => a + b, 0),
      min: Math.min(...power),
      max: Math.max(0, ...power),
    });
    expect(leastAbove(other, { re, im }, 5)).toBe(Math.min(...other.filter((_, n) => power[n] >= 5)));
    const same = (ours, plain) => expect(ours.join()).toBe(plain.join());
    same(powerOf({ re, im }), power);
    same(
      scaled({ re, im }, 0.3).re,
      re.map((value) => value * 0.3),
    );
    same(
      scaled({ re, im }, other).im,
      im.map((value, n) => value * other[n]),
    );
    same(
      difference({ re, im }, { re: other, im: re }).im,
      im.map((value, n) => value - re[n]),
    );
    const peak = Math.max(...power);
    same(
      stepsBelow(peak, power, 0.5),
      power.map((value) => Math.min(255, Math.round(20 * Math.log10(peak / value)))),
    );
  }
});

test.each(LENGTHS)('the spectrum and the moments of %d values agree with their definitions', (length) => {
  const values = Float64Array.from({ length }, seededRandom(length).uniform);
  const sumOf = (term) => values.reduce((total, value, n) => total + value * term(n), 0);
  for (const angle of [0, 1e-4, 0.3, Math.PI / 4, 3]) {
    const direct = Math.hypot(
      sumOf((n) => Math.cos(angle * n)),
      sumOf((n) => Math.sin(angle * n)),
    );
    expect(Math.abs(spectrumOf(values)(angle) - direct)).toBeLessThanOrEqual(1e-9 * length);
  }
  expect(momentsAbout(values, 7)).toEqual({
    total: sumOf(() => 1),
    linear: sumOf((n) => n - 7),
    square: expect.closeTo(
      sumOf((n) => (n - 7) ** 2),
      2,
    ),
  });
});

test('a NaN anywhere is told, and is no bound', () => {
  for (const at of [0, 1, 4096, 4098]) {
    const values = Float64Array.from({ length: 4099 }, (_, n) => n % 7).fill(NaN, at, at + 1);
    expect(rangeOf(values)).toEqual({ min: 0, max: 6, hasNaN: true });
    expect(powerRangeOf({ re: values, im: values }).total).toBeNaN();
  }
});

test("a profile's numbers are written just as toFixed writes them", () => {
  const tie = fc.integer({ min: -3e6, max: 3e6 }).map((n) => (n + 0.5) / 1e4);
  const usual = fc.integer().map((n) => n / 1234567);
  fc.assert(
    fc.property(fc.oneof(fc.double(), tie, usual), fc.constantFrom(4, 6), (value, decimals) => {
      const bytes = Buffer.alloc(40);
      expect(bytes.toString('latin1', 3, writeFixed(bytes, 3, value, decimals))).toBe(value.toFixed(decimals));
    }),
    { numRuns: 5000 },
  );
});
