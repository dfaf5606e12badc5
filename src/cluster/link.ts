import { Redis } from 'ioredis';
import { codeOf, UserError } from '../input/errors.js';
import { causeOf, parseAddress, PASSWORD_VARIABLE, type Address } from './address.js';
import { unlessAborted } from './waiting.js';

const FIRST_ANSWER_MS = 4_000;
const RECONNECT_MS = 500;
// A machine that lost power closes no connection.
const SILENCE_MS = 30_000;

function explain(error: unknown, address: Address): string {
  const cause = causeOf(error, address);
  if (/^(NOAUTH|WRONGPASS)/.test(cause)) {
    const fault = address.options.password ? 'refused the user name or password' : 'needs a password';
    return `Redis at ${address.shown} ${fault}. Give the password in ${PASSWORD_VARIABLE}, or as redis://:PASSWORD@HOST.`;
  }
  if (error instanceof Error && error.name === 'ReplyError') return `Redis at ${address.shown} answered: ${cause}.`;
  const known: Record<string, string | undefined> = {
    ECONNREFUSED: 'the connection was refused',
    ENOTFOUND: 'there is no machine of that name',
  };
  return `Cannot reach Redis at ${address.shown}: ${known[codeOf(error) ?? ''] ?? cause}. Check that redis-server runs there, and that it accepts connections from this machine.`;
}

/** The connections to Redis. They must succeed at the start; from then on they wait out any outage. */
export class Link {
  readonly address: Address;
  readonly redis: Redis;
  /** How often the connection has been lost. */
  outages = 0;
  private readonly listener: Redis;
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
    this.listener = this.redis.duplicate();
  }

  async open(): Promise<void> {
    const connections = [this.redis, this.listener];
    const failure = new AbortController();
    // The cause comes as an event; connect() itself only says that the connection closed.
    for (const each of connections) each.on('error', (error) => failure.abort(error));
    const timer = setTimeout(() => failure.abort(`no answer in ${FIRST_ANSWER_MS / 1000} s`), FIRST_ANSWER_MS);
    try {
      await unlessAborted(Promise.all(connections.map((each) => each.connect())), failure.signal);
    } catch (error) {
      this.close();
      throw new UserError(explain(error, this.address));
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

  /** Turns a command's failure into an error that is fit to show. */
  answerTo<Value>(command: Promise<Value>): Promise<Value> {
    return command.catch((error: unknown) => {
      throw new UserError(explain(error, this.address));
    });
  }

  close(): void {
    this.isOpen = false;
    this.redis.disconnect();
    this.listener.disconnect();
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
