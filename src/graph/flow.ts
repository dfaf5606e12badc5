import { setMaxListeners } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { isMapping } from '../input/mapping.js';
import { joinByKey } from './join.js';
import type { Catalogue } from './modules.js';
import type { Step, StepCounts } from './plan.js';
import { Rejection, type Controls, type Key, type Keyed, type Values, type Warning } from './stage.js';
import { recordsOf } from './step-runner.js';
import { WorkClock } from './work-clock.js';

/** Records that each side of an edge may hold. Few: they are large, and the stages share one thread. */
const EDGE_RECORDS = 2;

export interface FlowSetup<Host> {
  steps: readonly Step[];
  catalogue: Catalogue<Host>;
  host: Host;
  /** The name of the unit or run. */
  name: string;
  /** Records made elsewhere, by the id of the step that made them. */
  feeds?: ReadonlyMap<string, Keyed<unknown>[]>;
  signal?: AbortSignal;
  /** Throwing from it stops the flow. */
  onRejected?: (rejected: RejectedRecord) => void;
}

export interface RejectedRecord {
  step: Step;
  key: Key;
  rejection: Rejection;
}

/** Steps running over back-pressured streams: one stream for each step, piped into a bounded queue for each wire. */
export class Flow<Host extends object> {
  private readonly stopper = new AbortController();
  private readonly clock = new WorkClock();
  private readonly notes = new Map<
    string,
    { counts: StepCounts; edges: PassThrough[]; warnings: Map<string, Warning> }
  >();
  private readonly outputs = new Map<string, Readable>();
  private readonly rejections: RejectedRecord[] = [];

  constructor(private readonly setup: FlowSetup<Host>) {
    setMaxListeners(0, this.stopper.signal);
  }

  /** Resolves with the single record of each per-unit or per-run step. Either way, every stage has stopped by then. */
  async run(): Promise<Map<string, unknown>> {
    const { steps, feeds, signal } = this.setup;
    signal?.throwIfAborted();
    const stop = (reason: unknown): void => this.stopper.abort(reason);
    const stopFromOutside = (): void => stop(signal?.reason);
    signal?.addEventListener('abort', stopFromOutside);

    for (const [id, records] of feeds ?? []) this.outputs.set(id, Readable.from(records).setMaxListeners(0));
    const wholes = new Map<string, unknown>();
    const endings: Promise<void>[] = [];
    const isLast = (step: Step): boolean => step.rate === 'run' && !this.setup.catalogue.get(step.use)?.output;
    for (const step of [...steps.filter((each) => !isLast(each)), ...steps.filter(isLast)]) {
      const output = this.start(step, isLast(step) ? Promise.all(endings) : undefined);
      output.on('data', ({ value }: Keyed<unknown>) => step.rate !== 'record' && wholes.set(step.id, value));
      endings.push(finished(output).catch(stop));
    }
    this.stopper.signal.addEventListener('abort', () => {
      for (const { edges } of this.notes.values()) edges.forEach((edge) => edge.destroy());
      for (const output of this.outputs.values()) output.destroy();
    });

    await Promise.all(endings);
    signal?.removeEventListener('abort', stopFromOutside);
    this.stopper.signal.throwIfAborted();
    return wholes;
  }

  counts(): Record<string, StepCounts> {
    return Object.fromEntries(
      [...this.notes].map(([id, { counts, edges }]) => {
        const queued = edges.reduce((total, edge) => total + edge.readableLength + edge.writableLength, 0);
        return [id, { ...counts, queued }];
      }),
    );
  }

  /** Each once, and in the order of the steps, so that it does not depend on timing. */
  warnings(): Warning[] {
    return [...new Map([...this.notes.values()].flatMap(({ warnings }) => [...warnings])).values()];
  }

  /** In the order of the keys, then the steps. */
  rejected(): RejectedRecord[] {
    const order = ({ step }: RejectedRecord): number => this.setup.steps.indexOf(step);
    return this.rejections.toSorted((a, b) => a.key.index - b.key.index || order(a) - order(b));
  }

  private start(step: Step, turn?: Promise<unknown>): Readable {
    const { catalogue, host, name } = this.setup;
    const stage = catalogue.get(step.use);
    if (!stage) throw new Error(`There is no stage "${step.use}".`);
    const ports = Object.keys(step.from);
    const edges = ports.map((port) => {
      const edge = new PassThrough({ objectMode: true, highWaterMark: EDGE_RECORDS });
      this.outputs.get(step.from[port])?.pipe(edge);
      return edge;
    });
    const capacity = 2 * EDGE_RECORDS * edges.length;
    const counts = { records: 0, rejected: 0, busyMs: 0, blockedMs: 0, queued: 0, capacity };
    const warnings = new Map<string, Warning>();
    this.notes.set(step.id, { counts, edges, warnings });

    const { signal } = this.stopper;
    const controls: Controls = {
      signal,
      warn(given: unknown) {
        const isData = isMapping(given) && typeof given.code === 'string' && !(given instanceof Error);
        const warning = isData ? (given as Warning) : String(given);
        warnings.set(JSON.stringify(warning), warning);
      },
      reject: (reason, file) => new Rejection(String(reason), file),
    };
    const onRejected = (key: Key, rejection: Rejection): void => {
      this.rejections.push({ step, key, rejection });
      this.setup.onRejected?.({ step, key, rejection });
    };
    const onUnpaired = (key: Key, missing: string[]): Rejection => {
      const rejection = new Rejection(
        `"${step.id}" got no partner for it from ${missing.map((port) => step.from[port]).join(', ')}.`,
      );
      counts.rejected++;
      onRejected(key, rejection);
      return rejection;
    };
    const inputs = edges.map((edge, i) => ({ port: ports[i], records: edge[Symbol.asyncIterator]() }));
    async function* inTurn(): AsyncGenerator<Keyed<Values>> {
      // The record is taken before waiting: left in the queue, it could keep the awaited steps from ending.
      for await (const record of joinByKey(inputs, onUnpaired)) {
        await turn;
        signal.throwIfAborted();
        yield record;
      }
    }
    const records = turn ? inTurn() : joinByKey(inputs, onUnpaired);

    // Inheriting keeps the host's getters lazy.
    const context = Object.assign(Object.create(host) as Host, controls);
    const task = { step, stage, context, counts, clock: this.clock, wholeKey: { index: 0, name }, onRejected };
    const output = Readable.from(recordsOf(task, records), { highWaterMark: 1 }).setMaxListeners(0);
    this.outputs.set(step.id, output);
    return output;
  }
}
