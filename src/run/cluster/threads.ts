import type { UnitEvent } from '../events.js';
import type { Executor } from '../job.js';
import { threadPool } from '../thread-pool.js';
import type { Order } from './protocol.js';

/**
 * The threads of a worker, one for each job in hand, so that the main thread is always free to renew locks. A thread
 * never forgets a module that it has imported, so one that has loaded users' stages serves that run alone.
 */
export class Threads {
  private readonly idle: { owner?: string; thread: Executor }[] = [];

  constructor(private readonly allowedFolders: string[]) {}

  async run({ job, session }: Order, onEvent: (event: UnitEvent) => void, signal: AbortSignal): Promise<Uint8Array> {
    const owner = job.plan.modules.length > 0 ? session : undefined;
    const thread = await this.take(owner);
    try {
      const unit = await thread.run(job, onEvent, signal);
      this.idle.push({ owner, thread });
      return unit;
    } catch (error) {
      await thread.close();
      throw error;
    }
  }

  /** Ends the idle threads. Others start as they are needed. */
  async clear(): Promise<void> {
    await Promise.all(this.idle.splice(0).map(({ thread }) => thread.close()));
  }

  private async take(owner?: string): Promise<Executor> {
    const at = this.idle.findIndex((each) => each.owner === owner);
    if (at >= 0) return this.idle.splice(at, 1)[0].thread;
    await this.idle.shift()?.thread.close();
    return threadPool(1, this.allowedFolders);
  }
}
