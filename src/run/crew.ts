import type { ThreadPool } from './thread-pool.js';

/** Hands work, in the order asked, to the threads of a pool and, if it joins in, to this thread. */
export class Crew {
  readonly size: number;
  private readonly free: ('here' | 'pool')[];
  private readonly waiting: ((hand: 'here' | 'pool') => void)[] = [];
  private hasFailed = false;
  private pool?: Promise<ThreadPool>;

  constructor(
    private readonly threads: number,
    joinsIn: boolean,
    private readonly isHeavy = false,
  ) {
    this.free = [...(joinsIn ? (['here'] as const) : []), ...Array<'pool'>(threads).fill('pool')];
    this.size = this.free.length;
  }

  /** Starts the threads ahead of their first work. */
  start(): Promise<ThreadPool> {
    return (this.pool ??= import('./thread-pool.js').then(({ threadPool }) =>
      threadPool(this.threads, undefined, this.isHeavy),
    ));
  }

  async run<Result>(here: () => Promise<Result>, onPool: (pool: ThreadPool) => Promise<Result>): Promise<Result> {
    const hand = this.free.shift() ?? (await new Promise<'here' | 'pool'>((resolve) => this.waiting.push(resolve)));
    try {
      return await (hand === 'here' ? here() : onPool(await this.start()));
    } catch (error) {
      this.hasFailed = true;
      throw error;
    } finally {
      const next = this.waiting.shift();
      if (next) next(hand);
      else this.free.push(hand);
    }
  }

  async close(): Promise<void> {
    const closing = this.pool?.then((pool) => pool.close());
    this.pool = undefined;
    // Idle threads may end in their own time, but one that was stopped in its work might still write.
    if (this.hasFailed) await closing;
    else closing?.catch(() => undefined);
  }
}
