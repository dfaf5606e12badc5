import { duration, shorten } from '../../results/format.js';
import { LostContact } from './instrument.js';
import { openLink, type Endpoint, type Link } from './link.js';
import { scpiReply, type Reply } from './scpi-reply.js';

/** A query that some models lack is waited for this part of the timeout. */
const DOUBTED_SHARE = 0.1;
/** Longer than any analyser's queue. */
const MOST_ERRORS = 200;
/** The bits of the event status register for query, device, execution and command errors. */
const ERROR_BITS = 4 | 8 | 16 | 32;

/** One SCPI session. After a LostContact its replies may be out of step, so it must be closed. */
export class Scpi {
  identity = '';
  errorsFrom: 'queue' | 'register' = 'queue';
  /** By query, whether the analyser knows it. */
  private readonly answered = new Map<string, boolean>();
  private isAwaiting = false;

  private constructor(
    private readonly link: Link,
    readonly timeoutMs: number,
    public signal?: AbortSignal,
  ) {}

  static async open(endpoint: Endpoint, signal?: AbortSignal): Promise<Scpi> {
    const scpi = new Scpi(await openLink(endpoint, signal), endpoint.timeoutMs, signal);
    try {
      scpi.identity = await scpi.text('*IDN?');
      return scpi;
    } catch (error) {
      await scpi.close();
      throw error;
    }
  }

  get name(): string {
    return this.link.name;
  }

  get isInStep(): boolean {
    return !this.isAwaiting && !this.link.isLost;
  }

  send(command: string): void {
    if (/[^ -~]|;/.test(command)) throw new Error(`${JSON.stringify(command)} is more than one command.`);
    this.link.write(`${command}\n`);
  }

  async query(query: string, { waitMs = this.timeoutMs, bytes = 0 } = {}): Promise<Reply> {
    return (await this.exchange(query, waitMs, bytes)) ?? this.timedOut(query, waitMs);
  }

  async text(query: string, waitMs?: number): Promise<string> {
    return (await this.query(query, { waitMs })).toString();
  }

  /**
   * For a query that some models lack, and then meet with silence. The identity is asked for next, so whatever comes
   * before it is the reply, however late.
   */
  async queryIfKnown(query: string, bytes = 0): Promise<Reply | undefined> {
    const isKnown = this.answered.get(query);
    if (isKnown !== undefined) return isKnown ? this.query(query, { bytes }) : undefined;
    let reply = await this.exchange(query, DOUBTED_SHARE * this.timeoutMs, bytes);
    if (reply === undefined) {
      this.send('*IDN?');
      const next = async (): Promise<Reply> =>
        (await this.link.read(scpiReply(bytes), this.timeoutMs, this.signal)) ?? this.timedOut(query, this.timeoutMs);
      for (let line = await next(); line !== this.identity; line = await next()) reply = line;
      this.isAwaiting = false;
    }
    // LibreVNA says so in words before version 1.6.
    if (reply === 'ERROR') reply = undefined;
    this.answered.set(query, reply !== undefined);
    if (reply === undefined) await this.errors();
    return reply;
  }

  async textIfKnown(query: string): Promise<string | undefined> {
    return (await this.queryIfKnown(query))?.toString();
  }

  /** Empties the error queue, and returns what it held. */
  async errors(): Promise<string[]> {
    if (this.errorsFrom === 'register')
      return Number(await this.textIfKnown('*ESR?')) & ERROR_BITS ? ['a command error'] : [];
    const errors: string[] = [];
    while (errors.length < MOST_ERRORS) {
      const error = await this.text('SYST:ERR?');
      if (/^[+-]?0\b(?!\.)|^"?no error/i.test(error)) break;
      if (!/^[+-]?\d+\s*(,\s*["a-z]|$)/i.test(error)) this.garbled('SYST:ERR?', error);
      errors.push(error);
    }
    return errors;
  }

  /** Sends a command, and returns the errors that it caused. */
  attempt(command: string): Promise<string[]> {
    this.send(command);
    return this.errors();
  }

  garbled(query: string, reply: Reply): never {
    const what = typeof reply === 'string' ? `"${shorten(reply, 40)}"` : `a block of ${reply.length} bytes`;
    this.lose(`answered ${query} with ${what}, which does not fit`);
  }

  /** Gives the session up. */
  lose(cause: string): never {
    this.isAwaiting = true;
    throw new LostContact(`${this.name} ${cause}.`);
  }

  close(): Promise<void> {
    return this.link.close();
  }

  private async exchange(query: string, waitMs: number, bytes: number): Promise<Reply | undefined> {
    this.link.discardUnread();
    this.isAwaiting = true;
    this.send(query);
    const reply = await this.link.read(scpiReply(bytes), waitMs, this.signal);
    this.isAwaiting = reply === undefined;
    return reply;
  }

  private timedOut(query: string, waitMs: number): never {
    this.lose(`did not answer ${query} within ${duration(waitMs / 1000)}`);
  }
}
