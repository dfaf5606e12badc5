import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inverseDft } from '../../../src/dsp/dft.js';
import { evenSweeps } from '../../../src/data/sweeps/even.js';

const grid = (count, startHz = 3e9, stepHz = 1.25e6) => Array.from({ length: count }, (_, k) => startHz + k * stepHz);
const fileOn = (axis, ...positions) => ({
  selected: 'S21',
  axis,
  positions: positions.length,
  values: (position) => ({
    re: Float64Array.from(positions[position]),
    im: Float64Array.from(positions[position], () => 0),
  }),
  warnings: [],
});
const fileOf = (frequenciesHz, values = frequenciesHz) =>
  fileOn({ frequenciesHz: Float64Array.from(frequenciesHz) }, values);

test('rows in any order give the same sweep', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray(grid(20), { minLength: 20 }), (shuffled) => {
      const even = evenSweeps(fileOf(shuffled), {});
      expect(even.tones).toEqual({ startHz: 3e9, stepHz: 1.25e6, count: 20 });
      expect([...even.sweep(0).re]).toEqual(grid(20));
    }),
  );
});

test('a repeated frequency is averaged, with a warning', () => {
  const even = evenSweeps(fileOf([1e9, 2e9, 2e9, 3e9], [1, 2, 2.5, 3]), {});
  expect([...even.sweep(0).re]).toEqual([1, 2.25, 3]);
  expect(even.warnings).toEqual([expect.stringMatching(/repeat a frequency, the first at 2 GHz/)]);
});

test('different sweeps one after another are not averaged', () => {
  expect(() => evenSweeps(fileOf([1e9, 2e9, 1e9, 2e9], [1, 2, -2, 1]), {}).sweep(0)).toThrow(/several sweeps/);
});

test.each([[[3, 3.5, 4]], [[3e18, 3.5e18, 4e18]]])('frequencies of %j Hz are no radio band', (frequenciesHz) => {
  expect(() => evenSweeps(fileOf(frequenciesHz), {})).toThrow(/no radio band. Correct their unit/);
  expect(evenSweeps(fileOf(frequenciesHz), {}, { isAnyBand: true }).warnings).toEqual([
    expect.stringMatching(/no radio/),
  ]);
});

test('the band keeps its edges, and what lies outside it does not matter', () => {
  const even = evenSweeps(fileOf([1e8, 7e8, 1e9, 2e9, 3e9, 3.1e9], [NaN, 0, 1, 2, 3, 0]), {
    band: { start: 1e9, stop: 3e9 },
  });
  expect(even.sweep(0)).toMatchObject({ tones: { startHz: 1e9, stepHz: 1e9, count: 3 }, re: Float64Array.of(1, 2, 3) });
});

test.each([
  ['five digits', grid(801).map((hz) => Number(hz.toPrecision(5))), 1.25e6],
  ['six digits across a decade', grid(3001, 9e9, 2e9 / 3000).map((hz) => Number(hz.toPrecision(6))), 2e9 / 3000],
  ['single precision', grid(10001, 6e10, 1e5).map(Math.fround), 1e5],
])('frequencies rounded to %s stand for their even grid', (_, frequenciesHz, stepHz) => {
  const { tones, warnings } = evenSweeps(fileOf(frequenciesHz), {});
  expect(tones.stepHz / stepHz).toBeCloseTo(1, 5);
  expect(warnings).toEqual([expect.stringMatching(/rounded/)]);
});

test('a grid with any one row missing is refused', () => {
  fc.assert(
    fc.property(fc.integer({ min: 4, max: 900 }), fc.nat(), fc.constantFrom(1e6, 1.25e6), (count, at, stepHz) => {
      const frequenciesHz = grid(count, 3e9, stepHz).toSpliced(1 + (at % (count - 2)), 1);
      expect(() => evenSweeps(fileOf(frequenciesHz), {})).toThrow(/unevenly spaced/);
    }),
  );
});

test('the refusal of a segmented sweep names a band that works', () => {
  const file = fileOf([...grid(10, 1e9, 1e8), ...grid(101, 2e9, 1e7)]);
  expect(() => evenSweeps(file, {})).toThrow('band: { start: 2 GHz, stop: 3 GHz }');
  expect(evenSweeps(file, { band: { start: 2e9, stop: 3e9 } }).tones.count).toBe(101);
});

test.each([
  ['a logarithmic sweep', grid(201, 0, 1).map((k) => 3e9 * 1.001 ** k), /unevenly spaced/],
  ['jitter', grid(201).map((hz, k) => hz + 1e5 * Math.sin(k)), /unevenly spaced/],
  ['one point', [3e9], /only 1 point/],
  ['one frequency', [3e9, 3e9, 3e9], /time sweep/],
  ['a negative frequency', [-1, 0, 1], /frequency number 1 is -1/],
  ['a band that misses', grid(9), /holds 0 of the points, which run from 3 GHz/, { start: 1e9, stop: 2e9 }],
])('%s is refused', (_, frequenciesHz, message, band = undefined) => {
  expect(() => evenSweeps(fileOf(frequenciesHz), { band })).toThrow(message);
});

test('a bad position is refused alone', () => {
  const even = evenSweeps(
    fileOn({ frequenciesHz: Float64Array.of(1e9, 2e9) }, [1, NaN], [0, 0], [Infinity, 1], [1, 2]),
    {},
  );
  expect(() => even.sweep(0)).toThrow(/NaN.* at 2 GHz/);
  expect(() => even.sweep(1)).toThrow(/zero throughout/);
  expect(() => even.sweep(2)).toThrow(/too large at 1 GHz/);
  expect([...even.sweep(3).re]).toEqual([1, 2]);
});

test('impulse responses become tones whose inverse transform gives them back', () => {
  const samples = [0.1, 3, -1, 0.5, 0.25];
  const sweep = evenSweeps(fileOn({ delayStepNs: 2 }, samples), {}).sweep(0);
  expect(sweep).toMatchObject({ tones: { startHz: 0, stepHz: 1e8, count: 5 }, isBaseband: true });
  inverseDft(sweep).re.forEach((value, n) => expect(value).toBeCloseTo(samples[n], 13));
  const placed = evenSweeps(fileOn({ delayStepNs: 2, startHz: 3e9 }, samples), {}).sweep(0);
  expect([placed.tones.startHz, placed.isBaseband]).toEqual([3e9, undefined]);
  expect(() => evenSweeps(fileOn({ delayStepNs: 2 }, samples), { band: { start: 0, stop: 1 } })).toThrow(
    /start: 3 GHz/,
  );
});
