import { randomUUID } from 'node:crypto';
import type { ExecutorFactory } from '../campaign-run.js';
import { codeDigest } from '../code-digest.js';
import type { Job } from '../job.js';
import { QueueExecutor, type Dispatch } from './executor.js';
import { Connection } from './connection.js';
import { ownerFor } from './owner.js';
import { Submissions } from './submissions.js';
import { unlessAborted } from './waiting.js';

export interface Cluster {
  startExecutor: ExecutorFactory;
  /** Aborted, with the cause, once Redis refuses for good. */
  failed: AbortSignal;
  close: () => void;
}

async function dispatchFor(server: Connection, { plan, stagingFolder }: Job): Promise<Dispatch> {
  const code = codeDigest(plan.modules);
  const submissions = new Submissions(server, await ownerFor(stagingFolder));
  await submissions.listen();
  return { server, submissions, code, session: randomUUID() };
}

/** Connects one run to a queue, or says within seconds why it cannot. */
export async function connectCluster(
  url: string,
  { isFresh, say }: { isFresh: boolean; say: (line: string) => void },
): Promise<Cluster> {
  const server = new Connection(url, say);
  await server.open();
  // A run that watches a folder starts an executor at each change.
  let dispatch: Promise<Dispatch> | undefined;
  return {
    async startExecutor(jobs, run) {
      dispatch ??= dispatchFor(server, jobs[0]);
      const executor = new QueueExecutor(await unlessAborted(dispatch, run.signal), run);
      await unlessAborted(executor.inherit(isFresh ? [] : jobs), run.signal);
      await unlessAborted(executor.keepLooking(), run.signal);
      return executor;
    },
    failed: server.failed,
    close: () => server.close(),
  };
}
