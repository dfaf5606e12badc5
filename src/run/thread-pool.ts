import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { messageOf } from '../input/errors.js';
import { packageFile } from '../input/package.js';
import type { Batch, FinishedPart } from './batch.js';
import type { UnitEvent } from './events.js';
import { errorOf, WorkerDied, type Executor, type Job } from './job.js';
import type { Assignment, Reply } from './thread.js';

// Little outlives a position, and its arrays are used again, so a larger nursery would only take memory.
const YOUNG_GENERATION_MB = 6;
// Under a limit of 2 GB, V8 lets a heap double between collections, and not grow fourfold. That saves heavy work much
// memory, and would only cost light work time.
const OLD_GENERATION_MB = 2000;

export interface ThreadPool extends Executor {
  runBatch(batch: Batch, onEvent: (event: UnitEvent) => void, signal: AbortSignal): Promise<FinishedPart[]>;
}

/** Runs jobs on worker threads. The pool replaces a thread that dies. */
export function threadPool(threads: number, allowedFolders?: string[], isHeavy = false): ThreadPool {
  const pool = new Piscina<Assignment, Reply>({
    filename: packageFile('dist', 'thread.js'),
    minThreads: threads,
    maxThreads: threads,
    maxQueue: threads,
    atomics: 'disabled',
    recordTiming: false,
    resourceLimits: {
      maxYoungGenerationSizeMb: YOUNG_GENERATION_MB,
      ...(isHeavy && { maxOldGenerationSizeMb: OLD_GENERATION_MB }),
    },
  });
  // A thread that dies between jobs loses nothing.
  pool.on('error', () => undefined);

  async function run(job: Job | Batch, onEvent: (event: UnitEvent) => void, signal: AbortSignal): Promise<unknown> {
    const { port1: here, port2: events } = new MessageChannel();
    here.on('message', onEvent);
    try {
      const assignment = { job, events, allowedFolders };
      const reply = await pool.run(assignment, { transferList: [events], signal }).catch((error: unknown) => {
        signal.throwIfAborted();
        throw new WorkerDied(messageOf(error));
      });
      if ('fault' in reply) throw errorOf(reply.fault);
      return reply.done;
    } finally {
      // The reply comes by another port, and may overtake the last events.
      for (let last; (last = receiveMessageOnPort(here));) onEvent(last.message as UnitEvent);
      here.close();
    }
  }

  return {
    concurrency: threads,
    run: (...work) => run(...work) as Promise<Uint8Array>,
    runBatch: (...work) => run(...work) as Promise<FinishedPart[]>,
    close: () => pool.destroy(),
  };
}
