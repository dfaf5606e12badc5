import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { declaredBy } from '../../../src/run/declared.js';
import { readFigures } from '../../../src/present/stored-figures.js';
import { newPage, save } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { runCampaign, scatterflow } from '../../support/cli.js';
import { firstRelease } from '../../support/first-release.js';
import { scratch } from '../../support/scratch.js';

let campaign, robust;
beforeAll(async () => {
  campaign = await smallCampaign();
  robust = await runCampaign(campaign);
});

const figureIn = (out, id) => readFigures(out, declaredBy([]).figures).figures.find((figure) => figure.id === id);
const seriesOf = (figure, name) => figure.series.find((series) => series.name === name);

test("the report's buttons give the very files of the command, at the width that is asked for", async (context) => {
  const out = scratch();
  const flags = [
    ['--format', 'pdf', '--width', '4 in'],
    ['--width', '288pt'],
  ];
  const outcomes = await Promise.all(flags.map((each) => scatterflow(['figures', robust.out, '--out', out, ...each])));
  for (const { stderr } of outcomes) expect(stderr).toMatch(/^Wrote \d\d figures, 101.6 mm wide/);
  expect(readFileSync(join(out, 'captions.txt'), 'utf8')).toMatch(/tx2-fit-dB\.\w+\nDiffuse fit, dB scale, tx2\. α = /);
  expect(readFileSync(join(out, 'path-loss.svg'), 'utf8')).toMatch(/width="101.6mm"[^]*>tx1<[^]*>tx2</);

  const page = await newPage(context, { offline: true });
  await page.goto(pathToFileURL(join(robust.out, 'report.html')).href);
  await page.getByLabel('Save figures at').fill('101.6');
  const ids = await page.locator('[data-figure]:visible').evaluateAll((all) => all.map((card) => card.dataset.figure));
  expect(readdirSync(out)).toEqual(expect.arrayContaining(ids.map((id) => `${id}.pdf`)));
  for (const format of ['SVG', 'PDF']) {
    const { name, bytes } = await save(page.locator('[data-figure=tx1-diffuse]'), format);
    expect(bytes.equals(readFileSync(join(out, name))), name).toBe(true);
  }
});

test("the stems are the strongest rays of the first position's file", () => {
  const rows = readFileSync(join(campaign, 'traced/tx1/p01.txt'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.trim().split(/\s+/).map(Number));
  const [{ x, y }] = figureIn(robust.out, 'tx1-rays').series;
  const strongest = rows.sort((a, b) => b[1] - a[1]).slice(0, x.length);
  expect(x.length).toBeGreaterThan(20);
  expect(x.toSorted()).toEqual(strongest.map(([ns]) => ns).sort());
  expect(y).toEqual(strongest.map(([, magnitude]) => expect.closeTo(20 * Math.log10(magnitude), 6)));
});

test("the frequency correlation passes through the table's coherence bandwidths, in both pipelines", async () => {
  for (const { out, results } of [robust, await runCampaign(campaign, '--pipeline', 'classic')]) {
    const { x, y } = seriesOf(figureIn(out, 'tx1-correlation'), 'measured');
    const mhz = results.transmitters[0].coherenceBandwidthMHz.at90;
    const after = y.findIndex((correlation) => correlation < 0.9);
    expect([y[0], x[after - 1] <= mhz, mhz <= x[after]]).toEqual([1, true, true]);
    expect(results.transmitters[0]).not.toHaveProperty('correlation');
  }
});

test("the first release's output folder gives its figures, and so does one without a report", async () => {
  const [folder, out] = [firstRelease(), scratch()];
  expect((await scatterflow(['figures', folder, '--out', out])).stderr).toContain('An earlier release');
  for (const id of ['tx1-positions', 'tx2-fit-dB', 'decay-time', 'fading'])
    expect(existsSync(join(out, `${id}.svg`)), id).toBe(true);
  rmSync(join(folder, 'report.html'));
  const { levelDb, reverberationNs } = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).transmitters[0]
    .diffuse;
  const { x, y } = seriesOf(figureIn(folder, 'tx1-fit-dB'), 'fit');
  const late = x.findIndex((ns) => ns > 150);
  expect(y[late]).toBeCloseTo(levelDb - (4.343 * x[late]) / reverberationNs, 0);
});

test('a mistake is named, with its cure', async () => {
  const told = async (...args) => {
    const { code, stderr } = await scatterflow(['figures', ...args, '--out', scratch()]);
    return `${code} ${stderr}`;
  };
  expect(await told(robust.out, '--width', '88')).toMatch(/^2 --width: "88" needs a unit, such as "88 mm"/);
  expect(await told(campaign)).toMatch(/^2 .* holds no results.json\. Give an output folder/);
  const folder = firstRelease();
  const read = () => readFigures(folder, []);
  const cut = (file, end) => writeFileSync(join(folder, file), readFileSync(join(folder, file)).subarray(0, end));
  cut('profiles/tx1.csv', -30);
  expect(read).toThrow(/tx1\.csv:\d+: it has \d of 8 cells/);
  cut('results.json', 500);
  expect(read).toThrow(/results\.json is not JSON/);
  cut('report.html', 2000);
  expect(read).toThrow(/report\.html is damaged/);
});
