import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDataFile } from '../../src/data/campaign/files.js';
import { readRayFile } from '../../src/data/rays/read.js';
import { runCampaign, scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { corpus, python } from './reference.js';

const rowsOf = (...path) =>
  readFileSync(join(...path), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));

async function traced(campaign) {
  const out = scratch();
  const { code, stderr } = await scatterflow(['trace', campaign, '--out', out]);
  expect(code, stderr).toBe(0);
  return out;
}

test("every length that NIST's tracer found in its L-shaped room is found, and more only where a ray grazes the corner", async () => {
  const room = corpus('rooms', 'nist-l-room');
  const out = await traced(room);
  const theirs = rowsOf(room, 'lengths.csv');
  const lacking = (lengths, others) => lengths.filter((a) => !others.some((b) => Math.abs(a - b) < 1e-4));
  for (const [position] of rowsOf(room, 'positions.csv')) {
    const paths = rowsOf(out, 'tx', `${position}.csv`);
    const ours = paths.map(([delayNs]) => delayNs * 0.299792458);
    const expected = theirs.filter(([name]) => name === position).map(([, length]) => Number(length));
    expect(lacking(expected, ours), position).toEqual([]);
    // The corner at (6, 6) lies on the diagonal through the transmitter.
    for (const length of lacking(ours, expected))
      expect(['45.00', '-135.00']).toContain(paths[ours.indexOf(length)][3]);
  }
  expect(theirs).toHaveLength(2455);
});

const where1 = (...path) => corpus('measured', 'where1', ...path);

test('the direct paths through the walls of a real office floor are those of an independent tracer', async () => {
  const out = await traced(where1('from-plan.yaml'));
  for (const [transmitter] of rowsOf(where1('transmitters.csv'))) {
    for (const [position] of rowsOf(where1('positions.csv'))) {
      const [ours, theirs] = [out, where1('traced')].map((folder) =>
        rowsOf(folder, transmitter, `${position}.csv`).find((row) => !/[RD]:/.test(row[7] ?? '')),
      );
      // Their delays leave out the time inside walls: about a nanosecond in each, at most.
      expect(ours[0] - theirs[0]).toBeGreaterThan(0);
      expect(ours[0] - theirs[0]).toBeLessThan(1.2 * ours[7].split(' ').length);
      expect(Math.abs(20 * Math.log10(Math.hypot(ours[1], ours[2]) / Math.hypot(theirs[1], theirs[2])))).toBeLessThan(
        0.02,
      );
    }
  }
});

let planned, given;

test('real sweeps and their plan give a model', async () => {
  [planned, given] = await Promise.all(['from-plan.yaml', 'campaign.yaml'].map((name) => runCampaign(where1(name))));
  expect(planned.code, planned.stderr).toBe(0);
  expect(planned.results.model.reverberationNs).toBeGreaterThan(15);
});

test('their distances are as right as with the given rays', () => {
  const positions = rowsOf(where1('positions.csv'));
  for (const [i, [, ...from]] of rowsOf(where1('transmitters.csv')).entries()) {
    const lengths = positions.map(([, ...to]) => Math.hypot(...to.map((value, axis) => value - from[axis])));
    const meanM = lengths.reduce((a, b) => a + b) / lengths.length;
    const [error, errorWithGiven] = [planned, given].map(({ results }) =>
      Math.abs(results.transmitters[i].distanceM - meanM),
    );
    expect(error).toBeLessThan(errorWithGiven + 0.1);
  }
});

test.each([
  ['a-empty', 0.025],
  ['c-empty', 0.25],
])("with its true plan, classic leaves little of the room %s, solved from Maxwell's equations", async (name, most) => {
  const folder = scratch();
  python('full_wave_campaign.py', corpus('full-wave', `${name}.npz`), folder);
  const { results } = await runCampaign(join(folder, 'grid', 'true.yaml'), '--pipeline', 'classic');
  expect(results.transmitters[0].diffuse.share).toBeLessThan(most);
});

test.each([
  ['insite/insite.paths.t001_01.r004.p2m', {}],
  ['nist-qd/L-Room/Tx0Rx1.txt', { phase: 'without-carrier' }],
  ['nist-qd/LectureRoom/qdOutput.json', {}],
  ['winprop/indoor_first40points.str', {}],
])('in %s, a direct ray arrives from opposite to where it leaves for', async (name, keys) => {
  const { links } = await readRayFile(await openDataFile(corpus('rays', name)), {
    carrier: 60e9,
    needsAngles: true,
    ...keys,
  });
  const isOpposite = ({ angles: [upOut, roundOut, upIn, roundIn] }) =>
    [...upOut.keys()].some(
      (i) => Math.abs(upOut[i] + upIn[i] - Math.PI) < 1e-3 && Math.cos(roundOut[i] - roundIn[i]) < -0.99999,
    );
  expect(links.filter(isOpposite).length).toBeGreaterThan(0);
});
