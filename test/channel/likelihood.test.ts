import { expect, test } from 'vitest';
import { tailCurve } from '../../src/channel/tail/curve.js';
import { fitSlopes } from '../../src/channel/tail/fit.js';
import { firstPathRates, updatePathRates } from '../../src/channel/tail/missed-paths.js';
import { inlierDensity, missedPathDensity } from '../../src/channel/tail/mixture.js';
import { onsetEvidence, onsetFraction } from '../../src/channel/tail/onset.js';
import { TUNED } from '../../src/channel/tuned.js';

const BINS = 240;
const FLUCTUATION = { looks: 16, tracerError: 0 };
const x = Float64Array.from({ length: BINS }, (_, i) => i);
const slopesOf = (pairs) => pairs.map(([level, decayPerBin]) => ({ level, decayPerBin }));

function profileOf(powerAt) {
  const none = new Float64Array(BINS);
  return {
    x,
    measured: x.map(powerAt),
    traced: none,
    tracedNearby: none,
    length: BINS,
    rangeBins: Infinity,
    positions: 16,
  };
}

// The answers maximise the sum of scipy.stats.gamma.logpdf over the bins from 4 on, by scipy.optimize.minimize.
test.each([
  { truth: [[1, 0.05]], scipy: [0.986964, 0.0498742, 1.01184e-4] },
  {
    truth: [
      [1, 0.15],
      [0.05, 0.025],
    ],
    scipy: [0.91961, 0.152001, 0.0536661, 0.0256818, 1.22881e-4],
  },
])(
  'with every bin kept, the fit of $truth.length slopes is that of the greatest Gamma likelihood',
  ({ truth, scipy }) => {
    const data = profileOf(
      (at) =>
        truth.reduce((sum, [level, rate]) => sum + level * Math.exp(-rate * at), 1e-4) * (1 + 0.3 * Math.sin(at * at)),
    );
    const guess = {
      slopes: slopesOf(truth.map(([level, rate]) => [2 * level, 1.3 * rate])),
      onsetBins: 0,
      noise: 3e-4,
    };
    const { slopes, noise } = fitSlopes(data, FLUCTUATION, guess, { start: 4, stop: BINS, keepsPaths: true }).tail;
    const ours = [...slopes.flatMap(({ level, decayPerBin }) => [level * (1 - TUNED.trimmed), decayPerBin]), noise];
    ours.forEach((value, i) => expect(Math.abs(value / scipy[i] - 1)).toBeLessThan(0.005));
  },
);

test('the density of an inlier is that of scipy.stats.gamma, and that of a missed path integrates to 1', () => {
  [
    [0.6, 0.60501],
    [1, 1.37241],
    [1.5, 0.29425],
    [2, 0.01727],
  ].forEach(([ratio, pdf]) => expect(inlierDensity(Math.cbrt(ratio), 1 / 12) / pdf).toBeCloseTo(1, 1.5));
  let total = 0;
  for (let ratio = 0.01; ratio < 1e5; ratio *= 1.01)
    total += missedPathDensity(Math.cbrt(ratio), 1 / 12) * ratio * Math.log(1.01);
  expect(total).toBeCloseTo(1, 1);
});

test('paths that no ray marks are left out of the fit', () => {
  const data = profileOf((at) => (Math.exp(-at / 20) + 1e-4) * (at < 80 && at % 7 === 0 ? 10 : 1));
  const guess = { slopes: slopesOf([[2, 0.07]]), onsetBins: 0, noise: 1e-4 };
  const { tail, inlier } = fitSlopes(data, FLUCTUATION, guess, { depthDb: 45 });
  expect(1 / tail.slopes[0].decayPerBin).toBeCloseTo(20, 0);
  expect([inlier[21] < 0.01, inlier[22] > 0.8]).toEqual([true, true]);
});

test("a bin's rate of missed paths is the mean of the others', weighted by their nearness", () => {
  const inlier = x.map((i) => (i === 30 ? 0 : 1));
  const rates = firstPathRates(BINS);
  updatePathRates(rates, x, { start: 4, end: 70, inlier, expected: x }, true);
  const weightOf = (i) => Math.exp(-Math.abs(i - 40) / TUNED.clusterBins);
  const others = x.subarray(4, 70).reduce((sum, i) => sum + weightOf(i), -1);
  expect([rates.missed[30], rates.missed[40]]).toEqual([0, expect.closeTo(weightOf(30) / others, 8)]);
});

test('the likeliest onset is the true one', () => {
  const data = profileOf((at) => Math.exp(-at / 100) * -Math.expm1(-at / 30) + 1e-4);
  const evidence = onsetEvidence(data, { looks: 400, tracerError: 0 }, { slopes: slopesOf([[1, 0.01]]), noise: 1e-4 });
  expect(onsetFraction(evidence)).toBeCloseTo(0.3, 5);
});

test("a tail's curve is the sum of its laps round the delay range, or starts at the arrival", () => {
  const tail = { slopes: slopesOf([[1, 0.01]]), onsetBins: 3 };
  const powerAt = (at) => (at > 0 ? Math.exp(-at / 100) * -Math.expm1(-at / 3) : 0);
  const laps = (bin) => [...Array(20).keys()].reduce((sum, lap) => sum + powerAt(bin - 20.4 + lap * BINS), 0);
  expect([...tailCurve(tail, 20.4, BINS)]).toEqual([...x].map((bin) => expect.closeTo(laps(bin), 8)));
  expect([...tailCurve(tail, 20.4, BINS, false)]).toEqual([...x].map((bin) => expect.closeTo(powerAt(bin - 20.4), 8)));
});
