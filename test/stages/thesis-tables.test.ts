import { expect, test } from 'vitest';
import { aggregate } from '../../src/stages/classic/aggregate.js';
import { ALPHA, BETA, DIRECT_NS } from '../support/thesis.js';

// Tables 4.2 to 4.6 of J. Saiz Gándara's thesis (Universidad de Cantabria, 2021).
const DIFFUSE = [0.5091, 0.3818, 0.6042, 0.3769, 0.8608, 0.8452];
const MEASURED = [2.1072, 2.4131, 2.6785, 3.6401, 4.687, 3.5782];
const R2 = [
  { askedNs: [0, 300], r2: [0.5818, 0.6242, 0.586, 0.5645, 0.5616, 0.6118] },
  { askedNs: [15, 350], r2: [0.6264, 0.7064, 0.6168, 0.6757, 0.5937, 0.6198] },
  { askedNs: [30, 350], r2: [0.6271, 0.6969, 0.6018, 0.6894, 0.5875, 0.6518] },
  { askedNs: [30, 300], r2: [0.5483, 0.5942, 0.5662, 0.5962, 0.5443, 0.6173] },
  { askedNs: [15, 400], r2: [0.6788, 0.7162, 0.6531, 0.7111, 0.6694, 0.6828] },
  { askedNs: [30, 400], r2: [0.6752, 0.707, 0.6405, 0.722, 0.6641, 0.7035] },
];

const units = DIRECT_NS.map((directDelayNs, t) => ({
  spread: {},
  fits: {
    profiles: {
      name: `tx${t + 1}`,
      positions: [],
      curves: { binNs: 1, tones: { startHz: 3e9, stepHz: 1.25e6, count: 801 } },
    },
    directDelayNs,
    powers: { diffusePower: DIFFUSE[t], measuredPower: MEASURED[t] },
    // The thesis gives alpha and beta for its chosen window only; the others get values that would show.
    fits: R2.map(({ askedNs, r2 }, w) => ({
      askedNs,
      r2: r2[t],
      doubts: [],
      alpha: w === 5 ? ALPHA[t] : 1,
      betaPerNs: w === 5 ? BETA[t] : 1,
    })),
  },
}));
const { model, transmitters } = await aggregate.gather(
  units,
  {},
  { campaign: { settings: {} }, warn: expect.unreachable },
);

test('the delays give the distances of table 4.2', () => {
  expect(transmitters.map(({ result }) => result.distanceM.toFixed(1))).toEqual([
    '4.2',
    '5.4',
    '6.3',
    '6.9',
    '8.4',
    '9.6',
  ]);
});

test('the sums of table 4.3 select 30 to 400 ns', () => {
  expect(model.windows.map(({ r2Sum }) => Number(r2Sum.toFixed(4)))).toEqual([
    3.5299, 3.8388, 3.8545, 3.4665, 4.1114, 4.1123,
  ]);
  expect(model.windowNs).toEqual([30, 400]);
});

test('the means and standard deviations are those of table 4.4', () => {
  expect(model.alpha).toBeCloseTo(0.0087475, 8);
  expect(model.alphaSd).toBeCloseTo(0.00425, 5);
  expect(model.betaPerNs).toBeCloseTo(0.0206333, 7);
  expect(model.betaSdPerNs).toBeCloseTo(0.00076755, 7);
});

test('the powers of table 4.5 give the shares of table 4.6', () => {
  [24.16, 15.82, 22.55, 10.35, 18.36, 23.62].forEach((percent, t) => {
    expect(Math.abs(100 * transmitters[t].result.diffuse.share - percent)).toBeLessThan(0.01);
  });
  expect(model.share).toBeCloseTo(0.191, 3);
});
