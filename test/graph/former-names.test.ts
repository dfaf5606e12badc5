import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPipeline } from '../../src/run/pipeline.js';
import { scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const folder = scratch({
  'old.yaml': 'extends: classic\nstages:\n  analysis: { use: Enhance, from: campaign }\n',
  'own.yaml': 'extends: classic\nmodules: [own.mjs]\n',
  'own.mjs': `export default { name: 'enhance', summary: 'Mine.', inputs: { analysis: { type: 'analysis' } },
    output: 'analysis', options: { start: { type: 'quantity', unit: 'ns' } }, map: ({ analysis }) => analysis };`,
});

test.each([
  ['classic', 'enhance'],
  ['classic', 'add-fits'],
  [join(folder, 'old.yaml'), 'enhance'],
  [join(folder, 'old.yaml'), 'add-fits'],
])('a pipeline and --set may each call a stage by either name (%#)', async (pipeline, name) => {
  const { plan } = await loadPipeline(pipeline, [`${name}.start=12 ns`]);
  expect(plan.steps.find(({ id }) => id === 'analysis')).toMatchObject({ use: 'add-fits', options: { start: 12 } });
});

test("a user's stage of the former name still replaces the built-in one", async () => {
  const { plan, catalogue } = await loadPipeline(join(folder, 'own.yaml'));
  expect(catalogue.get(plan.steps.find(({ id }) => id === 'analysis').use).summary).toBe('Mine.');
});

test('"stages" describes a stage by its former name, and lists it once', async () => {
  expect((await scatterflow(['stages', 'enhance'])).stdout).toContain('add-fits: Adds');
  const { stdout } = await scatterflow(['stages', '--pipeline', 'classic']);
  expect(stdout.match(/^(add-fits|enhance) /gm)).toEqual(['add-fits ']);
});
