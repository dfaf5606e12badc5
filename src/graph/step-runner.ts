import { setImmediate as nextTurn } from 'node:timers/promises';
import { messageOf, UserError } from '../input/errors.js';
import type { Step, StepCounts } from './plan.js';
import { Rejection, type Controls, type Key, type Keyed, type Stage, type Values } from './stage.js';

/** A stage threw or broke its contract. Bad data never does this: it travels as a rejection. */
export class StageFailure extends Error {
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
  /** The key of what a whole unit or run puts out. */
  wholeKey: Key;
  onRejected: (key: Key, rejection: Rejection) => void;
}

type Records<Value> = AsyncIterable<Keyed<Value>>;

// A source that never waits for a disk would otherwise keep timers and Ctrl-C from running.
const MAX_TURN_MS = 20;

async function timed<Result>(
  { counts }: Pick<Task<unknown>, 'counts'>,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const start = performance.now();
  const pending = work();
  // Awaiting a plain value would let other stages run on this one's clock.
  const result = pending instanceof Promise ? await pending : pending;
  counts.busyMs += performance.now() - start;
  return result;
}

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
  let start = performance.now();
  let turnStart = start;
  for await (const { key, value } of records) {
    task.counts.busyMs += performance.now() - start;
    if (!(key.index > lastIndex)) throw new Error(`key.index must rise, but ${key.index} came after ${lastIndex}.`);
    lastIndex = key.index;
    yield made(task, key, value);
    if (performance.now() - turnStart > MAX_TURN_MS) {
      await nextTurn();
      turnStart = performance.now();
    }
    start = performance.now();
  }
}

async function* worked<Host>(task: Task<Host>, joined: Records<Values>): Records<unknown> {
  const { stage, step, context, wholeKey } = task;
  const reducer = stage.reduce?.(step.options, context);
  const gathered: Values[] = [];
  for await (const { key, value } of joined) {
    if (value instanceof Rejection) {
      if (stage.map) yield { key, value };
    } else if (stage.map) {
      yield made(task, key, await timed(task, () => stage.map?.(value, step.options, context, key)));
    } else if (reducer) {
      await timed(task, () => reducer.add(value, key));
      task.counts.records++;
    } else gathered.push(value);
  }
  if (stage.map) return;
  const whole = await timed(task, () => (reducer ? reducer.finish() : stage.gather?.(gathered, step.options, context)));
  const record = made(task, wholeKey, whole);
  // A reducer counts the records that it takes, not the one that it makes.
  if (reducer && !(whole instanceof Rejection)) task.counts.records--;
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
