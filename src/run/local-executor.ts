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

function threadsFor(jobs: Job[]): number {
  const bytes = jobs.reduce((total, job) => total + approximateBytes(job), 0);
  const useful = Math.min(availableParallelism(), jobs.length, Math.floor(bytes / BYTES_PER_THREAD));
  if (useful > 1) return useful;
  // A user's stage may crash, and should not take the run with it.
  return jobs[0].plan.modules.length > 0 ? 1 : 0;
}

/** Runs jobs on this machine: on `workers` threads, on none for 0, or on as many as the cores and the work call for. */
export async function localExecutor(jobs: Job[], workers = threadsFor(jobs)): Promise<Executor> {
  if (workers > 0) return (await import('./thread-pool.js')).threadPool(Math.min(workers, jobs.length));
  return {
    concurrency: 1,
    run: (job, onEvent, signal) => runUnit(job, { worker: 'main thread', onEvent, signal }),
    close: () => Promise.resolve(),
  };
}
