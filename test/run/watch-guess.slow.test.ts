import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJson, runCampaign, scatterflow, startScatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

test('watching an empty folder without campaign.yaml ends with the results of a plain run', async () => {
  const [source, folder, out] = [join(scratch(), 's'), scratch(), scratch()];
  await scatterflow(['simulate', source, '--transmitters', '2', '--grid', '2', '--reflections', '2']);
  const measure = (tx, p) => copyFileSync(join(source, `measured/${tx}/${p}.s2p`), join(folder, `${tx}_${p}.s2p`));
  const { child, output, exited } = startScatterflow(['run', folder, '--watch', '--out', out]);
  const said = (text) => expect.poll(() => output.stderr, { timeout: 20_000 }).toContain(text);

  await said('Waiting for the first sweep');
  measure('tx1', 'p01');
  await said('1 file');
  measure('tx1', 'p02');
  await said('2 files');
  // These come too late to be guessed before Ctrl-C.
  measure('tx2', 'p01');
  measure('tx2', 'p02');
  child.kill('SIGINT');

  expect((await exited).code).toBe(0);
  const results = readJson(out, 'results.json');
  expect(results.transmitters.map(({ positions }) => positions)).toEqual([2, 2]);
  expect(results).toEqual((await runCampaign(folder)).results);
});
