import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { readJson } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const classic = (campaign, options = {}) =>
  runCampaign(campaign, { pipeline: 'classic', out: scratch(), workers: 0, ...options });
const SWEEPS = 'sweeps:\n  files: measured/{transmitter}/{position}.s2p\n';

test('with a perfect tracer it finds the true delay, path loss, decay and share', async () => {
  const campaign = await smallCampaign({ grid: 5 });
  const { results } = await classic(campaign);
  expect(results.warnings).toEqual([]);
  readJson(campaign, 'truth.json').transmitters.forEach((truth, t) => {
    const found = results.transmitters[t];
    expect(Math.abs(found.directDelayNs - truth.directDelayNs)).toBeLessThan(0.5);
    expect(found.pathLossDb).toBeCloseTo(truth.pathLossDb, 1);
    expect(Math.abs(found.diffuse.betaPerNs / truth.betaPerNs - 1)).toBeLessThan(0.12);
    expect(Math.abs(found.diffuse.share - truth.share)).toBeLessThan(0.03);
  });
});

test('with misplaced walls it warns that subtracting added power', async () => {
  const { results } = await classic(await smallCampaign({ wallErrorMm: 30 }));
  expect(results.warnings.filter((warning) => /^tx\d: subtracting the rays added power/.test(warning))).toHaveLength(2);
});

test('the enhanced profile is the traced one, plus the fit from 30 ns after the direct path', async () => {
  const { results, out } = await classic(await smallCampaign());
  const [header, ...rows] = readFileSync(join(out, 'profiles/tx1.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const { directDelayNs, diffuse } = results.transmitters[0];
  for (const row of [rows[20], rows[43], rows[44], rows[300]]) {
    const cell = (name) => Number(row[header.indexOf(name)]);
    const x = cell('delay_ns') - directDelayNs;
    const plus = ({ alpha, betaPerNs }) =>
      10 * Math.log10(10 ** (cell('traced_db') / 10) + (x < 30 ? 0 : alpha * Math.exp(-betaPerNs * x)));
    expect(cell('enhanced_own_db')).toBeCloseTo(plus(diffuse), 3);
    expect(cell('enhanced_model_db')).toBeCloseTo(plus(results.model), 3);
  }
});

test('without rays or antennas it fits the measured profile, has no share, and says so', async () => {
  const campaign = await smallCampaign();
  writeFiles(campaign, { 'campaign.yaml': SWEEPS });
  const { results } = await classic(campaign);
  expect(results.model).toMatchObject({ share: null, betaPerNs: expect.closeTo(1 / 45, 2) });
  expect(results.warnings).toContainEqual(expect.stringMatching(/no rays, so the fit is made to the measured profile/));

  writeFiles(campaign, { 'campaign.yaml': `${SWEEPS}antennas: { transmit: 2 dBi, receive: 5 dBi }` });
  const withGains = (await classic(campaign)).results;
  expect(withGains.transmitters[0].pathLossDb - results.transmitters[0].pathLossDb).toBeCloseTo(7, 9);
});

test('an antenna table that misses part of the band warns, and one that misses all of it stops the run', async () => {
  const campaign = await smallCampaign({ transmitters: 1 });
  writeFileSync(join(campaign, 'antenna.csv'), 'frequency (GHz),gain (dBi)\n3.2,1\n4,2\n');
  expect((await classic(campaign)).results.warnings[0]).toMatch(/antenna.csv: it covers 3.2 GHz to 4 GHz/);
  writeFileSync(join(campaign, 'antenna.csv'), 'frequency (MHz),gain (dBi)\n3,1\n4,2\n');
  await expect(classic(campaign)).rejects.toThrow(/antenna.csv: it covers 3 MHz to 4 MHz.*Check its frequency unit/);
});

test('windows past the delay range are cut or dropped, with a warning', async () => {
  const campaign = await smallCampaign({ transmitters: 1, points: 201 });
  const cut = (await classic(campaign)).results;
  expect(cut.transmitters[0].diffuse.windowNs[1]).toBeLessThan(200);
  expect(cut.model.windowNs[1]).toBe(Math.max(...cut.transmitters.map(({ diffuse }) => diffuse.windowNs[1])));
  expect(cut.warnings[0]).toMatch(/were cut there/);
  const dropped = (await classic(campaign, { set: ['windows.ranges=[[300 ns, 400 ns]]'] })).results;
  expect(dropped).toMatchObject({ model: null, transmitters: [{ diffuse: null }] });
  expect(dropped.warnings[0]).toMatch(/were dropped/);
});

test('a pipeline that tapers only one side is stopped', async () => {
  await expect(classic(await smallCampaign(), { set: ['impulse.taper=hann'] })).rejects.toThrow(/different tapers/);
});

test("a formula and a user's stage change the results", async () => {
  const folder = scratch({
    'pad.mjs': `export default { name: 'pad', summary: 'x', inputs: { sweep: { type: 'sweep' } }, output: 'sweep',
      options: { loss: { type: 'quantity', unit: 'dB' } },
      map: ({ sweep }, { loss }, { reject }, key) => key.name === 'p02' ? reject('not this one')
        : { ...sweep, re: sweep.re.map((x) => x * 10 ** (-loss / 20)), im: sweep.im.map((x) => x * 10 ** (-loss / 20)) } };`,
    'mine.yaml': `extends: classic
modules: [pad.mjs]
stages:
  padded: { use: pad, after: sweeps, loss: 0 dB }
  extra: { use: formula, after: analysis, columns: { Q: 2 pi 3.5 / betaPerNs, twice: 2 Q } }`,
  });
  const campaign = await smallCampaign({ transmitters: 1 });
  const pipeline = join(folder, 'mine.yaml');
  const [plain] = (await classic(campaign, { pipeline })).results.transmitters;
  const { results, out } = await classic(campaign, { pipeline, set: ['padded.loss=6 dB'] });
  const [padded] = results.transmitters;
  expect(padded.pathLossDb - plain.pathLossDb).toBeCloseTo(6, 9);
  expect(padded.columns.twice).toBeCloseTo((14 * Math.PI) / padded.diffuse.betaPerNs, 6);
  expect(results.rejected).toMatchObject([{ file: 'measured/tx1/p02.s2p', reason: 'not this one' }]);
  expect(readFileSync(join(out, 'formulas.csv'), 'utf8')).toMatch(/^transmitter,Q,twice\ntx1,/);
});
