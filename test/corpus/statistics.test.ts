import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectNumbers, runPipeline } from '../support/links.js';
import { scratch } from '../support/scratch.js';
import { corpus, python } from './reference.js';

function fullWave(name) {
  const folder = scratch();
  python('full_wave_campaign.py', corpus('full-wave', `${name}.npz`), folder);
  return folder;
}

it("on a furnished room's grid the MIMO figures are NumPy's, and the rays with the room model give the capacity", async () => {
  const { mimo } = (
    await runPipeline(join(fullWave('a-furnished'), 'grid/true.yaml'), 'statistics', 'paths.find=false')
  ).results;
  expectNumbers(
    mimo.measured,
    JSON.parse(python('statistics_numpy.py', 'mimo', corpus('full-wave', 'a-furnished.npz'))),
    0.01,
  );
  expectNumbers(mimo.enhanced.capacity.mean, mimo.measured.capacity.mean, 0.05);
});

it('tells the transmitter behind a wall from the one in sight', async () => {
  const { links } = (await runPipeline(join(fullWave('c-furnished'), 'grid'), 'statistics', 'paths.find=false')).results
    .statistics;
  expect(links.map(({ sight }) => sight)).toEqual(['nlos', 'los']);
});

it.each([
  ['where1', 4, 'noisy-users'],
  ['indoor-60ghz', 1, 'gain-in-sweeps'],
  ['factory-cir', 1, 'noise-limited'],
  ['uwb-structs', 1, 'noise-limited'],
  ['outdoor-pna', 1, 'inferred-sight'],
  ['uwb-track/with-positions.yaml', 1, 'one-sided'],
])('%s has %i links, each with a delay spread, and reasons for what so few cannot give', async (name, count, code) => {
  const { statistics, findings } = (await runPipeline(corpus('measured', name), 'statistics')).results;
  expect(statistics.links.map(({ delaySpreadNs }) => delaySpreadNs > 2 && delaySpreadNs < 50)).toEqual(
    Array(count).fill(true),
  );
  expect(statistics.sets[0].all['correlation.ds-sf'].reason).toMatch(/^it needs \d links/);
  expect(findings.map((finding) => finding.code)).toContain(code);
});
