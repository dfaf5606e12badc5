import { copyFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readJson } from '../../support/cli.js';
import { eventually, openLab, says } from './lab.js';

const startCounts = (lab) => ['tx1', 'tx2', 'tx3'].map((name) => lab.startsOf(name).length);

/** Kills a run once it has submitted, and lets a worker finish its jobs. */
async function abandonRun(lab) {
  const run = lab.run();
  await eventually(async () => expect(await lab.redis.call('LLEN', 'scatterflow:units:wait')).toBe(3));
  run.child.kill('SIGKILL');
  await run.exited;
  await lab.worker();
  await eventually(async () => expect(await lab.redis.finishedJobs()).toBe(3));
}

test('a killed worker loses nothing, while a job that computes for longer than a lock lasts runs once', async (context) => {
  const lab = await openLab(context);
  lab.ask('block-tx1', 'hold-tx2');
  await lab.worker();
  const run = lab.run();
  await lab.started('tx1');
  const victim = await lab.worker();
  await lab.started('tx2');
  victim.child.kill('SIGKILL');
  await victim.exited;
  lab.release('hold-tx2');
  await lab.worker();
  // By then a lock that is younger than that of tx1 has expired.
  await lab.started('tx2', 2);
  lab.release('block-tx1');
  await lab.expectSuccess(run);
  expect(run.output.stderr).toMatch('The worker on tx2 died (it stopped answering)');
  expect(startCounts(lab)).toEqual([1, 2, 1]);
});

test('a transmitter that kills its thread twice is reported as failed, and the rest completes', async (context) => {
  const lab = await openLab(context);
  lab.ask('die-tx2');
  await lab.worker();
  expect((await lab.run().exited).code).toBe(3);
  const { transmitters, failed } = readJson(lab.path('out/results.json'));
  expect(transmitters.map(({ name }) => name)).toEqual(['tx1', 'tx3']);
  expect(failed).toMatchObject([{ transmitter: 'tx2' }]);
  expect(startCounts(lab)).toEqual([1, 2, 1]);
});

test('a restarted run takes the units that finished meanwhile, unless their files have changed', async (context) => {
  const lab = await openLab(context);
  await abandonRun(lab);
  copyFileSync(lab.path('data/measured/tx2/p01.s2p'), lab.path('data/measured/tx2/p02.s2p'));
  await lab.expectSuccess(lab.run());
  expect(startCounts(lab)).toEqual([1, 2, 1]);
});

test('a restarted run waits for the job that a worker still has in hand', async (context) => {
  const lab = await openLab(context);
  lab.ask('hold-tx1', 'write-tx1');
  await lab.worker(['--workers', '2']);
  const killed = lab.run();
  await lab.started('tx3');
  killed.child.kill('SIGKILL');
  await killed.exited;
  const run = lab.run('--monitor', '0');
  await says(run, 'Monitor');
  const url = new URL('/metrics', /Monitor: (\S+)/.exec(run.output.stderr)[1]);
  await eventually(async () => expect(await (await fetch(url)).text()).toMatch('transmitters{state="running"} 1'));
  lab.release('hold-tx1');
  await lab.expectSuccess(run);
  expect(lab.startsOf('tx1')).toHaveLength(1);
  expect(readJson(lab.path('out/run.json')).outputs).toContain('marks/tx1.txt');
});

test('--fresh takes no unit from the queue', async (context) => {
  const lab = await openLab(context);
  await abandonRun(lab);
  await lab.expectSuccess(lab.run('--fresh'));
  expect(startCounts(lab)).toEqual([2, 2, 2]);
});

test('--strict stops at a bad file that a unit on the queue has left out', async (context) => {
  const lab = await openLab(context);
  writeFileSync(lab.path('data/measured/tx2/p03.s2p'), 'no sweep');
  await abandonRun(lab);
  const { code, stderr } = await lab.run('--strict').exited;
  expect(stderr).toMatch(/measured\/tx2\/p03.s2p: .*\nStopped at this file, because of --strict/);
  expect(code).toBe(1);
  expect(await lab.redis.jobKeys()).toEqual([]);
});

test.for(['its data', 'nothing'])(
  'a run survives a Redis that goes away and comes back with %s',
  async (kept, context) => {
    const lab = await openLab(context);
    lab.ask('hold-tx1', 'hold-tx2');
    const workers = await Promise.all([lab.worker(), lab.worker()]);
    const run = lab.run();
    await Promise.all([lab.started('tx1'), lab.started('tx2')]);
    if (kept === 'its data') await lab.redis.call('SAVE');
    await lab.redis.stop();
    for (const each of [run, ...workers]) await says(each, 'Lost the connection to Redis');
    // One job ends during the outage, and one after it.
    lab.release('hold-tx1');
    await eventually(() => expect(workers.map(({ output }) => output.stderr).join()).toMatch('tx1: done'));
    await lab.redis.start();
    await says(run, 'Redis is back');
    lab.release('hold-tx2');
    await lab.expectSuccess(run);
    expect(run.output.stderr).not.toMatch('died');
    expect(await lab.redis.call('HGET', 'scatterflow:units:meta', 'opts.maxLenEvents')).toBe('10');
  },
);

test('Ctrl-C on a worker hands its job back, and Ctrl-C on the run frees the workers', async (context) => {
  const lab = await openLab(context);
  lab.ask('block-tx2');
  const first = await lab.worker();
  const run = lab.run();
  await lab.started('tx2');
  first.child.kill('SIGINT');
  expect((await first.exited).code).toBe(0);
  const second = await lab.worker();
  await lab.started('tx2', 2);

  run.child.kill('SIGINT');
  const { code, stderr } = await run.exited;
  expect([code, stderr.includes('died')]).toEqual([130, false]);
  await says(second, 'tx2: given up: its run no longer wants it');
  expect(await lab.redis.jobKeys()).toEqual([]);

  lab.release('block-tx2');
  await lab.expectSuccess(lab.run());
  expect(startCounts(lab)).toEqual([1, 3, 1]);
});

test('Ctrl-C stops both sides while Redis is away', async (context) => {
  const lab = await openLab(context);
  lab.ask('hold-tx1');
  const both = [await lab.worker(), lab.run()];
  await lab.started('tx1');
  await lab.redis.stop();
  for (const each of both) await says(each, 'Lost the connection');
  for (const { child } of both) child.kill('SIGINT');
  expect((await Promise.all(both.map(({ exited }) => exited))).map(({ code }) => code)).toEqual([0, 130]);
});
