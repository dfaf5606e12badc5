import { randomBytes } from 'node:crypto';
import { digestOf } from '../../data/campaign/files.js';
import { UserError } from '../../input/errors.js';
import type { ExecutorFactory } from '../campaign-run.js';
import type { UnitEvent } from '../events.js';
import { errorOf, unitIn, WorkerDied, type Executor, type Job, type Unit } from '../job.js';
import { stageOutputs } from './delivery.js';
import type { Connection } from './connection.js';
import { seal, type News, type Order } from './protocol.js';
import { RollCall } from './roll-call.js';
import { stampOf } from './stamp.js';
import { ALL_STATES, type Submissions } from './submissions.js';
import { unlessAborted } from './waiting.js';

// Bounds the memory that one run takes in Redis, and with it the number of cores that it can keep busy.
const MOST_JOBS_QUEUED = 4_096;
const LOOK_EVERY_MS = 1_000;

export interface Dispatch extends Omit<Order, 'job'> {
  server: Connection;
  submissions: Submissions;
}

/** Runs jobs on the queue's workers, and takes over what an earlier run into the same folder left there. */
export class QueueExecutor implements Executor {
  readonly concurrency = MOST_JOBS_QUEUED;
  /** The ids of the earlier run's jobs, by their stem. */
  private readonly inherited = new Map<string, string>();
  /** Those of them that are finished and not yet taken. They outlast this run too, if it stops early. */
  private spared = new Set<string>();
  private checking: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly dispatch: Dispatch,
    private readonly campaignRun: Parameters<ExecutorFactory>[1],
  ) {}

  /** Keeps the earlier jobs that have been started and are among `wanted`, and withdraws the rest. */
  async inherit(wanted: Job[]): Promise<void> {
    const { submissions } = this.dispatch;
    const stems = new Set(wanted.map((job) => this.stemOf(job)));
    for (const id of await submissions.ids(['active', 'completed'])) {
      const stem = id.slice(0, id.lastIndexOf('-'));
      if (stems.has(stem)) this.inherited.set(stem, id);
    }
    const kept = new Set(this.inherited.values());
    this.spared = new Set((await submissions.ids(['completed'])).filter((id) => kept.has(id)));
    const unwanted = (await submissions.ids(ALL_STATES)).filter((id) => !kept.has(id));
    await Promise.all(unwanted.map((id) => submissions.withdraw(id)));
  }

  /** Looks at the queue now, and every second until the executor is closed. */
  async keepLooking(): Promise<void> {
    const { server, submissions } = this.dispatch;
    const rollCall = new RollCall(server, submissions, (event) => this.isClosed || this.campaignRun.observe(event));
    const look = async (): Promise<void> => {
      // A Redis may forbid listing its clients, and the jobs still get done.
      await Promise.allSettled([rollCall.take(), submissions.catchUp()]);
      if (!this.isClosed) this.timer = setTimeout(() => void look(), LOOK_EVERY_MS).unref();
    };
    await look();
  }

  async run(job: Job, onEvent: (event: UnitEvent) => void, signal: AbortSignal): Promise<Uint8Array> {
    const { server, submissions, session, code } = this.dispatch;
    const [stem, name] = [this.stemOf(job), `${job.campaign.name} ${job.listing.name}`];
    let doubtedStamp: string | undefined;
    for (;;) {
      const inheritedId = this.inherited.get(stem);
      this.inherited.delete(stem);
      const id = inheritedId ?? `${stem}-${randomBytes(6).toString('hex')}`;
      const envelope = inheritedId ? undefined : seal({ session, code, job });
      const show = showing(onEvent);
      const outages = server.outages;
      const reply = await unlessAborted(submissions.follow({ id, name, envelope }, show, signal), server.failed);
      // If this fails, closing tries again.
      const remove = (): void => void submissions.remove(id).catch(() => undefined);
      if (!reply || !('unit' in reply)) {
        void submissions.withdraw(id).catch(() => undefined);
        // What went wrong for an earlier run may have been mended, and locks expire while Redis is away.
        if (!reply || inheritedId || ('died' in reply && server.outages > outages)) continue;
        throw 'died' in reply ? new WorkerDied(reply.died) : errorOf(reply.fault);
      }

      const bytes = Buffer.from(reply.unit, 'base64');
      const unit = unitIn(bytes);
      try {
        stageOutputs(job, id, unit);
      } catch (error) {
        // An earlier run's files may have been cleared away since, which makes its unit out of date.
        if (!inheritedId) throw error;
      }
      const stamp = await stampOf(job.campaign.root, unit);
      // Reading every file again here would limit the run to the speed of this machine.
      const isPlainlySame = !inheritedId && stamp === reply.stamp && unit.rejected.length === 0;
      const isCurrent = isPlainlySame || (await this.check(job, unit, signal));
      remove();
      if (isCurrent) {
        show({ worker: reply.worker, events: summaryOf(unit) });
        return bytes;
      }
      // Once, a file may have been changing. Twice with the files standing still, the worker has other files.
      if (stamp === doubtedStamp) {
        throw new UserError(
          `The worker ${reply.worker} does not see the same files of ${job.listing.name} as are in ${job.campaign.root} here. ` +
            'Give the workers the same storage, with permission to read it, and check their --map.',
        );
      }
      if (!inheritedId) doubtedStamp = stamp;
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.dispatch.submissions.clear(this.spared);
  }

  private stemOf({ key, campaign, isStrict }: Job): string {
    return `${this.dispatch.submissions.owner}-${digestOf(JSON.stringify([key, campaign.root, isStrict])).slice(0, 24)}`;
  }

  /** One at a time, since thousands of finished units may be waiting. */
  private check(job: Job, unit: Unit, signal: AbortSignal): Promise<boolean> {
    const checked = this.checking.then(() => {
      signal.throwIfAborted();
      return this.campaignRun.isCurrent(job, unit);
    });
    this.checking = checked.catch(() => undefined);
    return checked;
  }
}

/** Passes a job's events on, with a fresh start whenever another worker has taken it. */
function showing(onEvent: (event: UnitEvent) => void): (news: Pick<News, 'worker' | 'events'>) => void {
  let current: string | undefined;
  return ({ worker, events }) => {
    if (worker !== current) onEvent({ type: 'unit-started', worker: (current = worker) });
    events.forEach((event) => onEvent(event));
  };
}

/** The events that the progress bar and the metrics must not miss. Repeating them changes nothing. */
function summaryOf({ positions, rejected, counts }: Unit): UnitEvent[] {
  return [
    // A later pass may read no positions.
    ...(positions.length > 0 ? [{ type: 'positions', names: positions } as const] : []),
    ...rejected.map((each): UnitEvent => ({ type: 'rejected', ...each })),
    { type: 'counts', steps: counts },
  ];
}
