import { performance } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Keyed } from './stage.js';
import type { Task } from './task.js';

/** Few: records are large, and the stages share one thread. */
const QUEUED_RECORDS = 2;
/** A reader that makes several records in a row finds its code still in the processor's cache. */
const RECORDS_IN_A_ROW = 8;

// A source that never waits for a disk would otherwise hold up timers, Ctrl-C, and threads that wait for more work.
const MAX_TURN_MS = 3;

/**
 * A source's records in a back-pressured stream: it runs ahead of the other steps until its queue is full. The stream is
 * fed and read directly, since Readable.from and its iterator would each add promises and ticks to every record.
 */
export class SourceQueue<Host extends object> {
  /** What the source returned at its end. */
  state: unknown;
  /** The record that is next to be worked on; none after the last. */
  head: Keyed<unknown> | undefined;
  private readonly stream: Readable;
  /** Records that have left the stream, and come after the head. */
  private readonly inHand: Keyed<unknown>[] = [];
  private readonly mostInHand: number;
  private source: AsyncIterator<Keyed<unknown>> | undefined;
  /** The work on the latest record that the stream asked for. It never rejects. */
  private producing: Promise<void> | undefined;
  private hasEnded = false;
  private lastIndex = -Infinity;
  private pushedAt: number | undefined;
  private turnStart = performance.now();

  constructor(
    readonly task: Task<Host>,
    private readonly onFailure: (error: unknown) => void,
  ) {
    // A user's source may wait for anything, even for what becomes of its last record.
    this.mostInHand = task.stage.worksInParts ? RECORDS_IN_A_ROW : 1;
    const read = (): void => void (this.producing = this.produceOne());
    this.stream = new Readable({ objectMode: true, highWaterMark: QUEUED_RECORDS, read });
  }

  get length(): number {
    return this.stream.readableLength + this.inHand.length;
  }

  get capacity(): number {
    return QUEUED_RECORDS + this.mostInHand - 1;
  }

  /** Moves the head on. It returns a promise only if it has no record in hand. */
  advance(): Promise<void> | undefined {
    this.head = this.inHand.shift();
    return this.head ? undefined : this.takeSome();
  }

  /** Resolves once the source has cleaned up. */
  async close(): Promise<void> {
    this.stream.destroy();
    await this.producing;
    try {
      await this.source?.return?.();
    } catch (error) {
      this.onFailure(error);
    }
  }

  /** Large records, which take long to make, are taken singly. */
  private async takeSome(): Promise<void> {
    const { stream, inHand } = this;
    const until = performance.now() + MAX_TURN_MS;
    do {
      let record: unknown;
      while ((record = stream.read()) === null && !this.hasEnded) await this.producing;
      if (record === null) break;
      inHand.push(record as Keyed<unknown>);
    } while (inHand.length < this.mostInHand && performance.now() < until);
    this.head = inHand.shift();
  }

  private async produceOne(): Promise<void> {
    const { task, stream } = this;
    const { stage, step, context, counts } = task;
    const now = performance.now();
    counts.blockedMs += now - (this.pushedAt ?? now);
    try {
      if (now - this.turnStart >= MAX_TURN_MS) {
        await nextTurn();
        this.turnStart = performance.now();
      }
      this.source ??= await task.attempt(() => stage.produce?.(step.options, context)[Symbol.asyncIterator]());
      const result = stream.destroyed ? undefined : await task.attempt(() => this.source?.next());
      if (result && !result.done) {
        stream.push(this.checked(result.value));
        this.pushedAt = performance.now();
        return;
      }
      this.state = result?.value;
    } catch (error) {
      this.onFailure(error);
    }
    this.hasEnded = true;
    stream.push(null);
  }

  private checked(record: Keyed<unknown>): Keyed<unknown> {
    try {
      const { index } = record.key;
      if (!(index > this.lastIndex)) throw new Error(`key.index must rise, but ${index} came after ${this.lastIndex}.`);
      this.lastIndex = index;
    } catch (error) {
      this.task.fail(error);
    }
    return this.task.made(record.key, record.value);
  }
}
