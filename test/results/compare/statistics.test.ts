import { describe, expect, test } from 'vitest';
import { fitPathLoss } from '../../../src/dsp/path-loss.js';
import { differencesIn } from '../../../src/results/compare/differences.js';
import { DECAY_TIME, decayOfTransmitter, OF_CAMPAIGNS, shown } from '../../../src/results/compare/measures.js';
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
function side(name, timesNs, { error, sweeps = name, startHz = 3e9, r2 = 0.9, arrivalsNs = [] } = {}) {
  const transmitters = timesNs.map((ns, i) => {
    const betaCi95 = error && [-2.05, 2.05].map((steps) => Math.exp(steps * error) / ns);
    const diffuse = { reverberationNs: ns, r2, betaCi95, share: ns / 100 };
    return { name: `tx${i}`, directDelayNs: arrivalsNs[i], distanceM: 0.3 * arrivalsNs[i], pathLossDb: ns, diffuse };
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

  test('a room that is measured again seldom raises an alarm, and 6 % is seen though its transmitters differ by 30', () => {
    const again = (factor) =>
      Array.from({ length: 200 }, () => {
        const ownNs = [0, 1, 2, 3, 4].map(() => 50 * Math.exp(0.3 * normal()));
        const measured = (name, times) =>
          side(
            name,
            ownNs.map((ns) => times * ns * Math.exp(0.015 * normal())),
            { error: 0.015, arrivalsNs: [10, 14, 21, 30, 33] },
          );
        return decays(measured('before', 1), measured('after', factor))[0];
      }).filter(({ verdict }) => verdict === 'more than chance').length / 200;
    expect(again(1)).toBeLessThan(0.07);
    expect(again(1.06)).toBeGreaterThan(0.95);
  });
});

test('without an interval or a second transmitter there is no verdict, nor for a model that was only applied', () => {
  const sure = side('sure', [50], { error: 0.01 });
  expect(decays(sure, side('lone', [90]))).toMatchObject([{ verdict: 'cannot tell', test: 'no interval in lone' }]);
  expect(decays(sure, side('applied', [90, 90, 90], { r2: null }))[0].verdict).toBe('cannot tell');
});

test('results of the same sweeps are paired, and separate bands keep their own errors', () => {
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
  expect(decays(...bands)).toMatchObject([{ test: 'paired, 3 transmitters', verdict: 'within chance' }]);
  const pathLoss = OF_CAMPAIGNS.filter(({ name }) => name === 'path loss');
  expect(differencesIn(pathLoss, bands)).toMatchObject([
    { test: 'paired, 3 transmitters', verdict: 'more than chance' },
  ]);
});

const measureOf = (wanted) => OF_CAMPAIGNS.find(({ name }) => name === wanted);

test("transmitters that stood in the same places get SciPy's ttest_rel, and namesakes in another room do not", () => {
  const before = side('before', [50, 58, 66, 71], { arrivalsNs: [10, 20, 30, 45] });
  const after = (arrivalsNs) => side('after', [51, 59.5, 66.8, 72.3], { arrivalsNs });
  const [same] = differencesIn([measureOf('path loss')], [before, after([17.2, 27, 36.9, 52])]);
  expect(same).toMatchObject({ test: 'paired, 4 transmitters', verdict: 'more than chance' });
  expect(same.p).toBeCloseTo(0.0051091, 6);
  expect(differencesIn([measureOf('path loss')], [before, after([12, 17, 35, 41])])).toMatchObject([
    { test: 'scatter', verdict: 'within chance' },
  ]);
});

test('the exponent of the same transmitters is free of the shadowing that both results have', () => {
  const arrivalsNs = [10, 20, 30, 45];
  const lossesDb = (exponent) => arrivalsNs.map((ns, i) => 10 * exponent * Math.log10(ns) + [3, -4, 2, -1][i]);
  const sides = [2, 2.2].map((exponent) => side(`${exponent}`, lossesDb(exponent), { arrivalsNs }));
  for (const { results } of sides) results.pathLossLaw = fitPathLoss(results.transmitters);
  expect(differencesIn([measureOf('path-loss exponent')], sides)).toMatchObject([
    { value: expect.closeTo(0.2, 9), test: 'paired, 4 transmitters', verdict: 'more than chance' },
  ]);
});

test('one transmitter of the same sweeps does not differ by chance', () => {
  const sides = [50, 50.4].map((ns) => side(`${ns}`, [ns], { error: 0.02, sweeps: 'same' }));
  expect(differencesIn([decayOfTransmitter('tx0')], sides)).toMatchObject([
    { test: 'intervals, same sweeps', verdict: 'steady, but within the intervals' },
  ]);
});

test('no share, and no end of its interval, is over 100 %', () => {
  const share = measureOf('diffuse share');
  expect(shown(share, share.of(side('few', [70, 95, 90])))).toEqual({
    value: 85,
    interval: [expect.closeTo(52.14, 2), 100],
  });
  expect(shown(share, share.of(side('classic', [118, 104]))).value).toBe(100);
});
