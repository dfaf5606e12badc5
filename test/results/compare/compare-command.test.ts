import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { expectText, newPage } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { readJson, runCampaign, scatterflow } from '../../support/cli.js';
import { firstRelease } from '../../support/first-release.js';
import { scratch } from '../../support/scratch.js';

const cwd = scratch();
const rowsOf = (file) =>
  readFileSync(join(cwd, file), 'utf8')
    .split('\n')
    .map((line) => line.split(/,(?! )/));
const rowOf = (file, ...start) => rowsOf(file).find((row) => start.every((cell, i) => row[i] === cell));

// "old" is the first release's run of the campaign that "new" is today's of, and "slow" is made up from "new".
beforeAll(async () => {
  const { out } = await runCampaign(await smallCampaign());
  cpSync(firstRelease(), join(cwd, 'old'), { recursive: true });
  for (const name of ['new', '=slow']) cpSync(out, join(cwd, name), { recursive: true });
  const slower = (key, value) =>
    key === 'reverberationNs' ? 1.5 * value : key === 'betaCi95' ? value.map((beta) => beta / 1.5) : value;
  const findings = [
    { code: 'gated', severity: 'warning', transmitters: [], message: 'Cut.', cure: '', doubts: ['decay'] },
  ];
  const bands = [3e9, 3.5e9].map((startHz) => ({
    startHz,
    stopHz: startHz + 5e8,
    reverberationNs: 50,
    reverberationCi95: [49, 51],
  }));
  const results = { ...readJson(out, 'results.json'), bands };
  writeFileSync(join(cwd, 'new/results.json'), JSON.stringify(results));
  const slowBands = bands.map((band) => ({ ...band, reverberationCi95: [73.5, 76.5] }));
  const slow = JSON.stringify({ ...results, findings, bands: slowBands }, slower).replaceAll('"tx2"', '"TX02"');
  writeFileSync(join(cwd, '=slow/results.json'), slow);
  writeFileSync(join(cwd, '=slow/run.json'), JSON.stringify({ ...readJson(out, 'run.json'), inputs: {} }));
});

test('it tests each pair, the first release among them, and its report and figures show them all', async (context) => {
  const { code, stdout, stderr } = await scatterflow(['compare', 'old', 'new', '=slow', '--out', 'all'], { cwd });
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/^More than chance: decay time \(in doubt\)/);
  expect(stdout).toMatch(/decay time +new +=slow +more than chance\? +50\.00\? +%/);
  expect(rowOf('all/differences.csv', 'decay time', 'new', "'=slow").at(-1)).toContain('paired');
  expect(stderr).toContain('old, new: made from the same sweeps');
  expect(rowOf('all/compared.csv', 'old').slice(2, 5)).toEqual(['robust', '3', '4']);
  expect(rowOf('all/summary.csv', 'decay time', 'old').at(-1)).toBe("its transmitters' intervals");
  const { betaCi95 } = readJson(cwd, 'new/results.json').model;
  expect(Number(rowOf('all/summary.csv', 'decay time', 'new')[3])).toBeCloseTo(1 / betaCi95[1], 6);
  expect(rowOf('all/differences.csv', 'decay time', 'old', 'new').join()).toMatch(/within.*paired/);
  expect(rowOf('all/differences.csv', '"decay time, 3 to 3.5 GHz"', 'new', "'=slow")).toContain('more than chance');

  await scatterflow(['figures', 'all', '--out', 'paper'], { cwd });
  expect(readFileSync(join(cwd, 'paper/tx1-profiles.svg'), 'utf8')).toMatch(/>old<[^]*>new<[^]*>=slow</);
  expect(existsSync(join(cwd, 'paper/decay-frequency.svg'))).toBe(true);

  const page = await newPage(context, { offline: true });
  await page.goto(pathToFileURL(join(cwd, 'all/report.html')).href);
  await expectText(page.locator('.tiles')).toMatch(/^old.*95 % interval.*=slow.*in doubt: gated/);
  await expectText(page.locator('.findings')).toContain('=slow: Cut.');
  await page.locator('[data-figure=decay-transmitters]').scrollIntoViewIfNeeded();
  await page.locator('[data-figure=decay-transmitters] canvas').waitFor();
});

test.each([
  [['old', '--out', 'x'], /at least two/],
  [['old', './old', '--out', 'x'], /given twice/],
  [['old', 'new', '--out', 'new'], /a folder of its own/],
])('compare %j is refused', async (args, message) => {
  const { code, stderr } = await scatterflow(['compare', ...args], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
