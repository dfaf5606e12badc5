import { expect, test } from 'vitest';
import { seededRandom } from '../../src/dsp/random.js';
import { powerPerBin } from '../../src/channel/synthesis/realisation.js';
import { roomIntervals } from '../../src/channel/room/intervals.js';
import { fitRoomModel, leaveOneOutDb, tailInRoom, uncalibratedGainsDb } from '../../src/channel/room/model.js';
import { ALPHA, BETA, DIRECT_NS } from '../support/thesis.js';

test("on the thesis's alphas the room model errs by under 0.5 dB, where their mean errs by 2.48 dB", () => {
  // Alpha is relative to the direct path, whose power falls with the square of its delay.
  const samples = DIRECT_NS.map((delayNs, t) => ({
    delayNs,
    alpha: ALPHA[t],
    betaPerNs: BETA[t],
    densityDb: 10 * Math.log10(ALPHA[t] / delayNs ** 2),
  }));
  const { roomModel, plainMean } = leaveOneOutDb(samples);
  expect(roomModel).toBeCloseTo(0.37, 2);
  expect(plainMean).toBeCloseTo(2.48, 2);
  expect(leaveOneOutDb(samples.slice(0, 1))).toBeNull();
});

test('levels on one exponential give back its gain', () => {
  const samples = [10, 30, 70].map((delayNs) => ({
    delayNs,
    betaPerNs: 0.02,
    densityDb: 10 * Math.log10(1e-8 * Math.exp(-0.02 * delayNs)),
  }));
  expect(fitRoomModel(samples).gainDbPerNs).toBeCloseTo(-80, 9);
});

test.each([
  [0.25, 4000],
  [1, 60],
  [100, 16],
])('the diffuse power is the same on bins of %d ns, %d of them', (binNs, bins) => {
  const tail = tailInRoom({ gainDbPerNs: -80, betaPerNs: 1 / 50 }, 5, 21.3, binNs);
  const total = powerPerBin(tail, 21.3 / binNs, bins).reduce((a, b) => a + b);
  expect(total / (1e-8 * Math.exp(-21.3 / 50) * (50 - 1 / (1 / 50 + 1 / 5)))).toBeCloseTo(1, 9);
});

test("the model's intervals cover the truth about 95 times in 100", () => {
  const random = seededRandom('intervals');
  const errors = { level: 0.1, decay: 0.03, correlation: 0.8, systematic: { level: 0, decay: 0 } };
  const covers = Array.from({ length: 1000 }, () => {
    const samples = [15, 20, 25, 30, 35, 40].map((delayNs) => {
      const [a, b] = [random.normal(), random.normal()];
      const densityDb = -80 + (10 / Math.LN10) * (0.1 * (0.8 * a + 0.6 * b) - 0.02 * delayNs);
      return { delayNs, densityDb, betaPerNs: 0.02 * Math.exp(0.03 * a), errors };
    });
    const { betaCi95, gainCi95 } = roomIntervals(samples);
    return [betaCi95[0] < 0.02 && 0.02 < betaCi95[1], gainCi95[0] < -80 && -80 < gainCi95[1]];
  });
  for (const which of [0, 1]) expect(covers.filter((each) => each[which]).length / 1000).toBeCloseTo(0.96, 1.3);
});

test('level offsets of 4 dB are a gain where many peaks show them, and fading where one does', () => {
  const gainsWith = (peaks) => uncalibratedGainsDb([4, -4].map((offsetDb) => ({ offsetDb, peaks })));
  expect([gainsWith(20), gainsWith(1)]).toEqual([
    [4, -4],
    [0, 0],
  ]);
});
