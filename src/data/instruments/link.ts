import { once } from 'node:events';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import { clamp } from '../../dsp/clamp.js';
import { codeOf, describeSystemError, messageOf, SetupError } from '../../input/errors.js';
import { parseAddress } from './address.js';
import { LostContact } from './instrument.js';

/** Several times the longest sweep as text. */
const MOST_UNREAD_BYTES = 2 ** 26;
/** For the last bytes to leave, such as the one that stops a motor. */
const FLUSH_MS = 500;

const NETWORK_CAUSES: Record<string, string | undefined> = {
  ECONNREFUSED: 'nothing listens there',
  ENOTFOUND: 'no machine has that name',
  EAI_AGAIN: 'no machine has that name',
  EHOSTUNREACH: 'that machine cannot be reached',
  ENETUNREACH: 'that network cannot be reached',
};

/** Takes a reply from the start of the unread bytes, once it is whole. */
export type Framing<Reply> = (unread: Buffer) => { reply: Reply; length: number } | undefined;

/** The next line that is not blank. */
export const textLine: Framing<string> = (unread) => {
  const start = unread.findIndex((byte) => byte > 0x20);
  const end = start < 0 ? -1 : unread.indexOf('\n', start);
  return end < 0 ? undefined : { reply: unread.toString('latin1', start, end).trim(), length: end + 1 };
};

export interface Endpoint {
  instrument: 'analyser' | 'scanner';
  address: string;
  timeoutMs: number;
  baud?: number;
}

/** One connection to an instrument, whose replies may come in any pieces. */
export class Link {
  private unread = Buffer.alloc(0);
  private fault?: LostContact;
  private wake?: () => void;

  constructor(
    /** Such as "The analyser at tcp://vna:5025", to start a sentence with. */
    readonly name: string,
    private readonly stream: Duplex,
    private readonly release: () => Promise<unknown>,
  ) {
    const lose = (cause: string): void => {
      this.fault ??= new LostContact(`${name} ${cause}.`);
      this.wake?.();
    };
    stream.on('data', (bytes: Buffer) => {
      if (this.unread.length > MOST_UNREAD_BYTES) return lose('sends without end');
      this.unread = Buffer.concat([this.unread, bytes]);
      this.wake?.();
    });
    for (const event of ['error', 'end', 'close']) stream.on(event, () => lose('dropped the connection'));
  }

  get isLost(): boolean {
    return this.fault !== undefined;
  }

  write(text: string): void {
    if (this.fault) throw this.fault;
    this.stream.write(text, 'latin1');
  }

  /** Undefined once nothing has come for `silenceMs`. */
  async read<Reply>(framing: Framing<Reply>, silenceMs: number, signal?: AbortSignal): Promise<Reply | undefined> {
    for (;;) {
      signal?.throwIfAborted();
      const found = framing(this.unread);
      if (found) {
        this.unread = this.unread.subarray(found.length);
        return found.reply;
      }
      if (this.fault) throw this.fault;
      if (!(await this.stirs(silenceMs, signal))) return undefined;
    }
  }

  discardUnread(): void {
    this.unread = Buffer.alloc(0);
  }

  async close(): Promise<void> {
    await this.release().catch(() => undefined);
  }

  private stirs(withinMs: number, signal?: AbortSignal): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (hasStirred: boolean): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve(hasStirred);
      };
      const wake = (this.wake = () => end(true));
      const dueMs = performance.now() + withinMs;
      // Time for which this process was held up is not the instrument's silence, and timers run before bytes are read.
      const expire = (): void => {
        const lateMs = performance.now() - dueMs;
        timer = setTimeout(() => setImmediate(end, false), clamp(lateMs, 0, withinMs));
      };
      let timer = setTimeout(expire, withinMs);
      signal?.addEventListener('abort', wake);
    });
  }
}

async function openSocket(name: string, at: { host: string; port: number }, signal: AbortSignal): Promise<Link> {
  const socket = connect({ ...at, noDelay: true });
  await once(socket, 'connect', { signal }).catch((error: unknown) => {
    socket.destroy();
    const cause = signal.aborted ? 'it does not answer' : (NETWORK_CAUSES[codeOf(error) ?? ''] ?? messageOf(error));
    throw new LostContact(
      `${name} cannot be reached: ${cause}. Check the address, and that its socket server is switched on.`,
    );
  });
  return new Link(name, socket, async () => {
    // Some instruments take one client, so the next connection must find this one gone.
    const closed = socket.closed || once(socket.end(), 'close', { signal: AbortSignal.timeout(FLUSH_MS) });
    await Promise.resolve(closed).finally(() => socket.destroy());
  });
}

async function openSerialPort(name: string, path: string, baudRate: number): Promise<Link> {
  const { SerialPort } = await import('serialport').catch((error: unknown) => {
    throw new SetupError(
      `A serial port needs the optional package serialport, which did not load: ${messageOf(error).split('\n')[0]}. ` +
        'Run "npm install serialport" in the folder of scatterflow.',
    );
  });
  // Hanging up makes the next opening reset an Arduino, which then forgets its place. Windows would drop DTR for good.
  const port = new SerialPort({ path, baudRate, autoOpen: false, hupcl: process.platform === 'win32' });
  const error = await new Promise<Error | null>((resolve) => port.open(resolve));
  if (error) {
    const cause = describeSystemError(error).replace(/^Error:? /, '');
    throw new LostContact(`${name} cannot be opened: ${cause}. Check the name, and close other programs that use it.`);
  }
  return new Link(name, port, async () => {
    if (port.isOpen) await new Promise((resolve) => port.drain(() => port.close(resolve)));
  });
}

export async function openLink(endpoint: Endpoint, signal?: AbortSignal): Promise<Link> {
  const { instrument, address, timeoutMs, baud = 0 } = endpoint;
  const [name, at] = [`The ${instrument} at ${address}`, parseAddress(address, instrument)];
  if ('device' in at) return openSerialPort(name, at.device, baud);
  return openSocket(name, at, AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]));
}
