import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Executor, Job } from './job.js';
import { runUnit } from './unit.js';

// Below this much data a thread takes longer to start than it saves.
const BYTES_PER_THREAD = 16 * 2 ** 20;

function approximateBytes({ campaign, listing }: Job): number {
  const sizeOf = (file: string): number => {
    try {
      return statSync(resolve(campaign.root, file)).size;
    } catch {
      return 0;
    }
  };
  return [listing.sweeps, listing.rays].reduce(
    (bytes, files) => bytes + (files.length && files.length * sizeOf(files[0].file)),
    0,
  );
}

function onThisThread(): Executor {
  return {
    concurrency: 1,
    run: (job, onEvent, signal) => runUnit(job, { worker: 'main thread', onEvent, signal }),
    close: () => Promise.resolve(),
  };
}

async function onThreads(threads: number): Promise<Executor> {
  return (await import('./thread-pool.js')).threadPool(threads);
}

/** This thread is ready and would otherwise idle, so it takes one job at a time beside the pool. */
function onThisThreadAnd(pool: Executor): Executor {
  const here = onThisThread();
  let isFree = true;
  return {
    concurrency: pool.concurrency + 1,
    run(...work) {
      if (!isFree) return pool.run(...work);
      isFree = false;
      return here.run(...work).finally(() => (isFree = true));
    },
    close: () => pool.close(),
  };
}

/** Runs jobs on this machine: on `workers` threads, on none for 0, or on as many as the cores and the work call for. */
export async function localExecutor(jobs: Job[], workers?: number): Promise<Executor> {
  if (workers !== undefined) return workers > 0 ? onThreads(Math.min(workers, jobs.length)) : onThisThread();
  const bytes = jobs.reduce((total, job) => total + approximateBytes(job), 0);
  const useful = Math.max(1, Math.min(availableParallelism(), jobs.length, Math.floor(bytes / BYTES_PER_THREAD)));
  // A user's stage may crash, and should not take the run with it.
  if (jobs[0].plan.modules.length > 0) return onThreads(useful);
  return useful > 1 ? onThisThreadAnd(await onThreads(useful - 1)) : onThisThread();
}
