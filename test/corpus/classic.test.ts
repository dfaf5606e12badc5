import { expect, test } from 'vitest';
import { runCampaign } from '../support/cli.js';
import { corpus, makeCampaign, python } from './reference.js';

function leaves(value, path = '') {
  return typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, item]) => leaves(item, `${path}/${key}`))
    : [[path, value]];
}

test.each([
  ['the default campaign', []],
  [
    'another band, length and grid',
    '--start-hz 26e9 --stop-hz 28e9 --points 1200 --grid 3 --transmitters 3 --seed 4 --imperfect'.split(' '),
  ],
])('the classic pipeline agrees with NumPy on every value of %s', async (_, args) => {
  const campaign = makeCampaign(...args);
  const ours = new Map(leaves((await runCampaign(campaign, '--pipeline', 'classic')).results));
  const theirs = leaves(JSON.parse(python('classic_numpy.py', campaign)));
  expect(theirs.length).toBeGreaterThan(30);
  for (const [path, value] of theirs) {
    if (typeof value === 'string' || value === 0) expect(ours.get(path), path).toBe(value);
    else expect(Math.abs(ours.get(path) / value - 1), path).toBeLessThan(1e-6);
  }
});

test.each([
  [
    'lab-6ghz',
    [
      { pathLossDb: 33.75, directDelayNs: 38 },
      { pathLossDb: 33.592, directDelayNs: 35.5 },
      { pathLossDb: 33.3, directDelayNs: 64.75 },
    ],
  ],
  ['indoor-60ghz', [{ pathLossDb: 63.996, directDelayNs: 8.29, positions: 16 }]],
  ['factory-cir', [{ directDelayNs: 8, positions: 100 }]],
  ['uwb-structs', [{ positions: 1 }]],
])('the classic pipeline gives the known path loss and strongest bin of %s', async (name, expected) => {
  const { code, results } = await runCampaign(corpus('measured', name), '--pipeline', 'classic');
  expect(code).toBe(0);
  const rounded = results.transmitters.map(({ positions, pathLossDb, directDelayNs }) => ({
    positions,
    pathLossDb: Number(pathLossDb.toFixed(3)),
    directDelayNs: Number(directDelayNs.toFixed(2)),
  }));
  expect(rounded).toMatchObject(expected);
});

test('outdoors, the classic pipeline doubts that there is a tail', async () => {
  const { results } = await runCampaign(corpus('measured', 'outdoor-pna'), '--pipeline', 'classic');
  expect(results.warnings).toContainEqual(expect.stringMatching(/no diffuse tail/));
});

test('in the factory, the classic pipeline warns that its window flattens into the noise', async () => {
  const { results } = await runCampaign(corpus('measured', 'factory-cir'), '--pipeline', 'classic');
  expect(results.warnings).toContainEqual(expect.stringMatching(/flattens within the window/));
});
