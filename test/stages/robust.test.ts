import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { complexArray } from '../../src/dsp/complex.js';
import { seededRandom } from '../../src/dsp/random.js';
import { touchstoneText } from '../../src/data/sweeps/write-touchstone.js';
import { runCampaign } from '../../src/run/run.js';
import { samplePositions } from '../../src/stages/robust/sample-positions.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const robust = (campaign, options = {}) => runCampaign(campaign, { out: scratch(), workers: 0, ...options });
const numbersIn = (value) =>
  typeof value === 'number'
    ? [value]
    : typeof value === 'object' && value
      ? Object.values(value).flatMap(numbersIn)
      : [];

let campaign, truths, results;
const variant = (name, edit) => {
  writeFiles(campaign, { [name]: edit(readFileSync(join(campaign, 'campaign.yaml'), 'utf8')) });
  return robust(join(campaign, name));
};

beforeAll(async () => {
  campaign = await smallCampaign({ transmitters: 3, grid: 5, wallErrorMm: 30 });
  truths = readJson(campaign, 'truth.json').transmitters;
  ({ results } = await robust(campaign));
});

test('it is the default, and finds the truth with walls 30 mm off', () => {
  expect(results).toMatchObject({ method: 'robust', warnings: [] });
  truths.forEach((truth, t) => {
    const { directDelayNs, distanceM, diffuse } = results.transmitters[t];
    expect(Math.abs(directDelayNs - truth.directDelayNs)).toBeLessThan(0.3);
    expect(distanceM).toBeCloseTo(truth.distanceM, 1);
    expect(Math.abs(diffuse.betaPerNs / truth.betaPerNs - 1)).toBeLessThan(0.05);
    expect(Math.abs(diffuse.levelDb - truth.levelDb)).toBeLessThan(1);
    const [low, high] = diffuse.shareCi95;
    expect(Math.abs(diffuse.share - truth.share)).toBeLessThan(0.04);
    expect([low < truth.share, truth.share < high, high - low < 0.15]).toEqual([true, true, true]);
  });
  expect(results.model.fading[0].family).toBe('rayleigh');
  expect(results.model.leaveOneOutDb.roomModel).toBeLessThan(results.model.leaveOneOutDb.plainMean / 2);
});

test('the model predicts the profile and the delay spread better than the rays alone', () => {
  for (const { prediction, rmsDelaySpreadNs } of results.transmitters) {
    const missNs = (score) => Math.abs(score.rmsDelaySpreadNs - rmsDelaySpreadNs);
    for (const score of [prediction.ownFit, prediction.roomModel]) {
      expect(score.pdpErrorDb).toBeLessThan(prediction.tracer.pdpErrorDb / 3);
      expect(missNs(score)).toBeLessThan(missNs(prediction.tracer) / 2);
    }
  }
});

test('the spread over positions is of every position, and lies round the value of their mean', () => {
  const transmitter = results.transmitters[0];
  for (const key of ['pathLossDb', 'meanExcessDelayNs', 'rmsDelaySpreadNs', 'kFactorDb']) {
    const { count, min, max } = transmitter.overPositions[key];
    expect(count).toBe(25);
    expect(min).toBeLessThan(transmitter[key]);
    expect(max).toBeGreaterThan(transmitter[key]);
  }
});

test('an uncalibrated gain moves the level, but not the share or the room model', async () => {
  const { results: louder } = await variant('gain.yaml', (text) =>
    text.replace(/^antennas:[^]*/m, 'antennas: { transmit: -15 dBi }\n'),
  );
  const gainDb = results.transmitters[0].pathLossDb - louder.transmitters[0].pathLossDb;
  const [before, after] = [results, louder].map(({ transmitters }) => transmitters[0]);
  expect(gainDb).toBeGreaterThan(15);
  expect(after.tracer.levelOffsetDb - before.tracer.levelOffsetDb).toBeCloseTo(gainDb, 0);
  expect(after.diffuse.levelDb - before.diffuse.levelDb).toBeCloseTo(gainDb, 0);
  expect(Math.abs(after.diffuse.share - before.diffuse.share)).toBeLessThan(0.015);
  expect(Math.abs(louder.model.gainDbPerNs - results.model.gainDbPerNs)).toBeLessThan(1);
  // The others have the same gain, so their offsets serve.
  expect(after.prediction.roomModel.unalignedErrorDb).toBeLessThan(after.prediction.roomModel.pdpErrorDb + 1);
  expect(louder.warnings).toEqual([expect.stringMatching(/differs from the rays in level/)]);
});

test('without alignment, a lone transmitter has its uncalibrated gain in the error', async () => {
  const { results: lone } = await variant('lone.yaml', (text) =>
    text.replaceAll('{transmitter}', 'tx1').replace(/^antennas:[^]*/m, 'antennas: { transmit: -15 dBi }\n'),
  );
  const { pdpErrorDb, unalignedErrorDb } = lone.transmitters[0].prediction.tracer;
  expect(unalignedErrorDb - pdpErrorDb).toBeGreaterThan(3);
});

test('without rays it still finds the tail, and says what that costs', async () => {
  const { results: alone } = await variant('alone.yaml', (text) => text.replace(/^rays:\n( .*\n)+/m, ''));
  expect(Math.abs(alone.model.betaPerNs / truths[0].betaPerNs - 1)).toBeLessThan(0.06);
  expect(alone.transmitters[0].prediction).toBeUndefined();
  expect(alone.warnings.at(-1)).toMatch(/There are no rays/);
});

test.each([4, 201])('noise of %d points has no tail, no model, and only finite numbers', async (count) => {
  const random = seededRandom('noise');
  const sweep = () => {
    const [re, im] = [0, 1].map(() => Float64Array.from({ length: count }, () => 1e-4 * random.normal()));
    return touchstoneText({ tones: { startHz: 3e9, stepHz: 5e6, count }, re, im }, []);
  };
  const folder = scratch({
    'campaign.yaml': "sweeps: { files: '{position}.s2p' }",
    'a.s2p': sweep(),
    'b.s2p': sweep(),
  });
  const { results: noise } = await robust(folder);
  expect(noise).toMatchObject({ model: null, transmitters: [{ diffuse: null }] });
  expect(noise.transmitters[0].noDiffuseReason).toMatch(
    count === 4 ? /too few points/ : /nothing rises above the noise/,
  );
  expect(numbersIn(noise).every(Number.isFinite)).toBe(true);
});

test('a position without rays is left out of the spreads as well as the mean', async () => {
  const folder = await smallCampaign({ transmitters: 1 });
  rmSync(join(folder, 'traced/tx1/p03.txt'));
  const [{ positions, overPositions, prediction }] = (await robust(folder)).results.transmitters;
  expect([positions, overPositions.rmsDelaySpreadNs.count, prediction.roomModel]).toEqual([8, 8, null]);
});

test('rays filed under the wrong transmitter are warned of', async () => {
  const folder = await smallCampaign();
  for (const [from, to] of [
    ['tx1', 'spare'],
    ['tx2', 'tx1'],
    ['spare', 'tx2'],
  ])
    renameSync(join(folder, 'traced', from), join(folder, 'traced', to));
  expect((await robust(folder)).results.warnings.join('\n')).toMatch(/another (room or )?transmitter/);
});

test('untapered profiles are refused', async () => {
  await expect(robust(campaign, { set: ['measured.taper=none', 'traced.taper=none'] })).rejects.toThrow(/taper: hann/);
});

test('of thousands of positions it keeps a bounded sample from the whole run', () => {
  const reducer = samplePositions.reduce({}, { transmitter: {} });
  for (let position = 0; position < 4900; position++) {
    const measured = complexArray(8);
    measured.re[0] = Math.sqrt(position);
    reducer.add({ measured: { ...measured, taper: 'none' } }, { name: String(position) });
  }
  const kept = samplePositions.merge([{ offset: 0, state: reducer.finish() }], {}).powers.map(([position]) => position);
  expect(kept).toHaveLength(256);
  expect(Math.abs(kept.reduce((a, b) => a + b) / 256 - 2450)).toBeLessThan(270);
});
