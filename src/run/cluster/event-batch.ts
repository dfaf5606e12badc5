import type { UnitEvent } from '../events.js';

const SEND_EVERY_MS = 150;

/** Collects a job's events, and sends them a few times a second. */
export class EventBatch {
  private events: UnitEvent[] = [];
  private timer?: NodeJS.Timeout;

  constructor(private readonly send: (events: UnitEvent[]) => void) {}

  add(event: UnitEvent): void {
    // The run tells a start from the worker's name on each batch, which holds even if it missed the first.
    if (event.type === 'unit-started') return;
    if (event.type === 'counts' || event.type === 'running-mean') {
      this.events = this.events.filter(({ type }) => type !== event.type);
    }
    this.events.push(event);
    this.timer ??= setTimeout(() => this.flush(), SEND_EVERY_MS);
  }

  flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.send(this.events.splice(0));
  }
}
