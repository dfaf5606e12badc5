import { describe, expect, test } from 'vitest';
import { fitPathLoss } from '../../src/dsp/path-loss.js';
import { masked, signalMaskOf } from '../../src/channel/signal-mask.js';
import { widebandOf } from '../../src/channel/wideband.js';
import { exponential, observe, tracedProfile } from '../support/channel.js';

const near = (value, expected, fraction) => expect(Math.abs(value / expected - 1)).toBeLessThan(fraction);

describe('two paths of power 1 and 0.2, 30 ns apart', () => {
  const [a, b, gapNs] = [1, 0.2, 30];
  const found = widebandOf(
    tracedProfile([
      [50.4, a],
      [50.4 + gapNs, b],
    ]),
    1,
    50.4,
  );

  test('have the mean delay and spread of two points', () => {
    near(found.meanExcessDelayNs, (gapNs * b) / (a + b), 1e-3);
    near(found.rmsDelaySpreadNs, (gapNs * Math.sqrt(a * b)) / (a + b), 1e-3);
  });

  test('have a K-factor of their ratio', () => expect(found.kFactorDb).toBeCloseTo(10 * Math.log10(a / b), 1));

  test('decorrelate as a cosine, and never to 0.5', () => {
    const at = (level) =>
      (1e3 * Math.acos(((level * (a + b)) ** 2 - a * a - b * b) / (2 * a * b))) / (2 * Math.PI * gapNs);
    near(found.coherenceBandwidthMHz.at90, at(0.9), 1e-3);
    near(found.coherenceBandwidthMHz.at70, at(0.7), 1e-3);
    expect(found.coherenceBandwidthMHz.at50).toBeNull();
  });

  test('span their gap in every window and interval that reaches the weaker', () => {
    expect(found.delayWindowNs.at50).toBeLessThan(1.5);
    expect(Math.abs(found.delayWindowNs.at90 - gapNs)).toBeLessThan(1.5);
    // The taper's main lobe is 2.4 bins wide at -9 dB, and 1.2 at -2 dB.
    expect(Math.abs(found.delayIntervalNs.at9 - gapNs - 1.8)).toBeLessThan(0.4);
  });
});

test('one path has no spread, no K-factor and no coherence bandwidth', () => {
  const found = widebandOf(tracedProfile([[50.4, 1]]), 1, 50.4);
  expect(found.rmsDelaySpreadNs).toBeLessThan(0.05);
  expect(found).toMatchObject({ kFactorDb: null, coherenceBandwidthMHz: { at50: null, at70: null, at90: null } });
});

describe('an exponential of 20 ns', () => {
  const [decayNs, binNs] = [20, 0.1];
  const found = widebandOf(
    Float64Array.from({ length: 4000 }, (_, n) => Math.exp((-(n + 0.5) * binNs) / decayNs)),
    binNs,
    -0.5,
  );

  test('has that mean delay and spread', () => {
    near(found.meanExcessDelayNs, decayNs, 1e-3);
    near(found.rmsDelaySpreadNs, decayNs, 1e-3);
  });

  test.each([50, 70, 90])('has the coherence bandwidth of a Lorentzian at %d %%', (level) => {
    near(
      found.coherenceBandwidthMHz[`at${level}`],
      (1e3 * Math.sqrt((100 / level) ** 2 - 1)) / (2 * Math.PI * decayNs),
      1e-3,
    );
  });

  test.each([50, 75, 90])('has a %d %% window of T ln((1 + q) / (1 - q))', (part) => {
    near(found.delayWindowNs[`at${part}`], decayNs * Math.log((100 + part) / (100 - part)), 1e-3);
  });

  test.each([9, 12, 15])('has a %d dB interval of as many nepers', (depthDb) => {
    near(found.delayIntervalNs[`at${depthDb}`], (decayNs * depthDb * Math.LN10) / 10, 5e-3);
  });
});

test('noise 25 dB under an exponential does not lengthen its spread', () => {
  const noise = 10 ** -2.5;
  const { measured } = observe({ diffuse: exponential(1, 20, 30), noise, positions: 60 });
  const gate = signalMaskOf(measured, 60, 30, { slopes: [{ level: 1, decayPerBin: 1 / 20 }], onsetBins: 0, noise });
  // An exponential cut at 25 dB has a spread of 0.95 T.
  near(widebandOf(masked(measured, gate), 1, 30 - gate.start).rmsDelaySpreadNs, 19, 0.04);
});

describe('the path-loss law', () => {
  const links = (distancesM, errorsDb = []) =>
    distancesM.map((distanceM, i) => ({ distanceM, pathLossDb: 43 + 17 * Math.log10(distanceM) + (errorsDb[i] ?? 0) }));

  test('gives back the exponent, the intercept and the shadowing', () => {
    const law = fitPathLoss(links([1, 10, 100], [1, -2, 1]));
    const expected = { exponent: 1.7, at1mDb: 43, shadowingDb: Math.sqrt(6), exponentSe: Math.sqrt(6 / 200) };
    for (const [key, value] of Object.entries(expected)) expect(law[key]).toBeCloseTo(value, 9);
  });

  test('needs different distances, and three of them for its errors', () => {
    expect(fitPathLoss(links([5, 5.2, 5.4]))).toBeUndefined();
    expect(fitPathLoss(links([2, 8]))).toMatchObject({ exponentSe: null, shadowingDb: null });
  });
});
