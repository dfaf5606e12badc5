import { performance } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Keyed } from './stage.js';
import type { Task } from './task.js';

/**
 * A reader that makes several records in a row finds its code still in the processor's cache, and they share one trip
 * through the stream. A source that cannot be cut may wait for anything, even for what becomes of its last record, so its records
 * travel singly. Few groups are queued: records are large, and the stages share one thread.
 */
const GROUPED = { groupSize: 8, queuedGroups: 1 };
const SINGLY = { groupSize: 1, queuedGroups: 2 };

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
  /** The most records that can wait behind the head. */
  readonly capacity: number;
  /** Of groups of records. */
  private readonly stream: Readable;
  private readonly groupSize: number;
  /** The rest of the head's group. */
  private inHand: Keyed<unknown>[] = [];
  private recordsInStream = 0;
  private source: AsyncIterator<Keyed<unknown>> | undefined;
  /** The work on the latest group that the stream asked for. It never rejects. */
  private producing: Promise<void> | undefined;
  private hasEnded = false;
  private lastIndex = -Infinity;
  private pushedAt: number | undefined;
  private turnStart = performance.now();

  constructor(
    readonly task: Task<Host>,
    private readonly onFailure: (error: unknown) => void,
  ) {
    const { groupSize, queuedGroups } = task.stage.isCuttable ? GROUPED : SINGLY;
    this.groupSize = groupSize;
    this.capacity = (queuedGroups + 1) * groupSize - 1;
    const read = (): void => void (this.producing = this.produceGroup());
    this.stream = new Readable({ objectMode: true, highWaterMark: queuedGroups, read });
  }

  get length(): number {
    return this.recordsInStream + this.inHand.length;
  }

  /** Moves the head on. It returns a promise only if it has no record in hand. */
  advance(): Promise<void> | undefined {
    this.head = this.inHand.shift();
    return this.head ? undefined : this.takeGroup();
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

  private async takeGroup(): Promise<void> {
    let group: unknown;
    while ((group = this.stream.read()) === null && !this.hasEnded) await this.producing;
    this.inHand = (group as Keyed<unknown>[] | null) ?? [];
    this.recordsInStream -= this.inHand.length;
    this.head = this.inHand.shift();
  }

  private async produceGroup(): Promise<void> {
    const { stream } = this;
    const now = performance.now();
    this.task.counts.blockedMs += now - (this.pushedAt ?? now);
    if (now - this.turnStart >= MAX_TURN_MS) {
      await nextTurn();
      this.turnStart = performance.now();
    }
    const group: Keyed<unknown>[] = [];
    const hasMore = await this.fill(group).catch(this.onFailure);
    this.recordsInStream += group.length;
    if (group.length > 0) stream.push(group);
    this.pushedAt = performance.now();
    if (hasMore) return;
    this.hasEnded = true;
    stream.push(null);
  }

  /** Tells whether the source may have more. Large records, which take long to make, travel singly. */
  private async fill(group: Keyed<unknown>[]): Promise<boolean> {
    const { task } = this;
    const { stage, step, context } = task;
    const until = performance.now() + MAX_TURN_MS;
    this.source ??= await task.attempt(() =>
      stage.produce?.(step.options, context, task.constants)[Symbol.asyncIterator](),
    );
    do {
      const result = this.stream.destroyed ? undefined : await task.attempt(() => this.source?.next());
      if (!result || result.done) {
        this.state = result?.value;
        return false;
      }
      group.push(this.checked(result.value));
    } while (group.length < this.groupSize && performance.now() < until);
    return true;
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
