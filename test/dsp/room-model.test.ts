import { expect, test } from 'vitest';
import { powerPerBin } from '../../src/dsp/realisation.js';
import { fitRoomModel, leaveOneOutDb } from '../../src/dsp/room-model.js';
import { tailInRoom } from '../../src/dsp/tail/curve.js';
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
