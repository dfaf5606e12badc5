import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { runCampaign } from '../../src/run/run.js';
import { smallCampaign } from '../support/campaign.js';
import { CLI, readJson, scatterflow, startScatterflow } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const resultsIn = (out) => readFileSync(join(out, 'results.json'), 'utf8');
const patiently = { timeout: 60_000 };

// A stage that does to a transmitter what a file beside it asks for.
const SABOTEUR = `
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
export default {
  name: 'saboteur', summary: 'x', inputs: { sweep: { type: 'sweep' } }, output: 'sweep',
  async map({ sweep }, _, { transmitter, signal }) {
    const order = (what) => new URL(what + '-' + transmitter.name, import.meta.url);
    if (existsSync(order('die-once'))) { rmSync(order('die-once')); process.exit(7); }
    if (existsSync(order('die'))) process.exit(7);
    if (existsSync(order('throw'))) throw new Error('a bug');
    if (existsSync(order('hang'))) { writeFileSync(order('hanging'), ''); await setTimeout(600_000, 0, { signal }); }
    return sweep;
  },
};`;

async function sabotaged(...orders) {
  const campaign = await smallCampaign({ transmitters: 3, grid: 2 });
  const folder = scratch({
    'saboteur.mjs': SABOTEUR,
    'p.yaml':
      'extends: classic\nmodules: [saboteur.mjs]\nstages:\n  bad: { use: saboteur, from: sweeps }\n  channel: { from: bad }',
    ...Object.fromEntries(orders.map((order) => [order, ''])),
  });
  const out = scratch();
  const clean = await runCampaign(campaign, { pipeline: 'classic', out: scratch(), workers: 0 });
  return {
    folder,
    out,
    expected: resultsIn(clean.out),
    args: ['run', campaign, '--pipeline', join(folder, 'p.yaml'), '--out', out],
  };
}

test.each(['classic', 'robust'])('the %s results are the same bytes with any number of workers', async (pipeline) => {
  const campaign = await smallCampaign({ transmitters: 4 });
  writeFileSync(join(campaign, 'measured/tx3/p02.s2p'), '');
  const texts = [];
  for (const workers of [0, 1, 3])
    texts.push(resultsIn((await runCampaign(campaign, { pipeline, workers, out: scratch() })).out));
  expect(JSON.parse(texts[0]).transmitters).toHaveLength(4);
  expect(texts).toEqual([texts[0], texts[0], texts[0]]);
});

test('a transmitter whose worker dies once is done again', async () => {
  const { args, out, expected } = await sabotaged('die-once-tx2');
  expect(await scatterflow([...args, '--workers', '2'])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/worker on tx2 died/),
  });
  expect(resultsIn(out)).toBe(expected);
});

test('a transmitter whose worker dies twice is reported as failed, and the rest completes', async () => {
  const { args, out } = await sabotaged('die-tx2');
  expect((await scatterflow(args)).code).toBe(3);
  expect(readJson(out, 'results.json')).toMatchObject({
    transmitters: [{ name: 'tx1' }, { name: 'tx3' }],
    failed: [{ transmitter: 'tx2' }],
  });
});

test('a stage that throws ends the run, by name and without a stack trace', async () => {
  const { args, out } = await sabotaged('throw-tx2');
  const { code, stderr } = await scatterflow([...args, '--workers', '2']);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^The stage "bad" \(saboteur\) failed: a bug\n[^\n]*\n$/)]);
  expect(existsSync(join(out, 'results.json'))).toBe(false);
});

test.each([
  ['SIGKILL', '1', null],
  ['SIGINT', '1', 130],
  ['SIGINT', '0', 130],
])('after %s with %s workers, only unfinished work is redone, to the same bytes', async (signal, workers, code) => {
  const { args, folder, out, expected } = await sabotaged('hang-tx3');
  const { child, exited } = startScatterflow([...args, '--workers', workers]);
  await vi.waitUntil(() => existsSync(join(folder, 'hanging-tx3')), patiently);
  expect(await scatterflow(args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Another run \(process \d+/),
  });
  child.kill(signal);
  expect((await exited).code).toBe(code);
  expect(readdirSync(out)).toEqual(['.scatterflow']);

  rmSync(join(folder, 'hang-tx3'));
  expect((await scatterflow(args)).stderr).toMatch(/Reused 2 .*: tx1, tx2\./);
  expect(resultsIn(out)).toBe(expected);
});

test('a checkpoint is reused only while its files, options and bytes are the same', async () => {
  const campaign = await smallCampaign({ transmitters: 3, grid: 2 });
  const out = scratch();
  const reused = async (options = {}) =>
    (await runCampaign(campaign, { pipeline: 'classic', out, workers: 0, ...options })).reused.join(' ');
  const file = join(campaign, 'measured/tx2/p01.s2p');
  expect(await reused()).toBe('');
  utimesSync(file, 1, 1);
  expect(await reused()).toBe('tx1 tx2 tx3');
  copyFileSync(join(campaign, 'measured/tx2/p02.s2p'), file);
  utimesSync(file, 1, 1);
  expect(await reused()).toBe('tx1 tx3');
  rmSync(join(campaign, 'traced/tx3/p01.txt'));
  expect(await reused()).toBe('tx1 tx2');
  await expect(reused({ strict: true })).rejects.toThrow(/no ray file/);

  const expected = resultsIn(out);
  const folder = join(out, '.scatterflow/checkpoints');
  const [first, second] = readdirSync(folder).map((name) => join(folder, name));
  writeFileSync(first, readFileSync(first).subarray(0, 500));
  writeFileSync(
    second,
    readFileSync(second).map((byte, at) => (at === 5000 ? byte ^ 1 : byte)),
  );
  expect(await reused()).toMatch(/^tx\d$/);
  expect(resultsIn(out)).toBe(expected);

  expect(await reused({ fresh: true })).toBe('');
  expect(await reused({ set: ['analysis.start=20 ns'] })).toBe('tx1 tx2 tx3');
  writeFileSync(join(campaign, 'antenna.csv'), 'frequency (GHz),gain (dBi)\n3,1\n4,1\n');
  expect(await reused()).toBe('');
  expect(await reused({ set: ['windows.floor=-55 dB'] })).toBe('');
});

test("a change in a file that a user's module imports redoes the work", async () => {
  const { args, folder } = await sabotaged();
  writeFileSync(join(folder, 'saboteur.mjs'), `import './part.mjs';${SABOTEUR}`);
  writeFileSync(join(folder, 'part.mjs'), '// one');
  await scatterflow(args);
  expect((await scatterflow(args)).stderr).toMatch(/Reused 3/);
  writeFileSync(join(folder, 'part.mjs'), '// two');
  expect(await scatterflow(args)).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/Reused/) });
});

test('a disk that takes no more gives a clear error and leaves the earlier results whole', async () => {
  const campaign = await smallCampaign();
  const out = scratch();
  const args = ['run', campaign, '--pipeline', 'classic', '--out', out];
  await scatterflow(args);
  const snapshot = () =>
    readdirSync(out)
      .filter((name) => /\.\w+$/.test(name) && name[0] !== '.')
      .map((name) => [name, readFileSync(join(out, name), 'utf8')]);
  const before = snapshot();
  // A limit on file size makes the report's write fail as it would on a full disk, after results.json was made.
  const limited = spawnSync('sh', [
    '-c',
    'ulimit -f 400; exec "$@"',
    'sh',
    process.execPath,
    CLI,
    ...args,
    '--set',
    'windows.floor=-50 dB',
  ]);
  expect([limited.status, String(limited.stderr)]).toEqual([
    1,
    expect.stringMatching(/^Cannot write .*report.html: .*Earlier results are untouched/),
  ]);
  expect(snapshot()).toEqual(before);
});

test('files that an earlier run wrote and this one does not are removed, and no others', async () => {
  const campaign = await smallCampaign({ grid: 1 });
  const out = scratch({ 'profiles/mine.csv': '' });
  await runCampaign(campaign, { pipeline: 'classic', out, workers: 0 });
  rmSync(join(campaign, 'measured/tx2'), { recursive: true });
  await runCampaign(campaign, { pipeline: 'classic', out, workers: 0 });
  expect(readdirSync(join(out, 'profiles'))).toEqual(['mine.csv', 'tx1.csv']);
});
