import { performance } from 'node:perf_hooks';
import type { StepCounts } from './plan.js';

/**
 * Shares a thread's time among the steps of a flow. Time in a step's own code is all its own. While none of them runs,
 * those that await something share the time; plain stopwatches would bill a waiting reader for everybody's work.
 */
export class WorkClock {
  private readonly waiting: StepCounts[] = [];
  private settledAt = performance.now();

  /** It returns a promise only if the work does. */
  time<Result>(counts: StepCounts, work: () => Result | Promise<Result>): Result | Promise<Result> {
    this.shareWait();
    const outcome = work();
    counts.busyMs += this.lap();
    if (!(outcome instanceof Promise)) return outcome;
    this.waiting.push(counts);
    const settle = (): void => {
      this.shareWait();
      this.waiting.splice(this.waiting.indexOf(counts), 1);
    };
    // This comes before whatever the caller adds, and without the two more promises of `finally`.
    outcome.then(settle, settle);
    return outcome;
  }

  private shareWait(): void {
    const ms = this.lap();
    const { waiting } = this;
    for (let at = 0; at < waiting.length; at++) waiting[at].busyMs += ms / waiting.length;
  }

  private lap(): number {
    const before = this.settledAt;
    this.settledAt = performance.now();
    return this.settledAt - before;
  }
}
