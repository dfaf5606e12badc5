import { expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { distanceLaw } from '../../src/tracer/calibration/baselines.js';
import { foldsOf } from '../../src/tracer/calibration/folds.js';
import { kriged, krigingOf } from '../../src/tracer/prediction/kriging.js';

const FROM = [0, 0, 2];
const linkTo = (to, more = {}) => ({ transmitter: 'a', from: FROM, to, positions: [{ at: to }], ...more });

test('neighbouring positions are left out together, and distant spots apart', () => {
  const xs = [1, 1.2, 1.4, 5, 5.1, 9];
  expect(foldsOf(xs.map((x) => linkTo([x, 0, 1])))).toEqual({ leftOut: 'spots', count: 3, ofLink: [0, 0, 0, 1, 1, 2] });
});

test('with one grid, whole transmitters are left out, and one site under two names counts once', () => {
  const links = [0, 0, 3].map((y, i) => linkTo([5, 0, 1], { transmitter: `tx${i}`, from: [0, y, 2] }));
  expect(foldsOf(links)).toEqual({ leftOut: 'transmitters', count: 2, ofLink: [0, 0, 1] });
  expect(() => foldsOf(links.slice(0, 2))).toThrow(/needs 2 or more transmitters/);
});

test('the law of distance finds an exponent', () => {
  const gainDb = (metres) => -40 - 33 * Math.log10(metres);
  const known = [1, 2, 4, 8, 16].map((metres) => linkTo([metres, 0, 2], { gainDb: gainDb(metres) }));
  expect(distanceLaw(known, () => false)(linkTo([30, 0, 2]))).toBeCloseTo(gainDb(30), 0);
});

test('kriging solves the normal equations, whichever end sends', () => {
  const [xs, dbs, at] = [[3, 6.5], [2, -1], 4.4];
  const correlation = (a, b) => 0.7 * Math.exp(-Math.abs(a - b) / 2);
  const [between, towards] = [correlation(...xs), xs.map((x) => correlation(x, at))];
  const weights = [0, 1].map((i) => (towards[i] - between * towards[1 - i]) / (1 - between ** 2));
  const residuals = xs.map((x, i) => ({ from: FROM, to: [x, 0, 1], db: dbs[i] }));
  expect(kriged({ residuals, lengthM: 2, share: 0.7 }, { from: [at, 0, 1], to: FROM })).toEqual({
    db: expect.closeTo(
      weights.reduce((total, weight, i) => total + weight * dbs[i], 0),
      9,
    ),
    left: expect.closeTo(
      weights.reduce((left, weight, i) => left - weight * correlation(xs[i], at), 1),
      9,
    ),
    apartM: expect.closeTo(1.4, 9),
  });
});

test('kriging trusts neighbours only where their residuals are alike', () => {
  const { normal } = seededRandom('residuals');
  const shareOf = (dbAt) =>
    krigingOf(Array.from({ length: 60 }, (_, i) => ({ from: FROM, to: [0.5 * i, 0, 1], db: dbAt(0.5 * i) }))).share;
  expect(shareOf(() => normal())).toBeLessThan(0.25);
  expect(shareOf((x) => 3 * Math.sin(x / 2) + normal())).toBeGreaterThan(0.6);
});
