import { describe, expect, test } from 'vitest';
import { differencesIn } from '../../../src/results/compare/differences.js';
import { DECAY_TIME, OF_CAMPAIGNS } from '../../../src/results/compare/measures.js';
import { fromScatter, holm, marginOf, ofDifference, pValue } from '../../../src/results/compare/statistics.js';

test("Welch's test gives what SciPy's ttest_ind does", () => {
  const uncertainty = ofDifference(fromScatter([48, 51, 50, 53]), fromScatter([52, 58, 55, 61, 54]));
  expect(uncertainty.freedom).toBeCloseTo(6.572275, 4);
  expect(pValue(56 - 50.5, uncertainty)).toBeCloseTo(0.0244698, 6);
  expect(marginOf({ standardError: 1, freedom: 1 })).toBeCloseTo(12.7062, 3);
});

test("Holm's correction multiplies the smallest p the most, and keeps the order", () => {
  expect(holm([0.04, 0.01, 0.03, 0.6]).map((p) => Number(p.toFixed(9)))).toEqual([0.09, 0.04, 0.09, 0.6]);
});

/** Results whose transmitters have these decay times, each with a standard error of `error` in its logarithm. */
function side(name, timesNs, { error, sweeps = name, startHz = 3e9, r2 = 0.9 } = {}) {
  const transmitters = timesNs.map((ns, i) => {
    const betaCi95 = error && [-2.05, 2.05].map((steps) => Math.exp(steps * error) / ns);
    return { name: `tx${i}`, pathLossDb: ns, diffuse: { reverberationNs: ns, r2, betaCi95 } };
  });
  const model = { reverberationNs: timesNs.length / timesNs.reduce((sum, ns) => sum + 1 / ns, 0) };
  const band = { startHz, stopHz: startHz + 1e9, points: 801 };
  return { name, curves: [], sweepDigests: new Set([sweeps]), results: { transmitters, model, band } };
}
const decays = (...sides) => differencesIn([DECAY_TIME], sides);

describe('on made-up campaigns of known truth', () => {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  function alarms(timesNs, { transmitters, error, spread }) {
    const drawn = (ns) => Array.from({ length: transmitters }, () => ns * Math.exp(spread * normal()));
    const trials = Array.from({ length: 400 }, () =>
      decays(...timesNs.map((ns, i) => side(`${i}`, drawn(ns), { error }))),
    );
    return trials.filter((pairs) => pairs.some(({ verdict }) => verdict === 'more than chance')).length / trials.length;
  }

  test.each([
    ['one transmitter with its interval', { transmitters: 1, error: 0.02, spread: 0.02 }],
    ['transmitters that agree', { transmitters: 6, error: 0.02, spread: 0.02 }],
    ['transmitters that differ by far more than their intervals', { transmitters: 4, error: 0.005, spread: 0.04 }],
    ['no intervals', { transmitters: 4, spread: 0.02 }],
  ])('four equal rooms seldom raise an alarm, and a fifth more is seen: %s', (_, design) => {
    expect(alarms([50, 50, 50, 50], design)).toBeLessThan(0.07);
    expect(alarms([50, 60], design)).toBeGreaterThan(0.95);
  });
});

test('without an interval or a second transmitter there is no verdict, nor for a model that was only applied', () => {
  const sure = side('sure', [50], { error: 0.01 });
  expect(decays(sure, side('lone', [90]))).toMatchObject([{ verdict: 'cannot tell', test: 'no interval in lone' }]);
  expect(decays(sure, side('applied', [90, 90, 90], { r2: null }))[0].verdict).toBe('cannot tell');
});

test('results of the same sweeps are paired, but for the intervals of separate bands', () => {
  const [times, shifted] = [
    [40, 50, 60],
    [40.4, 50.51, 60.59],
  ];
  const same = { error: 0.02, sweeps: 'same' };
  expect(decays(side('a', times, same), side('b', shifted, same))).toMatchObject([
    { test: 'paired, 3 transmitters', verdict: 'steady, but within the intervals' },
  ]);
  expect(decays(side('a', times, same), side('b', times.slice(0, 2), same))[0].verdict).toBe('identical');
  const bands = [side('a', times, same), side('b', shifted, { ...same, startHz: 4e9 })];
  expect(decays(...bands)).toMatchObject([{ test: 'intervals', verdict: 'within chance' }]);
  const pathLoss = OF_CAMPAIGNS.filter(({ name }) => name === 'path loss');
  expect(differencesIn(pathLoss, bands)).toMatchObject([
    { test: 'paired, 3 transmitters', verdict: 'more than chance' },
  ]);
});
