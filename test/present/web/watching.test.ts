import { appendFileSync, cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { expectText, newPage } from '../../support/browser.js';
import { smallCampaign } from '../../support/campaign.js';
import { readJson, runCampaign, startScatterflow } from '../../support/cli.js';
import { scratch } from '../../support/scratch.js';

const LONG = 'tx2-behind-the-filing-cabinets-by-the-east-window-upper-shelf';

test('a watch counts what is to come, outlives mistakes and a lost folder, and ends at its report', async (context) => {
  const [full, live, out] = [await smallCampaign({ grid: 2, reflections: 2 }), join(scratch(), 'hall'), scratch()];
  cpSync(full, live, { recursive: true });
  rmSync(join(live, 'measured'), { recursive: true });
  const edit = (file, from, to) =>
    writeFileSync(join(live, file), readFileSync(join(live, file), 'utf8').replace(from, to));
  const measure = (tx, p, as = tx) =>
    cpSync(join(full, `measured/${tx}/${p}.s2p`), join(live, `measured/${as}/${p}.s2p`));
  edit('transmitters.csv', 'tx2', LONG);
  edit('from-plan.yaml', 'room.yaml', 'room.yaml, reflections: 2');
  const campaign = join(live, 'from-plan.yaml');
  const { child, output, exited } = startScatterflow(['run', campaign, '--watch', '--monitor', '0', '--out', out]);
  const page = await newPage(context);
  await page.goto(await vi.waitUntil(() => /Monitor: (\S+)/.exec(output.stderr)?.[1], { timeout: 30_000 }));
  const [tiles, status, notice] = ['.tiles', '.status', '.notice[data-status]'].map((selector) =>
    page.locator(selector),
  );

  for (const p of ['p01', 'p02', 'p03', 'p04']) measure('tx1', p);
  await expectText(tiles).toContain('Positions4 of 850 %');
  const name = page.locator('.grids b', { hasText: LONG });
  expect(await name.evaluate((element) => element.scrollWidth <= element.clientWidth)).toBe(true);

  await page.getByLabel('Positions of tx1').focus();
  appendFileSync(join(live, 'transmitters.csv'), 'tx0,5,2,1\n');
  appendFileSync(join(live, 'positions.csv'), 'p05,1.7,3.2,1.35\n');
  measure('tx2', 'p01', LONG);
  await expectText(tiles).toContain('Positions5 of 15');
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toMatch(/^Positions of tx1/);

  for (const [file, from, to, message] of [
    ['room.yaml', 'walls:', 'wals:', /room.yaml:\d+:\d+: wals is not a known key/],
    ['from-plan.yaml', 'antennas:', 'antenas:', /antenas is not a known key[^]*last settings hold/],
  ]) {
    edit(file, from, to);
    await expectText(notice).toMatch(message);
    edit(file, to, from);
    await expectText(notice).not.toMatch(message);
  }
  const readout = page.locator('.key .scale');
  const before = parseFloat((await readout.textContent()).replace('Path loss', ''));
  edit('from-plan.yaml', 'transmit: antenna.csv', 'transmit: 22.25 dBi');
  await expect
    .poll(async () => parseFloat((await readout.textContent()).replace('Path loss', '')) - before, { timeout: 30_000 })
    .toBeCloseTo(20, 0);

  renameSync(live, `${live}-away`);
  await expectText(notice).toMatch(/The folder .*hall has gone/);
  expect(await tiles.textContent()).toContain('Positions5 of 15');
  renameSync(`${live}-away`, live);
  measure('tx2', 'p02', LONG);
  await expectText(tiles).toContain('Positions6 of 15');

  child.kill('SIGINT');
  expect((await exited).code).toBe(0);
  await expectText(status).toBe('stopped');
  await expectText(notice).toContain(`It ended after 6 of 15 positions.\nThe results are in ${out}.`);
  const [report] = await Promise.all([page.waitForEvent('popup'), page.getByText('Open the report').click()]);
  await expectText(report.locator('.tiles')).toContain('Decay time');
  expect(readJson(out, 'results.json')).toEqual((await runCampaign(campaign)).results);
});
