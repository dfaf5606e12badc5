import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, openLab, says } from './lab.js';

const RIGHTS = /ACL SETUSER \S+ on \S+ (.*)/.exec(readFileSync('docs/cluster.md', 'utf8'))[1];

/** A lab whose commands log in as a user with the documented rights, and then these. */
async function labWithRights(context, ...changes) {
  const lab = await openLab(context);
  await lab.redis.call('ACL', 'SETUSER', 'ann', 'on', '>sesame', ...RIGHTS.split(' '), ...changes);
  lab.redis.url = `redis://ann:sesame@127.0.0.1:${lab.redis.port}`;
  return lab;
}

async function expectEnd(started, lastLine) {
  for (const { code, stderr } of await Promise.all(started.map(({ exited }) => exited))) {
    expect([code, stderr.trimEnd().split('\n').at(-1)]).toEqual([1, expect.stringMatching(lastLine)]);
    expect(stderr).not.toMatch(/sesame|\n +at /);
  }
}

async function waitingRun(lab) {
  const run = lab.run();
  await eventually(async () => expect(await lab.redis.call('LLEN', 'scatterflow:units:wait')).toBe(3));
  return run;
}

test('the documented rights are enough', async (context) => {
  const lab = await labWithRights(context);
  const worker = await lab.worker();
  await lab.expectSuccess(lab.run());
  worker.child.kill('SIGTERM');
  expect((await worker.exited).code).toBe(0);
  expect(await lab.redis.call('ACL', 'LOG')).toEqual([]);
});

test('without INFO, the run and the worker end with one line that names it and the rights', async (context) => {
  const lab = await labWithRights(context, '-info');
  const both = [lab.run(), lab.start(['worker'])];
  await expectEnd(both, /NOPERM.*'info'/);
  for (const { output } of both) expect(output.stderr).toMatch(/^Redis at [^\n]*\n$/);
  expect(both[0].output.stderr).toContain(`"${RIGHTS}"`);
});

test.for(['-@scripting', '-bzpopmin', '-rpoplpush', 'resetkeys'])('a worker with %s ends', async (change, context) => {
  const lab = await labWithRights(context, change);
  await expectEnd([lab.start(['worker'])], /answered: .* Give the Redis user the rights/);
});

test('rights that are taken away end a run that is only waiting', async (context) => {
  const lab = await labWithRights(context);
  const run = await waitingRun(lab);
  await lab.redis.call('ACL', 'SETUSER', 'ann', '-@scripting');
  await expectEnd([run], /NOPERM/);
});

test('a Redis that comes back with a password ends the run, and a worker that is at work', async (context) => {
  const lab = await openLab(context);
  lab.ask('block-tx1');
  const both = [await lab.worker(), lab.run()];
  await lab.started('tx1');
  await lab.redis.stop();
  await lab.redis.start('--requirepass', 'sesame');
  await expectEnd(both, /needs a password/);
});

test('a new password also ends a run that watches a folder and has nothing on the queue', async (context) => {
  const lab = await openLab(context);
  await lab.worker();
  const run = lab.run('--watch');
  await lab.started('tx3');
  await eventually(async () => expect(await lab.redis.jobKeys()).toEqual([]));
  await lab.redis.stop();
  await lab.redis.start('--requirepass', 'sesame');
  await expectEnd([run], /needs a password/);
});

test('a worker outlasts a moment in which Redis takes no writes', async (context) => {
  const lab = await openLab(context);
  const run = await waitingRun(lab);
  await lab.redis.call('CONFIG', 'SET', 'min-replicas-to-write', '1');
  const worker = await lab.worker();
  await says(worker, 'NOREPLICAS');
  await lab.redis.call('CONFIG', 'SET', 'min-replicas-to-write', '0');
  await lab.expectSuccess(run);
});

test('a Redis that stays full ends the run and the worker, which asks only a few times', async (context) => {
  const lab = await openLab(context, { settings: ['--maxmemory', '1'] });
  await expectEnd([lab.run(), lab.start(['worker'])], /OOM.* Raise its maxmemory/);
  const refusals = /errorstat_OOM:count=(\d+)/.exec(await lab.redis.call('INFO', 'errorstats'))[1];
  expect(Number(refusals)).toBeLessThan(50);
});

test('SIGTERM stops both sides while Redis is frozen', async (context) => {
  const lab = await openLab(context);
  lab.ask('hold-tx1');
  const both = [await lab.worker(), lab.run()];
  await lab.started('tx1');
  lab.redis.freeze();
  for (const { child } of both) child.kill('SIGTERM');
  expect((await Promise.all(both.map(({ exited }) => exited))).map(({ code }) => code)).toEqual([0, 130]);
});
