import { expect, test } from 'vitest';
import { flatBle, fullWaveRoom } from '../../bench/accuracy/calibration-cases.js';
import { rms } from '../../src/tracer/calibration/scores.js';
import { scratch } from '../support/scratch.js';
import { corpus } from './reference.js';

const withinTwoSd = (links) => links.filter(({ errorDb, sdDb }) => Math.abs(errorDb) <= 2 * sdDb).length / links.length;

test(
  'a guessed plan of a furnished full-wave room is put right, and predicts other spots',
  { timeout: 400_000 },
  () => {
    const { links, score, sidesMm, reflectionsDb } = fullWaveRoom(corpus('..'), 'a-furnished', scratch());
    expect(Math.max(...sidesMm.map(Math.abs))).toBeLessThan(25);
    expect(rms(reflectionsDb)).toBeLessThan(2);
    expect(score.pathLossDb).toBeLessThan(1.1);
    expect(score.profileDb).toBeLessThan(2.9);
    expect(score.spreadPercent).toBeLessThan(17);
    expect(withinTwoSd(links)).toBeGreaterThan(0.85);
  },
);

test('levels at 11 places of a real flat predict the other 66 better than both baselines', { timeout: 200_000 }, () => {
  const links = flatBle(corpus('..'), 0, scratch());
  const [model, ...baselines] = ['errorDb', 'distanceLawDb', 'interpolatedDb'].map((key) =>
    rms(links.map((link) => link[key])),
  );
  expect(model).toBeLessThan(Math.min(3.3, ...baselines));
  expect(withinTwoSd(links)).toBeGreaterThan(0.85);
});
