import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { blocksOf } from '../docs/pages.js';
import { smallCampaign } from '../support/campaign.js';
import { scratch } from '../support/scratch.js';
import { requireTool } from '../support/tools.js';

const example = (wanted) => blocksOf('docs/results.md').find(({ language }) => language === wanted).code;
const cwd = scratch();
let results;
beforeAll(async () => ({ results } = await runCampaign(await smallCampaign(), { out: join(cwd, 'out') })) && undefined);

test("the manual's Python reads the results", () => {
  const printed = execFileSync(process.env.PYTHON ?? 'python3', ['-c', example('python')], { cwd, encoding: 'utf8' });
  expect(printed).toContain(`tx2 ${results.transmitters[1].diffuse.reverberationNs} ns\nstrongest bin at 12.98`);
});

test("the manual's Octave reads the results", (context) => {
  const printed = execFileSync(requireTool(context, ['octave-cli']), ['--no-history', '--eval', example('octave')], {
    cwd,
    encoding: 'utf8',
  });
  expect(printed).toBe(`${results.model.reverberationNs.toFixed(1)} ns\nstrongest bin at 12.98 ns\n`);
});
