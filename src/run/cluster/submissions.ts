import { Queue, type JobType } from 'bullmq';
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../input/errors.js';
import type { Connection } from './connection.js';
import {
  newsChannel,
  ownerOf,
  QUEUE,
  readNews,
  REPLY,
  WITHDRAWALS,
  type Envelope,
  type News,
  type Reply,
} from './protocol.js';
import { briefly, unlessAborted } from './waiting.js';

// A run removes each job as it takes the reply. This is for the jobs of a run that was killed and never restarted.
const KEEP = { age: 7 * 24 * 3_600 };
const WITHDRAW_AGAIN_MS = 50;

const UNFINISHED: JobType[] = ['wait', 'active'];
export const ALL_STATES: JobType[] = [...UNFINISHED, 'completed', 'failed'];

/** The jobs that one output folder has on the queue. */
export class Submissions {
  readonly queue: Queue<Envelope, unknown>;
  private readonly followers = new Map<string, (news: News) => void>();
  /** Emits the id of a job that may have ended. */
  private readonly hints = new EventEmitter().setMaxListeners(0);

  constructor(
    private readonly server: Connection,
    readonly owner: string,
  ) {
    this.queue = new Queue(QUEUE.name, {
      connection: server.redis,
      prefix: QUEUE.prefix,
      defaultJobOptions: { removeOnComplete: KEEP, removeOnFail: KEEP },
      // Nobody reads BullMQ's event stream, and it holds a copy of every reply.
      streams: { events: { maxLen: 10 } },
    });
    // Each command reports its own failure.
    this.queue.on('error', () => undefined);
  }

  listen(): Promise<void> {
    return this.server.listen(newsChannel(this.owner), (bytes) => {
      const news = readNews(bytes);
      if (news?.hasEnded) this.hints.emit(news.id);
      else if (news) this.followers.get(news.id)?.(news);
    });
  }

  async ids(states: JobType[]): Promise<string[]> {
    const all = await this.server.answerTo(this.queue.getRanges(states, 0, -1));
    return all.filter((id) => ownerOf(id) === this.owner);
  }

  /** Makes up for news that was lost: looks at each followed job that is neither waiting nor being worked on. */
  async catchUp(): Promise<void> {
    const unfinished = new Set(await this.ids(UNFINISHED));
    for (const id of this.followers.keys()) if (!unfinished.has(id)) this.hints.emit(id);
  }

  /** Adds the job, unless it is there already, and waits for its reply. There is none if Redis has lost the job. */
  async follow(
    { id, name, envelope }: { id: string; name: string; envelope?: Envelope },
    onNews: (news: News) => void,
    signal: AbortSignal,
  ): Promise<Reply | undefined> {
    const answerTo = <Value>(command: Promise<Value>): Promise<Value> =>
      unlessAborted(this.server.answerTo(command), signal);
    signal.throwIfAborted();
    this.followers.set(id, onNews);
    try {
      let hint: Promise<unknown> = once(this.hints, id);
      if (envelope) await answerTo(this.add(id, name, envelope));
      else this.hints.emit(id);
      for (;;) {
        await unlessAborted(hint, signal);
        hint = once(this.hints, id);
        const job = await answerTo(this.queue.getJob(id));
        if (!job) return undefined;
        if (!job.finishedOn) continue;
        // Workers answer faults with a reply, so a job fails only if its lock expired or Redis refused the reply.
        if (job.failedReason)
          return { died: /stalled/.test(job.failedReason) ? 'it stopped answering' : job.failedReason };
        const reply = REPLY.safeParse(job.returnvalue).data;
        if (reply) return reply;
        throw new UserError(`The reply for ${name} cannot be read. Install the same version on every machine.`);
      }
    } finally {
      this.followers.delete(id);
      this.hints.emit(id);
    }
  }

  /** Removes a job. If a worker holds it, this asks the worker to give it up, and returns false. */
  async withdraw(id: string): Promise<boolean> {
    this.server.publish(WITHDRAWALS, id);
    return this.remove(id);
  }

  async remove(id: string): Promise<boolean> {
    return (await this.server.answerTo(this.queue.remove(id))) === 1;
  }

  /** Leaves nothing on the queue but the jobs in `spared`, as far as Redis and the workers answer at once. */
  async clear(spared: ReadonlySet<string>): Promise<void> {
    if (!this.server.isUp) return;
    await briefly(async (deadline) => {
      for (;;) {
        // The waiting ones go first, or a worker that gives one job up would start on the next.
        await Promise.all((await this.ids(['wait'])).map((id) => this.remove(id)));
        const left = (await this.ids(ALL_STATES)).filter((id) => !spared.has(id));
        if ((await Promise.all(left.map((id) => this.withdraw(id)))).every(Boolean)) break;
        await sleep(WITHDRAW_AGAIN_MS, undefined, { signal: deadline });
      }
      await this.queue.trimEvents(0);
    });
  }

  private async add(jobId: string, name: string, envelope: Envelope): Promise<void> {
    await this.queue.add(name, envelope, { jobId });
    // BullMQ stores the limit on its event stream only once, and a Redis that has been emptied falls back to 10,000.
    // The job does not depend on the limit, so a refusal here must not end the run.
    await this.server.redis.hset(this.queue.keys.meta, this.queue.metaValues).catch(() => undefined);
  }
}
