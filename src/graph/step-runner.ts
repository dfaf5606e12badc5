import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf, UserError } from '../input/errors.js';
import type { Step, StepCounts } from './plan.js';
import { Rejection, type Controls, type Key, type Keyed, type Stage, type Values } from './stage.js';
import type { WorkClock } from './work-clock.js';

/** A stage threw or broke its contract. Bad data never does this: it travels as a rejection. */
class StageFailure extends Error {
  constructor(step: Step, cause: unknown) {
    super(`The stage "${step.id}" (${step.use}) failed: ${messageOf(cause)}`, { cause });
  }
}

/** One step with all that it needs to work. */
export interface Task<Host> {
  step: Step;
  stage: Stage<Host>;
  context: Host & Controls;
  counts: StepCounts;
  clock: WorkClock;
  /** The key of what a whole unit or run puts out. */
  wholeKey: Key;
  onRejected: (key: Key, rejection: Rejection) => void;
}

type Records<Value> = AsyncIterable<Keyed<Value>>;

// A source that never waits for a disk would otherwise keep timers and Ctrl-C from running.
const MAX_TURN_MS = 20;

function made<Host>(task: Task<Host>, key: Key, value: unknown): Keyed<unknown> {
  if (value instanceof Rejection) {
    task.counts.rejected++;
    task.onRejected(key, value);
  } else if (task.stage.output !== undefined && (value === undefined || value === null)) {
    throw new Error(`it returned nothing. Return a ${task.stage.output} record, or context.reject(reason).`);
  } else task.counts.records++;
  return { key, value };
}

async function* produced<Host>(task: Task<Host>, records: Records<unknown>): Records<unknown> {
  let lastIndex = -Infinity;
  let turnStart = performance.now();
  const source = records[Symbol.asyncIterator]();
  try {
    for (;;) {
      const next = await task.clock.time(task.counts, () => source.next());
      if (next.done) return;
      const { key, value } = next.value;
      if (!(key.index > lastIndex)) throw new Error(`key.index must rise, but ${key.index} came after ${lastIndex}.`);
      lastIndex = key.index;
      yield made(task, key, value);
      if (performance.now() - turnStart > MAX_TURN_MS) {
        await nextTurn();
        turnStart = performance.now();
      }
    }
  } finally {
    await source.return?.();
  }
}

async function* worked<Host>(task: Task<Host>, joined: Records<Values>): Records<unknown> {
  const { stage, step, context, wholeKey, clock, counts } = task;
  const reducer = stage.reduce?.(step.options, context);
  const gathered: Values[] = [];
  for await (const { key, value } of joined) {
    if (value instanceof Rejection) {
      if (stage.map) yield { key, value };
    } else if (stage.map) {
      yield made(task, key, await clock.time(counts, () => stage.map?.(value, step.options, context, key)));
    } else if (reducer) {
      await clock.time(counts, () => reducer.add(value, key));
      counts.records++;
    } else gathered.push(value);
  }
  if (stage.map) return;
  const whole = await clock.time(counts, () =>
    reducer ? reducer.finish() : stage.gather?.(gathered, step.options, context),
  );
  const record = made(task, wholeKey, whole);
  // A reducer counts the records that it takes, not the one that it makes.
  if (reducer && !(whole instanceof Rejection)) counts.records--;
  yield record;
}

/** What a step puts out, given its joined inputs. */
export async function* recordsOf<Host>(task: Task<Host>, joined: Records<Values>): Records<unknown> {
  const { stage, step, context, counts } = task;
  try {
    const records = stage.produce ? produced(task, stage.produce(step.options, context)) : worked(task, joined);
    for await (const record of records) {
      const start = performance.now();
      yield record;
      counts.blockedMs += performance.now() - start;
    }
  } catch (error) {
    throw error instanceof UserError || context.signal.aborted ? error : new StageFailure(step, error);
  }
}
