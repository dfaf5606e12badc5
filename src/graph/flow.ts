import { setMaxListeners } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { addCounts, type Step, type StepCounts } from './plan.js';
import { RecordLoop } from './record-loop.js';
import { Rejection, type Catalogue, type Key, type Keyed, type Stage, type Values, type Warning } from './stage.js';
import { Task, type Outputs, type Surroundings } from './task.js';
import { WorkClock } from './work-clock.js';

export interface FlowSetup<Host> {
  steps: readonly Step[];
  catalogue: Catalogue<Stage<Host>>;
  hostOf: (step: Step) => Host;
  /** The name of the unit or run. */
  name: string;
  /** For the steps that gather: each unit's record, by the id of the step that made it. */
  feeds?: ReadonlyMap<string, Keyed<unknown>[]>;
  /** The single records of earlier passes, by slot. */
  known?: ReadonlyMap<string, unknown>;
  signal?: AbortSignal;
  /** Throwing from it stops the flow. */
  onRejected?: (rejected: RejectedRecord) => void;
  /** Hears of each record that every step has had, but only if no stage may have kept it. */
  onSpent?: (record: unknown) => void;
}

export interface RejectedRecord {
  step: Step;
  key: Key;
  rejection: Pick<Rejection, 'reason' | 'file'>;
}

/** All that a part of a unit's records leaves, by step. Its keys count from the part's first record. */
export interface FlowPart {
  states: Record<string, unknown>;
  warnings: Record<string, Warning[]>;
  counts: Record<string, StepCounts>;
  rejected: RejectedRecord[];
}

/** Whether a unit's records may be cut into parts, each for a flow of its own. */
export function canBeCut(steps: readonly Step[], catalogue: Catalogue): boolean {
  return steps.every(({ use, rate }) => {
    const stage = catalogue.get(use);
    return stage?.reduce ? stage.merge !== undefined : rate !== 'record' || stage?.isCuttable === true;
  });
}

/** Steps at work: first those that take single records, and then those that work once. A flow runs only once. */
export class Flow<Host extends object> {
  private readonly stopper = new AbortController();
  private readonly tasks: Task<Host>[];
  private readonly loop: RecordLoop<Host>;
  private readonly rejections: RejectedRecord[] = [];

  constructor(private readonly setup: FlowSetup<Host>) {
    const { steps, catalogue, hostOf, feeds, known = new Map() } = setup;
    const { signal } = this.stopper;
    setMaxListeners(0, signal);
    const around: Surroundings<Host> = {
      hostOf,
      flows: (slot) => steps.some(({ id }) => id === slot) || feeds?.has(slot) === true,
      known,
      signal,
      clock: new WorkClock(),
      onRejected: (step, key, rejection) => {
        this.rejections.push({ step, key, rejection });
        setup.onRejected?.({ step, key, rejection });
      },
    };
    this.tasks = steps.map((step) => {
      const stage = catalogue.get(step.use);
      if (!stage) throw new Error(`There is no stage "${step.use}".`);
      return new Task(step, stage, around);
    });
    const streaming = this.tasks.filter(takesRecords);
    const onSpent = streaming.every(({ stage }) => stage.keepsNoArrays) ? setup.onSpent : undefined;
    this.loop = new RecordLoop(streaming, this.stopper, onSpent);
  }

  /** Resolves with what each step made of the whole unit or run. Either way, every stage has stopped by then. */
  run(): Promise<Map<string, unknown>> {
    return this.stoppable(async () => this.conclude([{ offset: 0, states: await this.loop.run() }]));
  }

  /** Runs only the steps that take single records. */
  async runPart(): Promise<FlowPart> {
    const states = await this.stoppable(() => this.loop.run());
    return { states, warnings: this.warnings(), counts: this.counts(), rejected: this.rejected() };
  }

  /** As `run`, from the parts that other flows made. An offset is the index of a part's first record in the unit. */
  runFromParts(parts: readonly (FlowPart & { offset: number })[]): Promise<Map<string, unknown>> {
    for (const { offset, warnings, counts, rejected } of parts) {
      for (const task of this.tasks) {
        warnings[task.step.id].forEach((warning) => task.context.warn(warning));
        if (Object.hasOwn(counts, task.step.id)) addCounts(task.counts, counts[task.step.id]);
      }
      for (const each of rejected)
        this.rejections.push({ ...each, key: { ...each.key, index: offset + each.key.index } });
    }
    return this.stoppable(() => this.conclude(parts));
  }

  counts(): Record<string, StepCounts> {
    this.loop.countQueues();
    return Object.fromEntries(this.tasks.map(({ step, counts }) => [step.id, { ...counts }]));
  }

  /** By step, each once. */
  warnings(): Record<string, Warning[]> {
    return Object.fromEntries(this.tasks.map(({ step, warnings }) => [step.id, [...warnings.values()]]));
  }

  /** In the order of the keys, then the steps. */
  rejected(): RejectedRecord[] {
    const order = ({ step }: RejectedRecord): number => this.setup.steps.findIndex(({ id }) => id === step.id);
    return this.rejections.toSorted((a, b) => a.key.index - b.key.index || order(a) - order(b));
  }

  private async stoppable<Result>(work: () => Promise<Result>): Promise<Result> {
    const { signal } = this.setup;
    signal?.throwIfAborted();
    const stopFromOutside = (): void => this.stopper.abort(signal?.reason);
    signal?.addEventListener('abort', stopFromOutside);
    try {
      const result = await work();
      this.stopper.signal.throwIfAborted();
      return result;
    } catch (error) {
      this.stopper.abort(error);
      throw this.stopper.signal.reason;
    } finally {
      signal?.removeEventListener('abort', stopFromOutside);
    }
  }

  private async conclude(parts: readonly { offset: number; states: Values }[]): Promise<Map<string, unknown>> {
    const key = { index: 0, name: this.setup.name };
    const outputs: Outputs = new Map();
    for (const task of this.tasks.filter(takesRecords)) {
      const { stage, step, context } = task;
      const own = parts.map(({ offset, states }) => ({ offset, state: states[step.id] }));
      const whole = await task.attempt(() => (stage.merge ? stage.merge(own, step.options, context) : own[0].state));
      if (stage.reduce) outputs.set(step.id, task.made(key, whole));
      else if (stage.merge && whole !== undefined) outputs.set(step.id, { key, value: whole });
    }
    const isLast = ({ step, stage }: Task<Host>): boolean => step.rate === 'run' && !stage.output;
    const once = this.tasks.filter((task) => !takesRecords(task));
    for (const task of [...once.filter((each) => !isLast(each)), ...once.filter(isLast)]) {
      // As between records, other threads may be waiting for this one to give them work.
      await nextTurn();
      this.stopper.signal.throwIfAborted();
      const { stage, step, context } = task;
      if (stage.gather) {
        const units = this.gatheredBy(task, outputs);
        outputs.set(step.id, task.made(key, await task.attempt(() => stage.gather?.(units, step.options, context))));
        continue;
      }
      const joined = task.join(outputs, key);
      if (!joined) continue;
      const { value } = joined;
      if (value instanceof Rejection) outputs.set(step.id, joined);
      else
        outputs.set(step.id, task.made(key, await task.attempt(() => stage.map?.(value, step.options, context, key))));
    }
    return new Map([...outputs].map(([id, { value }]) => [id, value]));
  }

  /** The feeds hold a record for each unit, in one order. */
  private gatheredBy(task: Task<Host>, outputs: Outputs): Values[] {
    const feeds = [...(this.setup.feeds ?? [])];
    return (feeds.at(0)?.[1] ?? []).flatMap((_, unit) => {
      const value = task.join(
        new Map([...outputs, ...feeds.map(([id, records]) => [id, records[unit]] as const)]),
      )?.value;
      return value === undefined || value instanceof Rejection ? [] : [value];
    });
  }
}

function takesRecords<Host extends object>({ step, stage }: Task<Host>): boolean {
  return step.rate === 'record' || stage.reduce !== undefined;
}
