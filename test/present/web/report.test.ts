import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { mergeFindings } from '../../../src/results/merge-findings.js';
import { reportHtml } from '../../../src/present/report/page.js';
import { expectText, newPage, save } from '../../support/browser.js';
import { HOSTILE, madeUpRun, viewOf } from '../../support/made-up-run.js';
import { scratch } from '../../support/scratch.js';

async function openReport(context, run, options = {}) {
  const page = await newPage(context, { offline: true, ...options });
  const folder = scratch({ 'report.html': await reportHtml(viewOf(run)) });
  await page.goto(pathToFileURL(join(folder, 'report.html')).href);
  return page;
}

const figureIds = (page) =>
  page.locator('[data-figure]:visible').evaluateAll((all) => all.map((card) => card.dataset.figure));

test('the report opens offline, and draws each figure as it comes into view', async (context) => {
  const page = await openReport(context, madeUpRun());
  const ids = await figureIds(page);
  expect(ids).toEqual([
    ...['decay-time', 'level-distance'],
    ...['positions', 'mean', 'diffuse', 'fit-linear', 'fit-dB', 'enhanced'].map((id) => `tx1-${id}`),
    ...['model-linear', 'model-dB', 'path-loss', 'fading'],
  ]);
  expect(await page.locator('[data-figure=fading] canvas').count()).toBe(0);
  for (const id of ids) {
    await page.locator(`[data-figure=${id}]`).evaluate((card) => card.scrollIntoView());
    await page.locator(`[data-figure=${id}] canvas`).waitFor({ state: 'attached' });
  }
  await expectText(page.locator('[data-table=run]')).toContain('1.2.3');
});

test('it works from the keyboard at tablet width, and a figure downloads as it is zoomed', async (context) => {
  const page = await openReport(context, madeUpRun(), { viewport: { width: 768, height: 1024 }, colorScheme: 'dark' });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(768);
  await page.getByLabel('Positions of tx1').focus();
  for (const key of ['PageDown', 'ArrowRight', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  await expectText(page.locator('.readout')).toBe('tx2, p5: path loss 56.44 dB');

  const card = page.locator('[data-figure=tx2-positions]');
  await card.getByRole('img').focus();
  for (const key of ['+', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await card.getByRole('img', { name: '0 to 350 ns' }).waitFor();
  const svg = await save(card, 'SVG');
  expect(svg.name).toBe('tx2-positions.svg');
  for (const text of ['>Delay (ns)<', '>Power per delay bin (dB)<', '>position p5<', '>300<', 'fill="#ffffff"']) {
    expect(svg.bytes.toString()).toContain(text);
  }
  expect(svg.bytes.toString()).not.toContain('>500<');
  const { bytes } = await save(card, 'PNG');
  expect([bytes.toString('latin1', 1, 4), bytes.readUInt32BE(16)]).toEqual(['PNG', 2160]);
});

test('hostile names stay text in the page, its tooltips, and the SVG and CSV files', async (context) => {
  const run = madeUpRun([HOSTILE]);
  run.provenance.campaign.name = HOSTILE;
  run.results.findings.push({
    code: HOSTILE,
    severity: 'note',
    transmitters: [HOSTILE],
    message: HOSTILE,
    cure: HOSTILE,
    doubts: ['decay'],
  });
  run.results.rejected.push({ file: HOSTILE, reason: HOSTILE });
  Object.assign(run.analysis.transmitters[0].positions[0], { name: '<b>&\u0007', suspect: HOSTILE });
  const page = await openReport(context, run);
  await expectText(page.locator('h1')).toBe(HOSTILE);
  expect(await page.locator('[data-table=problems] td', { hasText: HOSTILE }).count()).toBe(4);

  await page.getByLabel('Positions of').press('ArrowRight');
  const svg = (await save(page.locator('[data-figure$=positions]'), 'SVG')).bytes.toString();
  const parsed = await page.evaluate(
    (text) => new DOMParser().parseFromString(text, 'image/svg+xml').documentElement.textContent,
    svg,
  );
  expect(parsed).toContain('position <b>&');
  expect(parsed).not.toContain('following errors');

  const plot = page.locator('[data-figure=decay-time] .plot');
  await plot.scrollIntoViewIfNeeded();
  await plot.locator('canvas').waitFor();
  const { width, height } = await plot.boundingBox();
  await plot.hover({ position: { x: (width + 50) / 2, y: (height - 36) / 2 } });
  await expectText(plot).toContain(HOSTILE);
  expect(await page.locator('img').count()).toBe(0);

  const csv = await save(page.locator('[data-table=transmitters]'), 'CSV');
  expect(csv.name).toBe('transmitters.csv');
  expect(csv.bytes.toString()).toContain(`\n"'${HOSTILE.replace('"', '""')}",9,14,`);
});

test('every finding is listed with its cases and consequences, and marks the numbers that it doubts', async (context) => {
  const run = madeUpRun(['tx1', 'tx2', 'tx3']);
  const cut = { code: 'cut', severity: 'warning', cure: 'Mend it.', doubts: ['decay'], explains: ['bent'] };
  run.results.findings = mergeFindings([
    { ...cut, transmitters: ['tx1'], message: 'cut at 80 ns.' },
    { ...cut, transmitters: ['tx2'], message: 'cut at 90 ns.' },
    { code: 'bent', severity: 'note', transmitters: ['tx2'], message: 'it bends.', cure: '', doubts: ['share'] },
  ]);
  const page = await openReport(context, run);
  await expectText(page.locator('.findings > li')).toMatch(/Mend it.*tx2: cut at 90 ns.*tx2: it bends/);
  await expectText(page.locator('.tiles')).toMatch(
    /Decay time50\.0\? ns95 % interval: 47\.6\? to 52\.6\?\sns.*Diffuse share15\.0 %.*Findings11 warning/,
  );
  const rows = await page.locator('[data-table=diffuse] tbody tr').allTextContents();
  expect(rows.map((row) => [row.includes('50.0?'), row.includes('15.0?')].join())).toEqual([
    'true,false',
    'true,true',
    'false,false',
  ]);
  await expectText(page.locator('[data-figure=tx1-fit-dB]')).toContain('decay time 50.0? ns');
  expect((await save(page.locator('[data-table=diffuse]'), 'CSV')).bytes.toString()).not.toContain('?');
});

test('without rays or a tail it shows what there is, and says what is missing', async (context) => {
  const page = await openReport(context, madeUpRun(['tx1'], { hasRays: false, hasTail: false, bins: 40_000 }));
  expect(await figureIds(page)).toEqual(['tx1-positions', 'tx1-mean']);
  await expectText(page.locator('.tiles')).toContain('no diffuse tail');
  await expectText(page.locator('[data-figure=tx1-mean]')).toContain('only echoes');
});

test('on a phone a reason is on the screen, and a suspect alone does not light the tile of rejects', async (context) => {
  const run = madeUpRun();
  run.analysis.transmitters[0].positions[0].suspect = 'Its path loss is 9 dB over that of its neighbours.';
  const page = await openReport(context, run, { viewport: { width: 420, height: 800 } });
  await page.locator('[data-table=problems]').scrollIntoViewIfNeeded();
  const { x, width } = await page.locator('[data-table=problems] td', { hasText: 'neighbours' }).boundingBox();
  expect([x + width < 420, width > 300]).toEqual([true, true]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(420);
  expect(await page.locator('.tiles .alert').count()).toBe(0);
});
