import { Redis } from 'ioredis';
import { setMaxListeners } from 'node:events';
import { UserError } from '../../input/errors.js';
import { parseAddress, type Address } from './address.js';
import { explain, outlookOf } from './redis-errors.js';
import { unlessAborted } from './waiting.js';

const OLDEST_REDIS = 5;
const FIRST_ANSWER_MS = 4_000;
const RECONNECT_MS = 500;
// A machine that lost power closes no connection.
const SILENCE_MS = 30_000;
// An error that may pass is given this long. BullMQ repeats some commands only every 6 s, so a gap must be longer to count.
const PATIENCE_MS = 3_000;
const RECOVERED_AFTER_MS = 8_000;

/** The connections to Redis. They must succeed at the start; from then on they wait out any outage, but no refusal. */
export class Connection {
  readonly address: Address;
  readonly redis: Redis;
  /** How often the connection has been lost. */
  outages = 0;
  private readonly listener: Redis;
  private readonly failure = new AbortController();
  /** Aborted, with an error that is fit to show, once trying again is of no use. */
  readonly failed = this.failure.signal;
  private trouble = { sinceMs: -Infinity, lastMs: -Infinity };
  private isOpen = false;

  constructor(
    url: string,
    private readonly say: (line: string) => void,
  ) {
    this.address = parseAddress(url);
    this.redis = new Redis({
      ...this.address.options,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      socketTimeout: SILENCE_MS,
      disconnectTimeout: 200,
      retryStrategy: () => (this.isOpen ? RECONNECT_MS : null),
    });
    // The ready check waits while Redis loads its data, which a subscriber need not.
    this.listener = this.redis.duplicate({ enableReadyCheck: false });
    // The cause comes as an event; connect() itself only says that the connection closed.
    for (const each of [this.redis, this.listener]) {
      each.on('error', (error) => (this.isOpen ? this.judge(error) : this.fail(error)));
    }
    setMaxListeners(0, this.failed);
  }

  async open(): Promise<void> {
    const timer = setTimeout(() => this.fail(`no answer in ${FIRST_ANSWER_MS / 1000} s`), FIRST_ANSWER_MS);
    try {
      await this.answerTo(this.listener.connect());
      await this.checkServer();
      await this.answerTo(this.redis.connect());
    } catch (error) {
      this.close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
    this.isOpen = true;
    this.expectOutage();
  }

  async listen(channel: string, onMessage: (bytes: Buffer) => void): Promise<void> {
    this.listener.on('messageBuffer', (_channel, bytes) => onMessage(bytes));
    await this.answerTo(this.listener.subscribe(channel));
  }

  get isUp(): boolean {
    return this.redis.status === 'ready';
  }

  /** Messages are hints that may be lost, so none is kept through an outage. */
  publish(channel: string, message: string | Uint8Array): void {
    if (this.isUp) this.redis.publish(channel, Buffer.from(message)).catch(() => undefined);
  }

  /** Turns a command's failure into an error that is fit to show. The wait ends too if the connection fails. */
  answerTo<Value>(command: Promise<Value>): Promise<Value> {
    return unlessAborted(command, this.failed).catch((error: unknown) => {
      this.judge(error);
      throw explain(error, this.address);
    });
  }

  /** Fails the connection at an error that lasts, and at one that might have passed but keeps coming. */
  judge(error: unknown): void {
    const outlook = outlookOf(error);
    if (outlook === 'passes') return;
    const nowMs = performance.now();
    const sinceMs = nowMs - this.trouble.lastMs > RECOVERED_AFTER_MS ? nowMs : this.trouble.sinceMs;
    this.trouble = { sinceMs, lastMs: nowMs };
    if (outlook === 'lasts' || nowMs - sinceMs >= PATIENCE_MS) this.fail(error);
  }

  close(): void {
    this.isOpen = false;
    this.redis.disconnect();
    this.listener.disconnect();
  }

  /** BullMQ cannot start without INFO, nor on an old Redis. */
  private async checkServer(): Promise<void> {
    const version = /^redis_version:(\S+)/m.exec(await this.answerTo(this.listener.info('server')))?.[1];
    if (version !== undefined && parseInt(version) < OLDEST_REDIS) {
      throw new UserError(
        `Redis at ${this.address.shown} is version ${version}. Install Redis ${OLDEST_REDIS} or later.`,
      );
    }
  }

  private fail(error: unknown): void {
    this.failure.abort(explain(error, this.address));
  }

  private expectOutage(): void {
    this.redis.once('reconnecting', () => {
      this.outages++;
      this.say(`Lost the connection to Redis at ${this.address.shown}. Waiting for it to come back.`);
      this.redis.once('ready', () => {
        this.say('Redis is back.');
        this.expectOutage();
      });
    });
  }
}
