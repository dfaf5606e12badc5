import { performance } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Keyed } from './stage.js';
import type { Task } from './task.js';

/** Few: records are large, and the stages share one thread. */
export const QUEUED_RECORDS = 2;

// A source that never waits for a disk would otherwise hold up timers, Ctrl-C, and threads that wait for more work.
const MAX_TURN_MS = 3;

/** A source's records in a back-pressured stream: it runs ahead of the other steps until its queue is full. */
export class SourceQueue<Host extends object> {
  /** What the source returned at its end. */
  state: unknown;
  /** The record that is next to be worked on; none after the last. */
  head: Keyed<unknown> | undefined;
  private readonly stream: Readable;
  private readonly records: AsyncIterator<Keyed<unknown>, undefined>;

  constructor(
    readonly task: Task<Host>,
    onFailure: (error: unknown) => void,
  ) {
    this.stream = Readable.from(this.produced(), { highWaterMark: QUEUED_RECORDS }).on('error', onFailure);
    this.records = this.stream[Symbol.asyncIterator]() as AsyncIterator<Keyed<unknown>, undefined>;
  }

  get length(): number {
    return this.stream.readableLength;
  }

  async advance(): Promise<void> {
    this.head = (await this.records.next()).value;
  }

  /** Resolves once the source has cleaned up. */
  async close(): Promise<void> {
    await finished(this.stream.destroy()).catch(() => undefined);
  }

  private async *produced(): AsyncGenerator<Keyed<unknown>> {
    const { task } = this;
    const { stage, step, context, counts } = task;
    const source = await task.attempt(() => stage.produce?.(step.options, context)[Symbol.asyncIterator]());
    if (!source) return;
    let lastIndex = -Infinity;
    let turnStart = performance.now();
    const next = async (): Promise<Keyed<unknown> | undefined> => {
      const result = await source.next();
      if (result.done) return void (this.state = result.value);
      const { index } = result.value.key;
      if (!(index > lastIndex)) throw new Error(`key.index must rise, but ${index} came after ${lastIndex}.`);
      lastIndex = index;
      return result.value;
    };
    try {
      for (let record; (record = await task.attempt(next));) {
        const yieldedAt = performance.now();
        yield task.made(record.key, record.value);
        const now = performance.now();
        counts.blockedMs += now - yieldedAt;
        if (now - turnStart < MAX_TURN_MS) continue;
        await nextTurn();
        turnStart = performance.now();
      }
    } finally {
      await source.return?.();
    }
  }
}
