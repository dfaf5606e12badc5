import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { textTable } from '../../src/present/text-table.js';
import { compileFormula } from '../../src/input/formula.js';
import { scatterflow } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const cwd = scratch({
  'indent.yaml': 'sweeps:\nfiles: a.s2p',
  'space.yaml': 'sweeps:\n  files:a.s2p',
  'folders.yaml': 'sweeps:\n  files: s/measured/{transmitter}',
  'drive.yaml': 'sweeps:\n  files: Q:\\data\\*.s2p',
});
const typed = (line) => scatterflow(line.split(' '), { cwd });
beforeAll(() => typed('simulate s --transmitters 1 --grid 2 --reflections 2'));

test.each([
  ['run my room', 'Put quotes round a path'],
  ['run --monitor s', 'put it first'],
  ['run s --model model.json', 'Add --pipeline enhance'],
  ['run s --pipeline classic --bands 2', 'such as robust'],
  ['run s --pipeline enhance', 'Give --model the model.json'],
  ['run s --set sweeps.parameter=S12', 'Write it in campaign.yaml'],
  ['check s --set a.b=1', 's is a campaign'],
  ['check indent.yaml', 'Indent it, so that it stands under "sweeps:"'],
  ['check space.yaml', 'a space after the colon'],
  ['check folders.yaml', 'such as "s/measured/{transmitter}/*.s2p"'],
  ['check drive.yaml', 'it is no folder here'],
])('"%s" is answered with its cure', async (line, cure) => {
  expect(await typed(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(cure) });
});

function runStage(work, wire = 'after') {
  const folder = scratch();
  writeFiles(folder, {
    'own.mjs': `export default { name: 'own', summary: '', inputs: { sweep: { type: 'sweep' } }, output: 'sweep',\n${work} };`,
    'p.yaml': `extends: robust\nmodules: [own.mjs]\nstages:\n  own: { use: own, ${wire}: sweeps }`,
  });
  return scatterflow(['run', join(cwd, 's'), '--pipeline', 'p.yaml'], { cwd: folder });
}

test.each([
  ['map: ({ sweep }) => ({ ...sweep, re: sweep.re * 2 })', /"own".*re of its sweep is not an array/],
  ['map: (sweep) => sweep', /"own".*map\(\{ sweep \}\)/],
  ['map: ({ sweep }) => ({ ...sweep, im: sweep.im.slice(1) })', /"own".*length 800, but tones.count is 801/],
  ['map: async ({ sweep }) => ({ ...sweep, re: sweep.re.map((x) => x * sweep.gain) })', /"own".*re\[0\] .* is NaN/],
  ['map: ({ sweep }) => np.abs(sweep)', /own.mjs, line 2: np is not defined/],
  ['# comment', /own.mjs: line 2: /],
])("a mistake in a stage of one's own is blamed on that stage: %s", async (work, message) => {
  const { code, stderr } = await runStage(work);
  expect(stderr).toMatch(message);
  expect([1, 2]).toContain(code);
});

test('a stage that nothing reads gets a warning', async () => {
  const work = 'map: ({ sweep }) => sweep';
  expect(await runStage(work, 'from')).toMatchObject({ code: 0, stderr: expect.stringContaining('no stage reads') });
  expect(await runStage(work)).toMatchObject({ code: 0, stderr: expect.not.stringContaining('no stage reads') });
});

test('a formula takes the operators of Python and MATLAB, and says what to do about units', () => {
  const valueOf = (text) => compileFormula(text)([{ betaPerNs: 3 }])[0];
  expect(['betaPerNs**2', 'betaPerNs.^2', '2.*betaPerNs ./ 4'].map(valueOf)).toEqual([9, 9, 1.5]);
  expect(() => valueOf('beta')).toThrow('Did you mean "betaPerNs"?');
  expect(() => valueOf('3.5 GHz')).toThrow('leave the unit out');
});

test('a table wider than the terminal goes on below, with the names again', () => {
  const columns = ['name', 'first', 'second'].map((label) => ({ label }));
  const table = { title: 'T', note: 'one two three four', columns, rows: [['a', 'b', 'c']] };
  expect(textTable(table, 15)).toBe(
    'T\n  name  first\n  a     b\n\n  name  second\n  a     c\n  one two three\n  four',
  );
  expect(textTable(table, 80)).toBe(textTable(table, Infinity));
});
