import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { smallCampaign } from '../support/campaign.js';
import { readJson, scatterflow } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

test('campaigns that share a folder, or the name of one, keep their own results, and each says its band', async () => {
  const [cwd, campaign] = [scratch(), await smallCampaign({ transmitters: 1, grid: 2, reflections: 2 })];
  for (const parent of ['a', 'b']) cpSync(campaign, join(cwd, parent, 'lab'), { recursive: true });
  const withBand = (start, stop) =>
    readFileSync(join(campaign, 'campaign.yaml'), 'utf8').replace(
      'sweeps:',
      `sweeps:\n  band: { start: ${start} GHz, stop: ${stop} GHz }`,
    );
  writeFiles(cwd, { 'a/lab/low.yaml': withBand(3, 3.5), 'a/lab/high.yaml': withBand(3.5, 4) });
  const run = (path) => scatterflow(['run', path, '--workers', '0'], { cwd });

  expect((await run('a/lab/low.yaml')).stdout).toMatch(/^Band: 3 GHz to 3.5 GHz, 401 points/);
  for (const path of ['a/lab/high.yaml', 'a/lab', 'b/lab', 'a/lab/campaign.yaml']) await run(path);
  expect(readdirSync(join(cwd, 'results'))).toEqual([
    'lab-high-robust',
    'lab-low-robust',
    'lab-robust',
    'lab-robust-2',
  ]);
  expect(readJson(cwd, 'results/lab-low-robust/results.json').band.stopHz).toBe(3.5e9);
});

test('"stages" knows a stage by the name that --set gives it', async () => {
  expect((await scatterflow(['stages', 'tail'])).stdout).toContain('fit-tail: Finds');
});
