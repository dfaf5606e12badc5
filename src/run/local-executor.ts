import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { MOST_UNCUT } from '../data/campaign/parts.js';
import { canBeCut } from '../graph/flow.js';
import { sum } from '../dsp/statistics.js';
import { Crew } from './crew.js';
import { stepsOf, type Executor, type Job } from './job.js';
import type { PartStore } from './part-store.js';
import { areBuiltIn, catalogueOf } from './transmitter-flow.js';
import type { PartHelp } from './unit-parts.js';
import { runUnit } from './unit.js';

// Below this much data a thread takes longer to start and warm up than it saves.
const BYTES_PER_THREAD = 40 * 2 ** 20;
// With this many transmitters for each thread, whole ones keep them all busy.
const JOBS_PER_THREAD = 4;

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

/** Threads that were asked for by number can start on the idle cores while the files are still being listed. */
export function earlyCrew(workers = 0): Crew | undefined {
  if (workers === 0 || workers > availableParallelism()) return undefined;
  const crew = new Crew(workers, false);
  // A failure shows when they are given work.
  crew.start().catch(() => undefined);
  return crew;
}

/**
 * Runs jobs on this machine: on `workers` threads, on none for 0, or on as many as the cores and the work call for. A few
 * large transmitters are spread over them in parts.
 */
export async function localExecutor(
  jobs: Job[],
  { workers, storeOf, early }: { workers?: number; storeOf?: (job: Job) => PartStore; early?: Crew },
): Promise<Executor> {
  const { plan } = jobs[0];
  const catalogue = await catalogueOf(plan);
  const positionsOf = ({ listing }: Job): number =>
    Math.max(listing.sweeps.length, listing.rays.length, listing.planned ?? 0);
  const isHeavy = plan.steps.some(({ use }) => catalogue.get(use)?.isHeavy);
  const total = sum(
    jobs.map(
      (job) => approximateBytes(job) + (isHeavy ? Math.ceil(positionsOf(job) / MOST_UNCUT) * BYTES_PER_THREAD : 0),
    ),
  );
  const wanted = workers ?? Math.max(1, Math.min(availableParallelism(), Math.floor(total / BYTES_PER_THREAD)));
  const isWorthIt = storeOf !== undefined || jobs.length < JOBS_PER_THREAD * wanted;
  const isSpread = (job: Job): boolean => {
    const steps = stepsOf(job);
    const isLarge = (): boolean => positionsOf(job) > MOST_UNCUT || approximateBytes(job) > BYTES_PER_THREAD;
    // This thread merges the parts. A user's stage may crash, and should not take the run with it.
    return (
      isWorthIt &&
      steps.some(({ rate }) => rate === 'record') &&
      canBeCut(steps, catalogue) &&
      areBuiltIn(steps, catalogue) &&
      isLarge()
    );
  };
  const spreads = jobs.some(isSpread);
  const hands = spreads ? wanted : Math.min(wanted, jobs.length);
  // By default this thread joins in, since it is ready and would otherwise idle. Heavy work would grow its heap by
  // 150 MB, and only a worker's can be limited.
  const joinsIn = hands === 0 || (workers === undefined && plan.modules.length === 0 && !isHeavy);
  const crew = early ?? new Crew(joinsIn ? Math.max(0, hands - 1) : hands, joinsIn, isHeavy);
  if (hands > Number(joinsIn) && !storeOf) await crew.start();

  const threads: PartHelp['threads'] = {
    count: crew.size,
    run: (batch, onEvent, signal, here) => crew.run(here, (pool) => pool.runBatch(batch, onEvent, signal)),
  };
  return {
    // A spread job starts at once, where the others wait for a thread.
    concurrency: crew.size * (spreads ? 1 : JOBS_PER_THREAD),
    run(job, onEvent, signal) {
      const workplace = { worker: 'main thread', onEvent, signal };
      if (spreads && isSpread(job))
        return runUnit(job, workplace, { threads, store: job.pass.number === 1 ? storeOf?.(job) : undefined });
      return crew.run(
        () => runUnit(job, workplace),
        (pool) => pool.run(job, onEvent, signal),
      );
    },
    close: () => crew.close(),
  };
}
