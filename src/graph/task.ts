import { messageOf, UserError } from '../input/errors.js';
import { isMapping } from '../input/mapping.js';
import { wiresOf, type Step, type StepCounts, type Wire } from './plan.js';
import { Rejection, type Controls, type Key, type Keyed, type Stage, type Values, type Warning } from './stage.js';
import type { WorkClock } from './work-clock.js';

/** A stage threw or broke its contract. Bad data never does this: it travels as a rejection. */
class StageFailure extends Error {
  constructor(step: Step, cause: unknown) {
    super(`The stage "${step.id}" (${step.use}) failed: ${messageOf(cause)}`, { cause });
  }
}

/** What the tasks of one flow share. */
export interface Surroundings<Host> {
  hostOf: (step: Step) => Host;
  /** Whether a slot's records come with the flow, and are not `known` from its start. */
  flows: (slot: string) => boolean;
  known: ReadonlyMap<string, unknown>;
  signal: AbortSignal;
  clock: WorkClock;
  onRejected: (step: Step, key: Key, rejection: Rejection) => void;
}

/** The record that each step has put out for the key in hand, by its id. */
export type Outputs = Map<string, Keyed<unknown>>;

/** One step at work: its context, and what it has counted and warned of. */
export class Task<Host extends object> {
  readonly context: Host & Controls;
  readonly counts: StepCounts = { records: 0, rejected: 0, busyMs: 0, blockedMs: 0, queued: 0, capacity: 0 };
  readonly warnings = new Map<string, Warning>();
  /** The inputs that are the same for every record. */
  readonly constants: Values = {};
  private readonly wires: Wire[] = [];

  constructor(
    readonly step: Step,
    readonly stage: Stage<Host>,
    private readonly around: Surroundings<Host>,
  ) {
    for (const wire of wiresOf(step)) {
      if (around.flows(wire.slot)) this.wires.push(wire);
      else if (around.known.has(wire.slot)) this.constants[wire.port] = around.known.get(wire.slot);
    }
    const controls: Controls = {
      signal: around.signal,
      warn: (given: unknown) => {
        const isData = isMapping(given) && typeof given.code === 'string' && !(given instanceof Error);
        const warning = isData ? (given as Warning) : String(given);
        this.warnings.set(JSON.stringify(warning), warning);
      },
      reject: (reason, file) => new Rejection(String(reason), file),
    };
    // Inheriting keeps the host's getters lazy.
    this.context = Object.assign(Object.create(around.hostOf(step)) as Host, controls);
  }

  /** Its inputs for one key. A rejection on any port stands for the whole; so does a new one if some ports lack the key. */
  join(outputs: Outputs, key?: Key): Keyed<Values> | undefined {
    const values: Values = { ...this.constants };
    let rejection = key && Object.values(values).find((value) => value instanceof Rejection);
    let isWhole = true;
    for (let at = 0; at < this.wires.length; at++) {
      const { port, from } = this.wires[at];
      const record = outputs.get(from);
      key ??= record?.key;
      if (!record) isWhole = false;
      else if (record.value instanceof Rejection) rejection ??= record.value;
      else values[port] = record.value;
    }
    if (!key) return undefined;
    if (isWhole || rejection) return { key, value: rejection ?? values };
    const missing = this.wires.flatMap(({ from }) => (outputs.has(from) ? [] : from));
    rejection = new Rejection(`"${this.step.id}" got no partner for it from ${missing.join(', ')}.`);
    this.made(key, rejection);
    return { key, value: rejection };
  }

  /** Runs some of the stage's code, on its account. It returns a promise only if that code does. */
  attempt<Result>(work: () => Result | Promise<Result>): Result | Promise<Result> {
    try {
      const outcome = this.around.clock.time(this.counts, work);
      return outcome instanceof Promise ? outcome.catch((error: unknown) => this.fail(error)) : outcome;
    } catch (error) {
      return this.fail(error);
    }
  }

  fail(error: unknown): never {
    throw error instanceof UserError || this.around.signal.aborted ? error : new StageFailure(this.step, error);
  }

  /** Checks and counts what the stage has put out. */
  made(key: Key, value: unknown): Keyed<unknown> {
    const { output } = this.stage;
    if (value instanceof Rejection) {
      this.counts.rejected++;
      this.around.onRejected(this.step, key, value);
    } else if (output !== undefined && (value === undefined || value === null)) {
      this.fail(new Error(`it returned nothing. Return a ${output} record, or context.reject(reason).`));
    } else if (!this.stage.reduce) {
      // A reducer counts the records that it takes, not the one that it makes.
      this.counts.records++;
    }
    return { key, value };
  }
}
