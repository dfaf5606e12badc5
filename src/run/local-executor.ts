import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { MOST_UNCUT } from '../data/campaign/parts.js';
import { worksInParts } from '../graph/flow.js';
import type { Plan } from '../graph/plan.js';
import { Crew } from './crew.js';
import type { Executor, Job } from './job.js';
import type { PartStore } from './part-store.js';
import { areBuiltIn, catalogueOf, unitSteps } from './transmitter-flow.js';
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

/** Whether this thread may merge a transmitter's parts. A user's stage may crash, and should not take the run with it. */
async function mayMergeHere(plan: Plan): Promise<boolean> {
  const [steps, catalogue] = [unitSteps(plan), await catalogueOf(plan)];
  return worksInParts(steps, catalogue) && areBuiltIn(steps, catalogue);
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
  const bytes = new Map(jobs.map((job) => [job, approximateBytes(job)]));
  // Tracing a transmitter, or a part of one, is worth a thread however small the files are.
  const isTraced = plan.steps.some(({ use }) => use === 'trace-rays');
  const tracings = ({ listing }: Job): number => Math.ceil((listing.planned ?? listing.sweeps.length) / MOST_UNCUT);
  const total = [...bytes].reduce(
    (sum, [job, size]) => sum + size + (isTraced ? tracings(job) * BYTES_PER_THREAD : 0),
    0,
  );
  const wanted = workers ?? Math.max(1, Math.min(availableParallelism(), Math.floor(total / BYTES_PER_THREAD)));
  const isLarge = (job: Job): boolean =>
    Math.max(job.listing.sweeps.length, job.listing.rays.length, job.listing.planned ?? 0) > MOST_UNCUT ||
    (bytes.get(job) ?? 0) > BYTES_PER_THREAD;
  const isWorthIt = storeOf !== undefined || jobs.length < JOBS_PER_THREAD * wanted;
  const spread = new Set(isWorthIt && (await mayMergeHere(plan)) ? jobs.filter(isLarge) : []);
  const hands = spread.size > 0 ? wanted : Math.min(wanted, jobs.length);
  // By default this thread joins in, since it is ready and would otherwise idle.
  const joinsIn = hands === 0 || (workers === undefined && plan.modules.length === 0);
  const crew = early ?? new Crew(joinsIn ? Math.max(0, hands - 1) : hands, joinsIn);
  if (hands > Number(joinsIn) && !storeOf) await crew.start();

  const threads: PartHelp['threads'] = {
    count: crew.size,
    run: (batch, onEvent, signal, here) => crew.run(here, (pool) => pool.runBatch(batch, onEvent, signal)),
  };
  return {
    // With one more job at hand, a thread gets its next before this one has stored its last.
    concurrency: crew.size + Number(crew.size > 1 && spread.size === 0),
    run(job, onEvent, signal) {
      const workplace = { worker: 'main thread', onEvent, signal };
      if (spread.has(job)) return runUnit(job, workplace, { threads, store: storeOf?.(job) });
      return crew.run(
        () => runUnit(job, workplace),
        (pool) => pool.run(job, onEvent, signal),
      );
    },
    close: () => crew.close(),
  };
}
