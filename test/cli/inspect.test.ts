import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scatterflow, startScatterflow } from '../support/cli.js';
import { scratch, writeFiles } from '../support/scratch.js';

const cwd = scratch({
  'sala año/a.s2p': '# GHz S RI\n3.1 0 0 0.1 0 0.5 0 0 0\n3 0 0 0 -0.1 0.5 0 0 0\n',
  'ports.csv': 'BEGIN CH1_DATA\nFreq(Hz),S34(DB),S34(DEG),S43(DB),S43(DEG)\n1e9,0,0,0,90\n2e9,0,0,0,180\nEND\n',
  'rays.csv': 'rx,delay (ns),magnitude,phase (deg)\n"=a,b",10.25,0.5,0\n2,20,0.25,90\n',
  'bare.txt': '14 -60 90\n11 -60 0\n',
  'antenna.csv': 'frequency (GHz),gain (dBi)\n3,1.5\n4,2\n',
  'cut.s2p': '# GHz S RI\n3 0 0 0.1 0 0.5 0 0 0\n3.1 0 0 0.1',
  'uneven.s1p': '# GHz S RI\n1 1 0\n2 2 0\n5 3 0\n',
  'long.csv': `delay_ns,re,im\n${'1,2,3\n'.repeat(200_000)}`,
});
const inspect = (...args) => scatterflow(['inspect', ...args], { cwd });

test('it says what a sweep holds', async () => {
  const { code, stdout, stderr } = await inspect('sala año/a.s2p');
  expect([code, stderr]).toEqual([0, '']);
  for (const fact of [/Touchstone 1.x/, /S11, S12, S21, S22/, /points +2/, /3 GHz to 3.1 GHz/, /-20.00 dB/]) {
    expect(stdout).toMatch(fact);
  }
});

test('--csv prints the rows as the file has them', async () => {
  expect((await inspect('sala año/a.s2p', '--csv')).stdout).toBe(
    'frequency_hz,re,im\n3100000000,0.1,0\n3000000000,0,-0.1\n',
  );
  expect((await inspect('antenna.csv', '--csv')).stdout).toBe('frequency_hz,gain_dbi\n3000000000,1.5\n4000000000,2\n');
});

test('a file that leaves a choice is described, but printed only once it is made', async () => {
  expect(await inspect('ports.csv')).toMatchObject({ code: 0, stdout: expect.stringMatching(/holds +S34, S43/) });
  expect(await inspect('ports.csv', '--csv')).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/--parameter/),
  });
  expect((await inspect('ports.csv', '--csv', '--parameter', 's43')).stdout).toContain('1000000000,0,1\n');
});

test('printed rays read back the same, and a name stays text', async () => {
  const { stdout } = await inspect('rays.csv', '--csv');
  expect(stdout).toBe(`link,delay_ns,re,im\n"'=a,b",10.25,0.5,0\n2,20,0,0.25\n`);
  writeFiles(cwd, { 'again.csv': stdout });
  expect((await inspect('again.csv', '--csv')).stdout).toBe(stdout);
});

test('--set and --carrier give what campaign.yaml would', async () => {
  expect((await inspect('bare.txt')).stderr).toMatch(/under rays: .*columns:/);
  const flags = [
    '--set',
    'columns=[delay (ns), power (dB), phase (deg)]',
    '--set',
    'phase=without-carrier',
    '--carrier',
    '1 GHz',
  ];
  expect((await inspect('bare.txt', ...flags)).stdout).toMatch(/carrier +1 GHz[^]*11 ns to 14 ns/);
  expect(await inspect('bare.txt', '--set', 'colums=x')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/"columns"/),
  });
});

test('a sweep that a run would reject is described, with the reason', async () => {
  expect(await inspect('uneven.s1p')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/would reject.*unevenly/),
  });
});

test('a matrix file has its variables listed even if its frequencies are not settled', async () => {
  const { code, stdout, stderr } = await inspect(join(process.cwd(), 'test/data/fixtures/arrays/numpy.npy'));
  expect(code).toBe(0);
  expect(stdout).toMatch(/variables +numpy: .* complex/);
  expect(stderr).toMatch(/frequencies: /);
});

test.each([
  ['cut.s2p', /cut.s2p: line 3: .*cut short/],
  ['missing.s2p', /missing.s2p: it cannot be read/],
  ['sala año', /sala año: it is a folder. Name one file/],
])('%s fails with its name and the cause, in one line', async (path, message) => {
  const { code, stdout, stderr } = await inspect(path);
  expect([code, stdout, stderr.trim().split('\n')]).toEqual([1, '', [expect.stringMatching(message)]]);
});

test('a reader that stops early is no error', async () => {
  const { child, exited } = startScatterflow(['inspect', 'long.csv', '--csv'], { cwd });
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await exited).toMatchObject({ code: 0, stderr: '' });
});
