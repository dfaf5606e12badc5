import { sum } from '../dsp/statistics.js';
import { printable } from '../input/printable.js';
import type { RunEvent } from '../run/events.js';

const DRAW_EVERY_MS = 100;
const BAR_CELLS = 24;

function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return seconds < 120 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** Says on standard error how a run is going: notices always, and a bar in a terminal. */
export class Progress {
  private transmitters = new Map<string, { total: number; done: number; isReused?: boolean }>();
  private sources: string[] = [];
  private pass = 1;
  private workers = 0;
  private isWatching = false;
  private startedAt = 0;
  private drawnAt = 0;
  /** What watching has already told the user. */
  private readonly said = new Set<string>();

  private expected?: number;
  /** While a question waits, nothing is drawn over its answer. */
  private isAsking = false;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly isMeasuring = false,
  ) {}

  observe(event: RunEvent): void {
    const transmitter = 'transmitter' in event ? this.transmitters.get(event.transmitter) : undefined;
    if (event.type === 'started') {
      const earlier = this.transmitters;
      this.transmitters = new Map(
        event.transmitters.map(({ name, positions }) => [
          name,
          { total: positions, done: earlier.get(name)?.done ?? 0 },
        ]),
      );
      const totals = event.transmitters.map(({ positions, expected = NaN }) => Math.max(positions, expected));
      this.expected = sum(totals) || undefined;
      const streaming = event.plan.steps.filter(({ rate }) => rate === 'record').map(({ id }) => id);
      this.sources = event.plan.steps.flatMap(({ id, from }) =>
        streaming.includes(id) && !Object.values(from).some((feeder) => streaming.includes(feeder)) ? id : [],
      );
      [this.isWatching, this.pass, this.startedAt] = [event.isWatching, 1, performance.now()];
    } else if (event.type === 'pass') {
      [this.pass, this.startedAt] = [event.number, performance.now()];
      for (const [name, each] of this.transmitters) {
        const isDue = event.transmitters.includes(name);
        Object.assign(each, { done: isDue ? 0 : each.total, isReused: !isDue });
      }
    } else if (event.type === 'positions' && transmitter) {
      transmitter.total = event.names.length;
    } else if (event.type === 'counts' && transmitter) {
      const read = this.sources
        .flatMap((id) => event.steps[id] ?? [])
        .map(({ records, rejected }) => records + rejected);
      if (read.length > 0) transmitter.done = Math.min(...read);
    } else if (event.type === 'progress' && transmitter) {
      transmitter.done = Math.round(event.share * transmitter.total);
    } else if (event.type === 'unit-done' && transmitter) {
      Object.assign(transmitter, { done: transmitter.total, isReused: event.outcome === 'reused' });
    } else if (event.type === 'workers') {
      this.workers = event.names.length;
    } else if (event.type === 'notice') {
      this.say(event.message);
    } else if (event.type === 'trouble') {
      if (event.kind === 'asking') this.isAsking = event.message !== undefined;
      if (event.message !== undefined && !(this.isAsking && event.kind === 'stalled')) this.say(event.message);
    } else if (event.type === 'analysis' && this.isWatching) {
      for (const { file, reason } of event.results.rejected)
        this.sayOnce(file + reason, `rejected: ${file}: ${reason}`);
      for (const { result, positions } of event.analysis.transmitters) {
        for (const { name, suspect } of positions) {
          if (suspect) this.sayOnce(`${result.name}/${name}`, `suspect: ${result.name} ${name}: ${suspect}`);
        }
      }
    }
    if (event.type === 'ended') this.clear();
    else if (['analysis', 'started', 'pass'].includes(event.type) || performance.now() - this.drawnAt > DRAW_EVERY_MS)
      this.draw();
  }

  say(message: string): void {
    this.clear();
    this.stream.write(`${printable(message)}\n`);
  }

  private sayOnce(key: string, message: string): void {
    if (!this.said.has(key)) this.say(message);
    this.said.add(key);
  }

  private clear(): void {
    if (this.stream.isTTY) this.stream.write('\r\x1b[K');
    this.drawnAt = 0;
  }

  private draw(): void {
    if (!this.stream.isTTY || this.startedAt === 0 || this.isAsking) return;
    this.drawnAt = performance.now();
    this.stream.write(`\r${this.line().slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
  }

  private line(): string {
    const all = [...this.transmitters.values()];
    const total = sum(all.map((each) => each.total));
    const done = sum(all.map((each) => each.done));
    const [doing, hint] = this.isMeasuring ? ['Measured', 'stops the scan'] : ['Watching', 'writes the results'];
    if (this.isWatching)
      return `${doing}: ${total}${this.expected ? ` of ${this.expected}` : ''} positions. Ctrl-C ${hint}.`;
    const computed = sum(all.map((each) => (each.isReused ? 0 : each.done)));
    const cells = Math.round((BAR_CELLS * done) / Math.max(1, total));
    return [
      `[${'#'.repeat(cells).padEnd(BAR_CELLS, '.')}] ${done}/${total} positions`,
      ...(this.pass > 1 ? [`pass ${this.pass}`] : []),
      ...(this.workers > 0 ? [`${this.workers} worker${this.workers > 1 ? 's' : ''}`] : []),
      ...(computed > 0 ? [`${duration(((performance.now() - this.startedAt) * (total - done)) / computed)} left`] : []),
    ].join(', ');
  }
}
