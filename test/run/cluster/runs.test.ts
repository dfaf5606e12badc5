import { copyFileSync, cpSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCampaign } from '../../../src/run/run.js';
import { readJson, scatterflow } from '../../support/cli.js';
import { eventually, openLab, says } from './lab.js';

test('a run waits for a worker, shows two of them at work, and gives the bytes of a local run', async (context) => {
  const lab = await openLab(context);
  lab.ask('hold-tx1', 'hold-tx2', 'hold-tx3', 'write-tx2');
  const run = lab.run('--monitor', '0');
  await says(run, `Waiting for a worker. Start one with: scatterflow worker --queue ${lab.redis.url}`);
  const workers = await Promise.all([lab.worker(), lab.worker()]);
  const url = new URL('/metrics', /Monitor: (\S+)/.exec(run.output.stderr)[1]);
  const metricsHold = (...lines) =>
    eventually(async () => {
      const text = await (await fetch(url)).text();
      for (const line of lines) expect(text).toMatch(line);
    });
  // Each transmitter is held at its third position.
  await metricsHold('scatterflow_workers 2\n', 'scatterflow_stage_records_total{stage="gate"} 4\n');
  lab.release('hold-tx1', 'hold-tx2');
  await metricsHold(
    'scatterflow_stage_records_total{stage="gate"} 10\n',
    ...workers.map(({ child }) => `:${child.pid}"} 1\n`),
  );
  lab.release('hold-tx3');
  await lab.expectSuccess(run);
  expect(readFileSync(lab.path('out/marks/tx2.txt'), 'utf8')).toBe('tx2');
  expect(await lab.redis.call('XLEN', 'scatterflow:units:events')).toBe(0);
});

test('two campaigns with the same file names share a queue, and one that stops leaves the other alone', async (context) => {
  const lab = await openLab(context);
  cpSync(lab.path('data'), lab.path('copy'), { recursive: true });
  copyFileSync(lab.path('data/measured/tx1/p01.s2p'), lab.path('copy/measured/tx1/p02.s2p'));
  writeFileSync(lab.path('copy/measured/tx2/p03.s2p'), 'no sweep');
  const [first, second, stopped] = [
    ['data', '--out', 'a'],
    ['copy', '--out', 'b'],
    ['data', '--out', 'c', '--fresh'],
  ].map((args) => lab.start(['run', ...args]));
  await eventually(async () => expect(await lab.redis.jobKeys()).toHaveLength(9));
  stopped.child.kill('SIGINT');
  expect((await stopped.exited).code).toBe(130);
  expect(await lab.redis.jobKeys()).toHaveLength(6);

  await Promise.all([lab.worker(), lab.worker()]);
  expect([(await first.exited).code, (await second.exited).code]).toEqual([0, 3]);
  expect(lab.resultsIn('a')).toBe(await lab.localResults('data', 'robust'));
  expect(lab.resultsIn('b')).toBe(await lab.localResults('copy', 'robust'));
  expect(await lab.redis.jobKeys()).toEqual([]);
});

test('a worker finds the storage at another path, and a copy that differs from it is an error', async (context) => {
  const lab = await openLab(context);
  const other = await openLab(context);
  const worker = await lab.worker(['--map', `${lab.path()}=${other.path()}`], { cwd: other.path('data') });
  await lab.expectSuccess(lab.run());
  expect([lab.startsOf('tx1'), other.startsOf('tx1')]).toEqual([[], [worker.child.pid]]);

  other.ask('write-tx1');
  expect((await lab.run('--fresh').exited).stderr).toMatch(/marks\/tx1.txt, but it has not arrived.*Put --out on/);
  other.release('write-tx1');

  copyFileSync(other.path('data/measured/tx1/p01.s2p'), other.path('data/measured/tx1/p02.s2p'));
  const { code, stderr } = await lab.run('--fresh').exited;
  expect(stderr).toMatch('does not see the same files of tx1');
  expect(code).toBe(1);
});

test('the enhance pipeline writes the same files from a worker as from a local run', async (context) => {
  const lab = await openLab(context);
  await runCampaign(lab.path('data'), { out: lab.path('fit'), workers: 0 });
  const set = [`model.file=${JSON.stringify(lab.path('fit/model.json'))}`];
  await runCampaign(lab.path('data'), { pipeline: 'enhance', set, out: lab.path('local'), workers: 0 });
  await lab.worker();
  const { code, stderr } = await lab.run('--pipeline', 'enhance', '--model', 'fit/model.json').exited;
  expect(code, stderr).toBe(0);
  // The report says when it was made.
  const outputs = readJson(lab.path('local/run.json')).outputs.filter((file) => file !== 'report.html');
  expect(outputs.filter((file) => /\.s\dp$/.test(file))).toHaveLength(12);
  const textsIn = (out) => outputs.map((file) => readFileSync(lab.path(out, file), 'utf8'));
  expect(textsIn('out')).toEqual(textsIn('local'));
});

test('a long-lived worker never runs an earlier version of a stage', async (context) => {
  const lab = await openLab(context);
  await lab.worker();
  await lab.expectSuccess(lab.run());
  const before = lab.resultsIn();
  const edit = (from, to) =>
    writeFileSync(lab.path('gate.mjs'), readFileSync(lab.path('gate.mjs'), 'utf8').replace(from, to));
  edit('GAIN = 1', 'GAIN = 10');
  expect((await lab.run().exited).code).toBe(0);
  expect(
    JSON.parse(before).transmitters[0].pathLossDb - readJson(lab.path('out/results.json')).transmitters[0].pathLossDb,
  ).toBeCloseTo(20, 3);

  lab.ask('hold-tx1');
  const run = lab.run('--fresh');
  await lab.started('tx1', 3);
  edit('GAIN = 10', 'GAIN = 1');
  lab.release('hold-tx1');
  expect((await run.exited).stderr).toMatch(/gate.mjs.* differs from the one that the run loaded/);
});

test('a watched folder goes through the queue at each change', async (context) => {
  const lab = await openLab(context);
  renameSync(lab.path('data/measured/tx3'), lab.path('later'));
  await lab.worker();
  const run = lab.run('--watch');
  await lab.started('tx2');
  renameSync(lab.path('later'), lab.path('data/measured/tx3'));
  await lab.started('tx3');
  run.child.kill('SIGINT');
  await lab.expectSuccess(run);
});

test('without --queue, neither bullmq nor ioredis is loaded', async (context) => {
  const lab = await openLab(context);
  const report = `import { createRequire } from 'node:module';
    process.on('exit', () => console.log(Object.keys(createRequire(import.meta.url).cache).join()));`;
  writeFileSync(lab.path('loaded.mjs'), report);
  const options = { cwd: lab.path(), env: { ...process.env, NODE_OPTIONS: '--import ./loaded.mjs' } };
  const args = ['run', 'data', '--pipeline', 'classic', '--out', 'out'];
  expect((await scatterflow(args, options)).stdout).not.toMatch(/bullmq|ioredis/);
  expect(readdirSync(lab.path('out'))).toContain('results.json');
  expect((await lab.start(args, options).exited).stdout).toMatch(/bullmq/);
});

test('a worker traces a plan that has no data files, and writes the bytes of a local run', async (context) => {
  const lab = await openLab(context);
  const keys = 'positions: { file: positions.csv }\ntransmitters: { file: transmitters.csv }\n';
  writeFileSync(lab.path('data/plan.yaml'), `${keys}room: { file: room.yaml, carrier: 3.5 GHz, reflections: 1 }\n`);
  const run = lab.start(['trace', 'data/plan.yaml', '--out', 'out']);
  await lab.worker();
  const { code, stderr } = await run.exited;
  expect(code, stderr).toBe(0);
  await runCampaign(lab.path('data/plan.yaml'), { pipeline: 'trace', out: lab.path('local'), workers: 0 });
  expect(readFileSync(lab.path('out/tx3/p04.csv'), 'utf8')).toBe(readFileSync(lab.path('local/tx3/p04.csv'), 'utf8'));
});

test('the paths pipeline reads its coordinates on the worker, and gives the bytes of a local run', async (context) => {
  const lab = await openLab(context);
  const run = lab.start(['run', 'data', '--pipeline', 'paths', '--out', 'out']);
  await lab.worker();
  expect((await run.exited).code).toBe(0);
  expect(lab.resultsIn()).toBe(await lab.localResults('data', 'paths'));
  expect(readdirSync(lab.path('out/rays/tx1'))).toHaveLength(4);
});
