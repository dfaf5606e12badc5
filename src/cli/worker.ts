import { availableParallelism } from 'node:os';
import { Mounts } from '../run/cluster/mounts.js';
import { QueueWorker } from '../run/cluster/worker.js';
import { printable } from '../input/printable.js';
import { EXIT } from './exit.js';
import { onInterrupts } from './interrupts.js';

export interface WorkerFlags {
  queue: string;
  allow?: string[];
  map?: string[];
  workers?: number;
}

// BullMQ's pauses between retries outlive its closing.
const LINGER_MS = 500;

export async function worker(flags: WorkerFlags): Promise<number> {
  const say = (line: string): void => console.error(`${new Date().toISOString()} ${printable(line)}`);
  const threads = flags.workers ?? availableParallelism();
  const queueWorker = new QueueWorker(flags.queue, { mounts: new Mounts(flags), threads, say });
  const stopping = new AbortController();
  onInterrupts([() => stopping.abort()]);
  try {
    await queueWorker.serve(stopping.signal);
  } finally {
    setTimeout(() => process.exit(), LINGER_MS).unref();
  }
  say('Stopped.');
  return EXIT.done;
}
