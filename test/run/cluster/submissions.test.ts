import { expect, onTestFinished, test } from 'vitest';
import { Connection } from '../../../src/run/cluster/connection.js';
import { THIS_BUILD } from '../../../src/run/cluster/protocol.js';
import { Submissions } from '../../../src/run/cluster/submissions.js';
import { eventually } from './lab.js';
import { startRedis } from './redis.js';

/** Follows one job on a Redis that stops taking writes just before, or just after, the job is added. */
async function followRefused(context, when) {
  const redis = await startRedis(context);
  const server = new Connection(redis.url, () => undefined);
  await server.open();
  onTestFinished(() => server.close());
  const submissions = new Submissions(server, 'owner');
  // On the run's own connection, so that the order of the commands is certain.
  const refuseWrites = () => server.redis.config('SET', 'min-replicas-to-write', '1');
  if (when === 'before') await refuseWrites();
  else submissions.queue.once('waiting', refuseWrites);
  const job = { id: 'owner-work-attempt', name: 'tx1', envelope: THIS_BUILD };
  const outcome = submissions.follow(job, () => undefined, context.signal).catch((error) => error.message);
  return { redis, submissions, job, outcome };
}

test('a job that Redis refuses is an error', async (context) => {
  const { outcome } = await followRefused(context, 'before');
  expect(await outcome).toMatch('answered: NOREPLICAS');
});

test('a job that is on the queue is still followed if Redis refuses the next write', async (context) => {
  const { redis, submissions, job, outcome } = await followRefused(context, 'after');
  await eventually(async () => expect(await redis.call('INFO', 'errorstats')).toMatch('NOREPLICAS'));
  await redis.call('CONFIG', 'SET', 'min-replicas-to-write', '0');
  expect(await submissions.remove(job.id)).toBe(true);
  await submissions.catchUp();
  expect(await outcome).toBeUndefined();
});
