import { WaitingError, type Job as QueuedJob } from 'bullmq';
import { hostname } from 'node:os';
import { codeOf, messageOf } from '../../input/errors.js';
import { encode } from '../codec.js';
import { faultOf, unitIn, WorkerDied } from '../job.js';
import { causeOf } from './address.js';
import { admit, checkCode } from './admission.js';
import { EventBatch } from './event-batch.js';
import { Connection } from './connection.js';
import type { Mounts } from './mounts.js';
import { PausingWorker } from './pausing-worker.js';
import { newsChannel, ownerOf, QUEUE, WITHDRAWALS, type News, type Order, type Reply } from './protocol.js';
import { stampOf } from './stamp.js';
import { Threads } from './threads.js';
import { briefly, unlessAborted } from './waiting.js';

// A killed worker's job is found when its lock has expired, at the next check.
const LOCK_MS = 10_000;
const STALL_CHECK_MS = 1_000;

export interface WorkerSettings {
  mounts: Mounts;
  /** How many jobs to work on at a time. */
  threads: number;
  say: (line: string) => void;
}

/** Does the jobs on the queue, several at a time. */
export class QueueWorker {
  private readonly name = `${hostname().replace(/[^\w.-]/g, '_')}:${process.pid}`;
  private readonly inHand = new Map<string, AbortController>();
  private readonly threads: Threads;
  private readonly server: Connection;
  private worker?: PausingWorker;
  private isStopping = false;
  private lastComplaint?: string;

  constructor(
    url: string,
    private readonly settings: WorkerSettings,
  ) {
    this.server = new Connection(url, settings.say);
    this.threads = new Threads(settings.mounts.allowed);
  }

  /** Takes jobs until the signal is aborted, and throws if Redis refuses for good. */
  async serve(until: AbortSignal): Promise<void> {
    try {
      await unlessAborted(this.work(), until);
    } catch (error) {
      if (!until.aborted) throw error;
    } finally {
      await this.stop();
    }
  }

  private async work(): Promise<void> {
    const { server, name } = this;
    const { mounts, threads, say } = this.settings;
    await server.open();
    await server.listen(WITHDRAWALS, (id) => this.drop(id.toString(), 'its run no longer wants it'));
    this.worker = new PausingWorker(QUEUE.name, (job, token) => this.take(job, token), {
      connection: server.redis,
      prefix: QUEUE.prefix,
      name,
      concurrency: threads,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      // The run decides whether a job whose worker died gets another try.
      maxStalledCount: 0,
      runRetryDelay: 1_000,
      // If BullMQ's own start fails, its loop spins without ever letting a signal in.
      autorun: false,
    });
    // The run is told only once the reply is stored.
    const announce = (job?: QueuedJob): void => this.tell(job?.id ?? '', { events: [], hasEnded: true });
    this.worker
      .on('completed', announce)
      .on('failed', announce)
      .on('lockRenewalFailed', (ids) => ids.forEach((id) => this.drop(id, 'Redis no longer holds it for this worker')))
      .on('error', (error) => this.complain(error));
    await server.answerTo(this.worker.waitUntilReady());
    say(
      `Worker ${name} takes jobs from ${server.address.shown}, ${threads} at a time, for files under ${mounts.allowed.join(', ')}.`,
    );
    await server.answerTo(this.worker.run());
  }

  /** Hands the unfinished jobs back to the queue. */
  private async stop(): Promise<void> {
    this.isStopping = true;
    const closing = this.worker?.close(!this.server.isUp);
    for (const id of this.inHand.keys()) this.drop(id, 'the worker is stopping');
    await briefly(async () => closing);
    this.server.close();
    await this.threads.clear();
  }

  private drop(id: string, why: string): void {
    this.inHand.get(id)?.abort(new WorkerDied(why));
  }

  private async take(queued: QueuedJob<unknown>, token?: string): Promise<Reply> {
    const { id = '' } = queued;
    const dropper = new AbortController();
    const startMs = performance.now();
    const report = (what: string): void => this.settings.say(`${queued.name}: ${what}`);
    this.inHand.set(id, dropper);
    try {
      if (this.isStopping) throw new WorkerDied('the worker is stopping');
      const order = await admit(id, queued.data, this.settings.mounts);
      report('started');
      const reply = await this.carryOut(id, order, dropper.signal);
      report(`done in ${((performance.now() - startMs) / 1000).toFixed(2)} s`);
      return reply;
    } catch (error) {
      if (!(error instanceof WorkerDied)) {
        report(messageOf(error));
        return { fault: faultOf(error) };
      }
      // The cause of a failed connection is to be the last line.
      if (!this.server.failed.aborted) report(`given up: ${error.message}`);
      if (!this.isStopping) return { died: error.message };
      await queued.moveToWait(token);
      throw new WaitingError();
    } finally {
      this.inHand.delete(id);
    }
  }

  private async carryOut(id: string, order: Order, signal: AbortSignal): Promise<Reply> {
    const batch = new EventBatch((events) => this.tell(id, { events }));
    batch.flush();
    const unit = await this.threads.run(order, (event) => batch.add(event), signal).finally(() => batch.flush());
    // A module may have been saved between the first check and its import.
    checkCode(order);
    const stamp = await stampOf(order.job.campaign.root, unitIn(unit));
    return { worker: this.name, unit: Buffer.from(unit).toString('base64'), stamp };
  }

  private tell(id: string, news: Pick<News, 'events' | 'hasEnded'>): void {
    this.server.publish(newsChannel(ownerOf(id)), encode({ id, worker: this.name, ...news } satisfies News));
  }

  private complain(error: Error): void {
    this.server.judge(error);
    if (this.server.failed.aborted) return;
    const cause = causeOf(error, this.server.address);
    // Outages and lost locks have been told already, in plainer words.
    const isTold = !this.server.isUp || codeOf(error) !== undefined || /\block\b|Missing key/i.test(cause);
    if (!isTold && !this.isStopping && cause !== this.lastComplaint) this.settings.say(`Redis: ${cause}.`);
    this.lastComplaint = cause;
  }
}
