import type { StepCounts } from './plan.js';

/**
 * Shares a thread's time among the steps of a flow. Time in a step's own code is all its own. While none of them runs,
 * those that await something share the time; plain stopwatches would bill a waiting reader for everybody's work.
 */
export class WorkClock {
  private readonly waiting = new Set<StepCounts>();
  private settledAt = performance.now();

  async time<Result>(counts: StepCounts, work: () => Result | Promise<Result>): Promise<Result> {
    this.settle(this.waiting);
    const pending = work();
    this.settle(new Set([counts]));
    if (!(pending instanceof Promise)) return pending;
    this.waiting.add(counts);
    try {
      return await pending;
    } finally {
      this.settle(this.waiting);
      this.waiting.delete(counts);
    }
  }

  private settle(among: ReadonlySet<StepCounts>): void {
    const now = performance.now();
    for (const counts of among) counts.busyMs += (now - this.settledAt) / among.size;
    this.settledAt = now;
  }
}
