// Drawings and tables that a release misread. expected.json has the right results, and how each was worked out.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { readJson, scatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';
import { corpus } from './reference.js';

const CASES = readJson(corpus('drawings', 'expected.json'));
const caseOf = (number) => CASES.find(({ runFrom }) => runFrom.startsWith(number));
/** The stated delays leave out the time in a wall of 20 cm of concrete. */
const IN_A_WALL_NS = ((Math.sqrt(5.24) - 1) * 0.2) / 0.2998;

/** `keys` are added to the drawing. */
async function trace({ runFrom }, keys?) {
  const from = corpus('drawings', runFrom);
  const room = readFileSync(join(from, 'room.yaml'), 'utf8');
  const folder = scratch({ 'room.yaml': keys ? room.replace('{ file:', `{ ${keys}, file:`) : room });
  for (const name of readdirSync(from)) if (name !== 'room.yaml') cpSync(join(from, name), join(folder, name));
  const { out, results } = await run(folder, { pipeline: 'trace', out: scratch(), workers: 0 });
  const rows = readFileSync(join(out, 'tx', 'p1.csv'), 'utf8')
    .split('\n')
    .filter((line) => /^\d/.test(line));
  const rays = rows
    .map((row) => row.split(',').map(Number))
    .map(([delayNs, re, im]) => ({ delayNs, gainDb: 20 * Math.log10(Math.hypot(re, im)) }));
  return { rays, warnings: results.findings.filter(({ severity }) => severity !== 'note') };
}

test.each([['05'], ['06'], ['07'], ['08', 'unit: mm'], ['09'], ['10'], ['11'], ['12']])(
  'case %s has the right first ray',
  async (number, keys?) => {
    const { delayNs, gainDb, wallsCrossed = 0 } = caseOf(number).right.firstRay;
    const { rays, warnings } = await trace(caseOf(number), keys);
    expect(warnings).toEqual([]);
    expect(rays[0].gainDb).toBeCloseTo(gainDb, 1);
    expect(rays[0].delayNs).toBeCloseTo(delayNs + wallsCrossed * IN_A_WALL_NS, 1);
  },
);

test('a plan in millimetres that states inches gets a warning with its unit', async () => {
  expect((await trace(caseOf('08'))).warnings).toMatchObject([{ message: expect.stringContaining('"unit: mm"') }]);
});

test('a tall hall on its side gets a warning, and stands up when told', async () => {
  const { finding, delaysNsWithUpY } = caseOf('14').right;
  expect((await trace(caseOf('14'))).warnings.map(({ code }) => code)).toEqual([finding]);
  const { rays } = await trace(caseOf('14'), 'up: y');
  expect(rays.map(({ delayNs }) => Number(delayNs.toFixed(2)))).toEqual(delaysNsWithUpY);
});

test.each([
  ['13', /^frequency_hz,re,im\n3000000000,0.01400000\d*,0\n(.*\n){100}$/],
  ['15', /DXF drawing\nunit +metres\nsize +8 x 5 m.*\nlayers +WALL: 4 lines\n +GLASS: 1 line\n/],
])('inspect reads case %s', async (number, printed) => {
  const { command, runFrom } = caseOf(number);
  const { stdout } = await scatterflow(command.split(' ').slice(1), { cwd: corpus('drawings', runFrom) });
  expect(stdout).toMatch(printed);
});
