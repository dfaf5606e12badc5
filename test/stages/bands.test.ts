import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { touchstoneText } from '../../src/data/sweeps/write-touchstone.js';
import { runCampaign } from '../../src/run/run.js';
import { exponential, observe } from '../support/channel.js';
import { scratch } from '../support/scratch.js';

const TONES = { startHz: 3e9, stepHz: 1e9 / 512, count: 1024 };
const [LOW, HIGH] = [
  { decayNs: 45, level: 1e-8 },
  { decayNs: 25, level: 4e-8 },
];
let folder, results, out;

beforeAll(async () => {
  // Two rooms side by side in frequency, each 1 GHz wide.
  const [low, high] = [LOW, HIGH].map(
    ({ decayNs, level }, seed) =>
      observe({ paths: [[20.3, 1e-6]], diffuse: exponential(level, decayNs, 20.3), noise: 1e-13, positions: 16, seed })
        .sweeps,
  );
  const files = low.map((sweep, p) => {
    const [re, im] = ['re', 'im'].map((part) => Float64Array.from([...sweep[part], ...high[p][part]]));
    return [`p${p + 10}.s2p`, touchstoneText({ tones: TONES, re, im }, [])];
  });
  folder = scratch({
    'campaign.yaml': "sweeps: { files: '{position}.s2p' }\nroom: { volume: 300 m^3 }\n",
    ...Object.fromEntries(files),
  });
  // The two halves are unrelated, which is no fault to correct here.
  const set = ['split-bands.count=2', 'conditioned.faults=[]', 'tail.slopes=1'];
  ({ results, out } = await runCampaign(folder, { out: scratch(), workers: 0, set }));
});

test('each sub-band has its own decay time, gain, share and absorption, inside their intervals', () => {
  expect(results.bands.map(({ startHz, stopHz }) => [startHz, stopHz])).toEqual([
    [3e9, 4e9 - TONES.stepHz],
    [4e9, 5e9 - TONES.stepHz],
  ]);
  for (const [b, { decayNs, level }] of [LOW, HIGH].entries()) {
    const band = results.bands[b];
    const truths = {
      reverberation: decayNs,
      gain: 10 * Math.log10(level * Math.exp(20.3 / decayNs)),
      share: (level * decayNs) / (1e-6 + level * decayNs),
      absorption: (4 * 300) / (0.299792458 * decayNs),
    };
    expect(Math.abs(band.reverberationNs / decayNs - 1)).toBeLessThan(0.04);
    for (const [name, truth] of Object.entries(truths)) {
      const [low, high] = band[`${name}Ci95`];
      expect(Math.abs(truth - (low + high) / 2), name).toBeLessThan(high - low);
      // Without rays, the share's interval also reaches down by the paths that could have merged into the tail.
      const width = name === 'share' ? 2 * (high - band.share) : high - low;
      expect(width / Math.abs(truth), name).toBeLessThan(0.25);
    }
    expect(band.shareCi95[0]).toBeGreaterThan((2 / 3) * truths.share);
  }
  expect(readFileSync(join(out, 'bands.csv'), 'utf8').trim().split('\n')).toHaveLength(3);
});

test("positions.csv has each position's delay spread and K-factor", () => {
  const [header, ...rows] = readFileSync(join(out, 'positions.csv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const { rmsDelaySpreadNs, kFactorDb } = results.transmitters[0].overPositions;
  const meanOf = (name) => rows.reduce((total, row) => total + Number(row[header.indexOf(name)]), 0) / rows.length;
  expect([meanOf('rms_delay_spread_ns'), meanOf('k_factor_db')]).toEqual([
    expect.closeTo(rmsDelaySpreadNs.mean, 3),
    expect.closeTo(kFactorDb.mean, 3),
  ]);
});

test('too many sub-bands are refused, with how many there may be', async () => {
  await expect(runCampaign(folder, { out: scratch(), workers: 0, set: ['split-bands.count=17'] })).rejects.toThrow(
    /--bands 16 or fewer/,
  );
});
