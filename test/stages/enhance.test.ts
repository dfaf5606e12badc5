import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { scratch, writeFiles } from '../support/scratch.js';

const ROOM = { gainDbPerNs: -76, betaPerNs: 1 / 35, onsetNs: 4 };
const STORED = { formatVersion: 1, method: 'robust', tones: { startHz: 3e9, stepHz: 2e6, count: 501 }, model: ROOM };

let rays;
const run = (campaign, options) => runCampaign(campaign, { out: scratch(), workers: 0, ...options });
function enhance(stored, set = [], campaign = join(rays, 'rays.yaml')) {
  const folder = scratch({ 'model.json': typeof stored === 'string' ? stored : JSON.stringify(stored) });
  return run(campaign, { pipeline: 'enhance', set: [`model.file=${join(folder, 'model.json')}`, ...set] });
}
const oneRay = (files = {}) =>
  scratch({
    'campaign.yaml': "rays: { files: '{position}.txt', carrier: 3.2 GHz }",
    'p1.txt': 'delay(ns) magnitude phase(deg)\n20.4 1e-3 30\n',
    ...files,
  });

beforeAll(async () => {
  rays = await smallCampaign({ grid: 4 });
  writeFiles(rays, { 'rays.yaml': 'rays:\n  files: traced/{transmitter}/{position}.txt\n  carrier: 3.5 GHz\n' });
});

test('estimating from the realisations gives the model back, and that model can be applied in turn', async () => {
  const enhanced = await enhance(STORED);
  expect(enhanced.results).toMatchObject({ method: 'enhance', warnings: [], model: ROOM });
  const { results, out } = await run(join(enhanced.out, 'realisations/1'));
  expect(results.warnings).toEqual([]);
  expect(Math.abs(results.model.betaPerNs / ROOM.betaPerNs - 1)).toBeLessThan(0.02);
  expect(Math.abs(results.model.gainDbPerNs - ROOM.gainDbPerNs)).toBeLessThan(0.5);
  expect(results.model.fading[0].family).toBe('rayleigh');
  results.transmitters.forEach(({ pathLossDb, rmsDelaySpreadNs, diffuse }, t) => {
    const predicted = enhanced.results.transmitters[t];
    expect(Math.abs(pathLossDb - predicted.pathLossDb)).toBeLessThan(0.3);
    expect(Math.abs(rmsDelaySpreadNs / predicted.rmsDelaySpreadNs - 1)).toBeLessThan(0.05);
    expect(Math.abs(diffuse.share - predicted.diffuse.share)).toBeLessThan(0.08);
  });
  const again = await enhance(readFileSync(join(out, 'model.json'), 'utf8'), [], oneRay());
  expect(again.results.model.gainDbPerNs).toBe(results.model.gainDbPerNs);
});

test('the improved profile is the rays plus G exp(-beta tau) in each bin', async () => {
  const { out } = await enhance(STORED, [], oneRay());
  const rows = readFileSync(join(out, 'profiles/tx1/p1.csv'), 'utf8').split('\n');
  expect(rows[0]).toBe('delay_ns,traced_db,model_db,enhanced_model_db');
  for (const row of [rows[30], rows[100], rows[300]]) {
    const [delayNs, , , enhancedDb] = row.split(',').map(Number);
    const power = Math.exp(-delayNs / 35) * (1 - Math.exp((20.4 - delayNs) / 4)) * (1e3 / 2 / 501);
    expect(enhancedDb).toBeCloseTo(-76 + 10 * Math.log10(power), 1);
  }
});

test('realisations say that they are synthetic, and change with the seed and the draw alone', async () => {
  const campaign = oneRay();
  const read = ({ out }, draw) => readFileSync(join(out, `realisations/${draw}/tx1/p1.s2p`), 'utf8');
  const data = (text) => text.replace(/^!.*\n/gm, '');
  const first = await enhance(STORED, ['realisations.count=2'], campaign);
  expect(read(first, 1)).toMatch(/^! Synthetic/);
  expect(read(await enhance(STORED, [], campaign), 1)).toBe(read(first, 1));
  expect(data(read(first, 2))).not.toBe(data(read(first, 1)));
  expect(data(read(await enhance(STORED, ['realisations.seed=2'], campaign), 1))).not.toBe(data(read(first, 1)));
});

test('the rays beside the realisations are the same paths, referred to the middle of the band', async () => {
  const { out } = await enhance(STORED, [], oneRay());
  const [, line] = readFileSync(join(out, 'realisations/rays/tx1/p1.txt'), 'utf8').split('\n');
  // 0.3 GHz over 20.4 ns is 6.12 turns.
  expect(line.split(' ').map(Number)).toEqual([20.4, 1e-3, expect.closeTo(30 - 0.12 * 360, 3)]);
});

test('another band and too few points are warned of', async () => {
  const { results } = await enhance(STORED, ['model.start=27 GHz', 'model.stop=28 GHz', 'model.points=101'], oneRay());
  expect(results.warnings.join('\n')).toMatch(/outside the band[^]*measured in another band[^]*wraps round/);
});

test('a position whose rays have no power is rejected', async () => {
  const { results } = await enhance(STORED, [], oneRay({ 'p2.txt': 'delay(ns) magnitude phase(deg)\n20.4 0 0\n' }));
  expect(results.transmitters[0].positions).toBe(1);
  expect(results.rejected).toMatchObject([{ file: 'p2.txt' }]);
});

test.each([
  ['{ "formatVersion": 1,', /model\.json: it is not JSON/],
  [[], /not a model/],
  [{ ...STORED, formatVersion: 2 }, /format version 2/],
  [{ ...STORED, method: 'classic' }, /--pipeline robust/],
  [{ ...STORED, model: null }, /no diffuse tail/],
  [{ ...STORED, model: { ...ROOM, betaPerNs: -1 } }, /model\.betaPerNs/],
  [{ ...STORED, model: { ...ROOM, fading: [{ family: 'weibull' }] } }, /needs a shape/],
  [{ ...STORED, tones: undefined }, /model\.start=/],
])('a model that cannot be applied is refused with the cure: %j', async (stored, message) => {
  await expect(enhance(stored, [], oneRay())).rejects.toThrow(message);
});

test('the profile keeps falling to the end of the delay range, and a ray beyond it wraps round', async () => {
  const levels = async (rays) => {
    const { out } = await enhance(
      { ...STORED, model: { ...ROOM, betaPerNs: 1 / 15 } },
      [],
      oneRay({ 'p1.txt': `delay(ns) magnitude phase(deg)\n${rays}` }),
    );
    return readFileSync(join(out, 'profiles/tx1/p1.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => Number(row.split(',')[3]));
  };
  const falling = await levels('8.4 1e-3 30\n');
  expect(Math.max(...falling.slice(-20))).toBeLessThan(falling[300] + 1);
  // Bin 300 is at 299.401 ns, and the Hann taper leaves two thirds of a path's power in its bin.
  expect((await levels('8.4 1e-3 30\n799.401 1e-4 0\n'))[300]).toBeCloseTo(-80 + 10 * Math.log10(2 / 3), 2);
});

test("a model's doubts mark what is predicted from it", async () => {
  const doubts = [{ code: 'gated', message: 'the sweeps were gated.' }];
  const { results } = await enhance({ ...STORED, doubts }, [], oneRay());
  expect(results.findings).toContainEqual(
    expect.objectContaining({ code: 'model-in-doubt', doubts: expect.arrayContaining(['level', 'pathLoss']) }),
  );
});

test('scattered positions each keep their own delays, spread and K', async () => {
  const ray = (delayNs) => `delay(ns) magnitude phase(deg)\n${delayNs} 1e-3 30\n`;
  const [near, far, both] = await Promise.all(
    [{ 'p1.txt': ray(10) }, { 'p1.txt': ray(60) }, { 'p1.txt': ray(10), 'p2.txt': ray(60) }].map((files) =>
      enhance(STORED, [], oneRay(files)),
    ),
  );
  const [alone, together] = [[near, far], [both]].map((runs) => runs.map(({ results }) => results.transmitters[0]));
  for (const key of ['rmsDelaySpreadNs', 'meanExcessDelayNs'])
    expect(together[0][key]).toBeCloseTo((alone[0][key] + alone[1][key]) / 2, 1);
  expect(both.results.findings.map(({ code }) => code)).toContain('scattered-positions');
  const [head, ...rows] = readFileSync(join(both.out, 'positions.csv'), 'utf8').trim().split('\n');
  const column = (name) => rows.map((row) => Number(row.split(',')[head.split(',').indexOf(name)]));
  expect(column('rms_delay_spread_ns')).toEqual(alone.map((each) => expect.closeTo(each.rmsDelaySpreadNs, 1)));
  expect(column('k_factor_db')[1]).toBeGreaterThan(column('k_factor_db')[0]);
});
