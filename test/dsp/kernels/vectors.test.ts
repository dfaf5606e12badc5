import fc from 'fast-check';
import { expect, test } from 'vitest';
import { difference, powerOf, scaled } from '../../../src/dsp/complex.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { profileRows } from '../../../src/dsp/kernels/profile-rows.js';
import {
  leastAbove,
  logarithmsOf,
  powerRangeOf,
  rangeOf,
  stepsBelow,
  times,
} from '../../../src/dsp/kernels/vectors.js';

// The kernels take 4,096 values at a time, two to a vector.
const LENGTHS = [0, 1, 2, 801, 4095, 4096, 4097, 9001];

test.each(LENGTHS)('on %d values, typed or in a plain list, the kernels give what plain loops do', (length) => {
  const { normal } = seededRandom(length);
  for (const List of [Float64Array, Array]) {
    const [re, im, other] = [0, 1, 2].map(() => List.from({ length }, normal));
    const power = [...re].map((real, n) => real * real + im[n] * im[n]);
    expect(rangeOf(re)).toEqual({ min: Math.min(...re), max: Math.max(...re), hasNaN: false });
    expect(powerRangeOf({ re, im })).toEqual({
      total: expect.closeTo(
        power.reduce((a, b) => a + b, 0),
        9,
      ),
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
    same(
      times(re, 0.3),
      re.map((value) => value * 0.3),
    );
    expect([...logarithmsOf(power, 2)]).toEqual(power.map((value) => expect.closeTo(2 * Math.log(value), 13)));
    const peak = Math.max(...power);
    same(
      stepsBelow(peak, power, 0.5),
      power.map((value) => Math.min(255, Math.round(20 * Math.log10(peak / value)))),
    );
  }
});

test('a NaN anywhere is told, and is no bound', () => {
  for (const at of [0, 1, 4096, 4098]) {
    const values = Float64Array.from({ length: 4099 }, (_, n) => n % 7).fill(NaN, at, at + 1);
    expect(rangeOf(values)).toEqual({ min: 0, max: 6, hasNaN: true });
    expect(powerRangeOf({ re: values, im: values }).total).toBeNaN();
  }
});

test("a profile's rows are written just as toFixed writes them", () => {
  const tie = fc.integer({ min: -3e6, max: 3e6 }).map((n) => (n + 0.5) / 1e4);
  const usual = fc.integer().map((n) => n / 1234567);
  const level = fc.oneof(fc.double(), tie, usual, fc.constantFrom(0.03125, 9.99995, -0.99996, -1e-9, -0));
  const binNs = fc.oneof(
    fc.double({ min: 0, max: 1e15, noNaN: true }),
    fc.nat().map((n) => (n + 0.5) / 1e6),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(level, level), { maxLength: 5 }), binNs, (rows, step) => {
      const columns = [0, 1].map((column) => Float64Array.from(rows, (row) => row[column]));
      const cell = (value) => (Math.abs(value) < 1e19 ? value.toFixed(4) : 'NaN');
      expect(Buffer.concat(profileRows(rows.length, step, columns)).toString()).toBe(
        rows.map((row, n) => `${(n * step).toFixed(6)},${row.map(cell)}\n`).join(''),
      );
    }),
    { numRuns: 3000 },
  );
});

test('a long profile is written whole, and a curve that ends early goes on as NaN', () => {
  const levels = Float64Array.from({ length: 2500 }, (_, n) => -n);
  const lines = Buffer.concat(profileRows(2500, 0.5, [levels, levels.subarray(0, 1500)]))
    .toString()
    .split('\n');
  expect(lines).toHaveLength(2501);
  expect(lines[1024]).toBe('512.000000,-1024.0000,-1024.0000');
  expect(lines[2499]).toBe('1249.500000,-2499.0000,NaN');
});
