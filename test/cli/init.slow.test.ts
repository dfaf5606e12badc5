import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCampaign, scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

test('a run gives the same numbers from its own campaign.yaml, from the guess, and from what init writes', async () => {
  const folder = join(scratch(), 'demo');
  await scatterflow(['simulate', folder, '--transmitters', '2', '--grid', '2', '--reflections', '3']);
  const run = () => runCampaign(folder, '--pipeline', 'classic');
  const { transmitters } = (await run()).results;
  renameSync(join(folder, 'campaign.yaml'), join(folder, 'campaign.bak'));

  const guessed = await run();
  expect(guessed.stderr).toContain('Assumed: the rays were traced at 3.5 GHz');
  expect(guessed.results.transmitters).toEqual(transmitters);

  const init = await scatterflow(['init', folder]);
  expect([init.code, init.stdout]).toEqual([0, expect.stringContaining('for 2 transmitters: tx1, tx2')]);
  expect((await run()).results.transmitters).toEqual(transmitters);

  const lone = scratch({ 'p1.s2p': readFileSync(join(folder, 'measured/tx1/p01.s2p')) });
  expect((await scatterflow(['init', lone])).stdout).toContain('names a single file');
  expect(init.stdout).not.toContain('names a single file');
});

test('init leaves an existing campaign file as it is', async () => {
  const folder = scratch({ 'campaign.yaml': 'mine', 'p1.s2p': '' });
  expect(await scatterflow(['init', folder])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('exists already'),
  });
  expect(readFileSync(join(folder, 'campaign.yaml'), 'utf8')).toBe('mine');
});

test('init needs a folder with data in it', async () => {
  expect(await scatterflow(['init', join(scratch(), 'none')])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no folder'),
  });
  expect(await scatterflow(['init', scratch()])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('looked for'),
  });
});
