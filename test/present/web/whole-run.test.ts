import { copyFileSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { expectText, newPage, save } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { readJson, startScatterflow } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';

test('a watched run shows a new sweep, and its page, report and files agree at the end', async (context) => {
  const page = await newPage(context);
  const [campaign, out] = [await smallCampaign({ transmitters: 2, grid: 2 }), scratch()];
  const [late, aside] = [join(campaign, 'measured/tx2/p04.s2p'), join(scratch(), 'p04.s2p')];
  renameSync(late, aside);
  const { child, output, exited } = startScatterflow([
    'run',
    campaign,
    '--out',
    out,
    '--pipeline',
    'classic',
    '--watch',
    '--monitor',
    '0',
  ]);
  await expect.poll(() => output.stderr, { timeout: 30_000 }).toMatch(/Monitor: \S+\n/);
  await page.goto(/Monitor: (\S+)/.exec(output.stderr)[1]);
  await expectText(page.locator('.grids')).toBe('tx14/4tx23/4');
  copyFileSync(aside, late);
  await expectText(page.locator('.grids')).toBe('tx14/4tx24/4');

  child.kill('SIGINT');
  expect((await exited).code).toBe(0);
  const decayTile = `Decay time${readJson(out, 'results.json').model.reverberationNs.toFixed(1)} ns`;
  await expectText(page.locator('.status')).toBe('done');
  await expectText(page.locator('.tiles')).toContain(decayTile);

  await page.goto(pathToFileURL(join(out, 'report.html')).href);
  await expectText(page.locator('.tiles')).toContain(decayTile);
  for (const id of ['transmitters', 'windows', 'powers']) {
    const { name, bytes } = await save(page.locator(`[data-table=${id}]`), 'CSV');
    expect(bytes.toString()).toBe(readFileSync(join(out, name), 'utf8'));
  }
});
