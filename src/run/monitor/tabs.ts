import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { clamp } from '../../dsp/clamp.js';
import { packView } from '../../present/report/page.js';
import type { Frame } from './frames.js';
import type { RunState } from './run-state.js';

/** Frames slow down within these bounds to keep their cost to a small share of the main thread. */
const PAUSE_MS = [250, 1000];
/** A new sweep must show within a second of its file, and the run has time to spare. */
const WATCHING_PAUSE_MS = [100, 250];
const THREAD_SHARE = 0.02;
/** Bounds what a stalled tab can hold on to: about 1 MB of positions. */
const PARTS_PER_FRAME = 512;
const STALLED_MS = 750;
const FAREWELL_MS = 2000;

interface Tab {
  socket: WebSocket;
  /** How far through the log it has been sent. */
  version: number;
  /** When the frame that it has yet to read was sent. */
  sentMs?: number;
}

/**
 * Sends each tab what changed since its last frame. A ping follows every frame, and nothing more is sent until the
 * pong shows that it was read, so a slow tab gets fewer frames and nothing queues up for it.
 */
export class Tabs {
  private readonly tabs = new Set<Tab>();
  /** By the version that they start from: tabs that keep up share one encoding. */
  private readonly frames = new Map<number, { bytes: Buffer; version: number }>();
  private published = 0;
  private timer?: NodeJS.Timeout;
  private isClosing = false;

  constructor(private readonly state: RunState) {}

  add(socket: WebSocket): void {
    const tab: Tab = { socket, version: 0 };
    this.tabs.add(tab);
    socket.on('error', () => socket.terminate());
    socket.on('close', () => this.tabs.delete(tab));
    socket.on('pong', () => {
      tab.sentMs = undefined;
      this.send(tab);
    });
    if (this.timer) this.send(tab);
    else this.tick();
  }

  /** Gets the final state to the tabs that are reading, and drops them all. */
  async close(): Promise<void> {
    if (this.tabs.size === 0) return clearTimeout(this.timer);
    this.isClosing = true;
    this.tick();
    clearTimeout(this.timer);
    const startMs = performance.now();
    const isReading = ({ sentMs = startMs }: Tab): boolean => performance.now() - sentMs < STALLED_MS;
    // Pongs that came while the run held the thread are read in the first pause.
    do await sleep(5);
    while ([...this.tabs].some(isReading) && performance.now() - startMs < FAREWELL_MS);
    for (const { socket } of this.tabs) socket.terminate();
  }

  private tick(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.frames.clear();
    if (this.tabs.size === 0) return;
    const startMs = performance.now();
    this.state.publish();
    this.published = this.state.log.version;
    for (const tab of this.tabs) this.send(tab);
    const pauseMs = (performance.now() - startMs) / THREAD_SHARE;
    const [least, most] = this.state.status === 'watching' ? WATCHING_PAUSE_MS : PAUSE_MS;
    this.timer = setTimeout(() => this.tick(), clamp(pauseMs, least, most)).unref();
  }

  private send(tab: Tab): void {
    const { socket } = tab;
    if (tab.sentMs !== undefined || socket.bufferedAmount > 0) return;
    if (tab.version < this.published) {
      const { bytes, version } = this.frameAfter(tab.version);
      [tab.version, tab.sentMs] = [version, performance.now()];
      socket.send(bytes);
      socket.ping();
    } else if (this.isClosing) {
      tab.sentMs = performance.now();
      socket.close(1001);
    }
  }

  private frameAfter(after: number): { bytes: Buffer; version: number } {
    let frame = this.frames.get(after);
    if (!frame) {
      const { parts, version } = this.state.log.between(after, this.published, PARTS_PER_FRAME);
      frame = { bytes: packView({ formatVersion: 1, parts } satisfies Frame), version };
      this.frames.set(after, frame);
    }
    return frame;
  }
}
