import { SourceQueue } from './source-queue.js';
import { Rejection, type Reducer, type Values } from './stage.js';
import type { Outputs, Task } from './task.js';

/**
 * Takes the sources' records, key by key, through every step that works on single records. One loop calls the steps in
 * order, and awaits only those that return a promise: a stream between each two would cost more than most of them do.
 */
export class RecordLoop<Host extends object> {
  private sources: SourceQueue<Host>[] = [];

  /** Each task comes after all that feed it. */
  constructor(
    private readonly tasks: Task<Host>[],
    private readonly stopper: AbortController,
    private readonly onSpent?: (record: unknown) => void,
  ) {}

  /** Notes in each step's counts how many records wait for it in the sources' queues. */
  countQueues(): void {
    for (const { step, counts } of this.tasks) {
      const feeding = this.sources.filter(({ task }) => Object.values(step.from).includes(task.step.id));
      counts.queued = feeding.reduce((total, { length }) => total + length, 0);
      counts.capacity = feeding.reduce((total, { capacity }) => total + capacity, 0);
    }
  }

  /** Resolves with what each source and reducer ended with. Either way, every source has cleaned up by then. */
  async run(): Promise<Record<string, unknown>> {
    const { tasks, stopper } = this;
    const reducers = new Map<Task<Host>, Reducer<Values, unknown>>();
    for (const task of tasks) {
      const reducer = await task.attempt(() => task.stage.reduce?.(task.step.options, task.context));
      if (reducer) reducers.set(task, reducer);
    }
    const stop = (error: unknown): void => stopper.abort(error);
    this.sources = tasks.filter(({ stage }) => stage.produce !== undefined).map((task) => new SourceQueue(task, stop));
    await this.loop(reducers).catch(stop);
    await Promise.all(this.sources.map((source) => source.close()));

    const states = Object.fromEntries(this.sources.map(({ task, state }) => [task.step.id, state]));
    for (const [task, reducer] of reducers) {
      stopper.signal.throwIfAborted();
      states[task.step.id] = await task.attempt(() => reducer.finish());
    }
    stopper.signal.throwIfAborted();
    return states;
  }

  private async loop(reducers: Map<Task<Host>, Reducer<Values, unknown>>): Promise<void> {
    const { tasks, sources, stopper } = this;
    const outputs: Outputs = new Map();
    for (let taken = sources; ;) {
      for (const source of taken) {
        const advancing = source.advance();
        if (advancing) await advancing;
      }
      const index = Math.min(...sources.map(({ head }) => head?.key.index ?? Infinity));
      taken = sources.filter(({ head }) => head?.key.index === index);
      if (taken.length === 0) return;
      outputs.clear();
      for (const { task, head } of taken) if (head) outputs.set(task.step.id, head);

      for (const task of tasks) {
        stopper.signal.throwIfAborted();
        const joined = task.join(outputs);
        if (!joined) continue;
        const { stage, step, context } = task;
        const { key, value } = joined;
        const reducer = reducers.get(task);
        if (value instanceof Rejection) {
          outputs.set(step.id, joined);
          continue;
        }
        let outcome = task.attempt(() =>
          reducer ? reducer.add(value, key) : stage.map?.(value, step.options, context, key),
        );
        if (outcome instanceof Promise) outcome = await outcome;
        if (reducer) task.counts.records++;
        else outputs.set(step.id, task.made(key, outcome));
      }
      if (this.onSpent) for (const { value } of outputs.values()) this.onSpent(value);
    }
  }
}
