import { digestOf } from '../data/campaign/files.js';
import { dueSteps } from '../graph/passes.js';
import { wiresOf } from '../graph/plan.js';
import type { Finding } from '../results/define-finding.js';
import { encode } from './codec.js';
import { stepsOf, type Job, type Unit } from './job.js';
import type { Pipeline } from './pipeline.js';

interface Entry {
  job: Job;
  unit: Unit;
  isComputed: boolean;
}

/** A transmitter after all its passes so far: of each step, what it did when it last ran. */
export interface Standing extends Pick<Unit, 'records' | 'rejected' | 'inputs'> {
  name: string;
  findings: Finding[];
  outputs: string[];
}

/** What one transmitter has done in each pass, and what follows from that for the next. */
export class Ledger {
  /** Why a pass gave nothing. */
  failure?: string;
  private entries: Entry[] = [];
  /** By slot, what it was last handed. */
  private readonly handed = new Map<string, Uint8Array>();
  /** As the first pass left it. */
  private firstFailure?: string;

  constructor(
    readonly name: string,
    private readonly pipeline: Pipeline,
  ) {}

  /** The counts of the passes that no checkpoint answered. */
  get computed(): Unit['counts'][] {
    return this.entries.flatMap(({ unit, isComputed }) => (isComputed ? [unit.counts] : []));
  }

  enter(job: Job, unit: Unit, isComputed: boolean): void {
    const records = { ...unit.records };
    for (const [id, maker] of Object.entries(unit.passedOn)) records[id] = records[maker];
    this.entries.push({ job, unit: { ...unit, records }, isComputed });
  }

  fail({ pass }: Job, reason: string): void {
    this.failure = reason;
    if (pass.number === 1) this.firstFailure = reason;
  }

  /** Goes back to the end of the first pass. */
  rewind(): void {
    [this.entries, this.failure] = [this.entries.slice(0, 1), this.firstFailure];
    this.handed.clear();
  }

  /** Its job in a further pass, if the new `shares` of campaign-wide records leave it one. It lacks its own earlier records. */
  next(number: number, shares: Map<string, Uint8Array | undefined>, handedOut: Map<string, unknown>): Job | undefined {
    const last = this.entries.at(-1);
    if (!last || this.failure !== undefined) return undefined;
    const none = new Uint8Array();
    const changed = [...shares].flatMap(([slot, bytes = none]) =>
      Buffer.compare(bytes, this.handed.get(slot) ?? none) ? slot : [],
    );
    for (const [slot, bytes] of shares)
      if (bytes) this.handed.set(slot, bytes);
      else this.handed.delete(slot);
    const done = new Set(this.entries.flatMap(({ job }) => job.pass.steps));
    const due = dueSteps(this.pipeline.plan.steps, this.pipeline.catalogue, { handedOut, changed, done });
    if (due.length === 0) return undefined;
    const slots = due.flatMap(wiresOf).map(({ slot }) => slot);
    const inputs = Object.fromEntries([...this.handed].filter(([slot]) => slots.includes(slot)));
    const pass = { number, steps: due.map(({ id }) => id), inputs };
    // Its earlier records follow from what the earlier passes were given and read.
    return { ...last.job, pass, key: digestOf(encode([last.job.key, last.unit.inputs, pass])) };
  }

  /** The job with its own earlier records. `carriedBy` reads those that a pass left in its checkpoint. */
  async withRecords(job: Job, carriedBy: (job: Job) => Promise<Unit['carried']>): Promise<Job> {
    const slots = stepsOf(job)
      .flatMap(wiresOf)
      .map(({ slot }) => slot);
    const inputs = { ...job.pass.inputs };
    for (const entry of this.entries) {
      const wanted = stepsOf(entry.job).filter(
        ({ id, rate }) =>
          rate === 'unit' && slots.includes(id) && !job.pass.steps.includes(id) && this.lastOf(id) === entry,
      );
      const { records } = entry.unit;
      const carried = wanted.every(({ id }) => id in records) ? {} : await carriedBy(entry.job);
      for (const { id } of wanted) if (id in records || id in carried) inputs[id] = encode(carried[id] ?? records[id]);
    }
    return { ...job, pass: { ...job.pass, inputs } };
  }

  /** Undefined if it has failed, or has yet to finish a pass. */
  standing(): Standing | undefined {
    if (this.failure !== undefined || this.entries.length === 0) return undefined;
    const current = <Item>(itemsOf: (unit: Unit) => Item[], stepOf: (item: Item) => string | undefined): Item[] =>
      this.entries.flatMap((entry) => itemsOf(entry.unit).filter((item) => this.lastOf(stepOf(item)) === entry));
    const findings = current(
      ({ findings }) => findings,
      ({ step }) => step,
    ).map((finding) => ({ ...finding, step: undefined }));
    return {
      name: this.name,
      records: Object.fromEntries(
        current(
          ({ records }) => Object.entries(records),
          ([id]) => id,
        ),
      ),
      rejected: current(
        ({ rejected }) => rejected,
        ({ step }) => step,
      ).sort((a, b) => a.index - b.index),
      findings: [...new Map(findings.map((finding) => [JSON.stringify(finding), finding])).values()],
      inputs: this.entries.flatMap(({ unit }) => unit.inputs),
      outputs: current(
        ({ outputs }) => outputs,
        ([, , step]) => step,
      ).map(([path]) => path),
    };
  }

  private lastOf(step = ''): Entry | undefined {
    return this.entries.findLast(({ job }) => job.pass.steps.includes(step));
  }
}
