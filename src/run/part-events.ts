import { addCounts, type StepCounts } from '../graph/plan.js';
import type { UnitEvent } from './events.js';

type Counts = Record<string, StepCounts>;
type RunningMean = Extract<UnitEvent, { type: 'running-mean' }>;

const SEND_EVERY_MS = 150;

/** An event of a part whose first position has the index `offset` in the whole. */
export function shifted(event: UnitEvent, offset: number): UnitEvent {
  if (event.type === 'rejected') return { ...event, index: offset + event.index };
  if (event.type !== 'position') return event;
  return { ...event, position: { ...event.position, index: offset + event.position.index } };
}

/** Turns the events of several parts, or batches of them, into those of the whole, so that no observer knows of parts. */
export class PartEvents {
  private readonly counts = new Map<number, Counts>();
  private readonly means = new Map<number, RunningMean>();
  private sentAt = performance.now();

  constructor(private readonly onEvent: (event: UnitEvent) => void) {}

  /** The totals of a `source` take the place of its earlier ones. */
  observe(source: number, event: UnitEvent): void {
    if (event.type === 'counts') this.counts.set(source, event.steps);
    else if (event.type === 'running-mean') this.means.set(source, event);
    else return this.onEvent(event);
    if (performance.now() - this.sentAt >= SEND_EVERY_MS) this.sendTotals();
  }

  sendTotals(): void {
    this.sentAt = performance.now();
    if (this.counts.size > 0) this.onEvent({ type: 'counts', steps: totalOf([...this.counts.values()]) });
    if (this.means.size > 0) this.onEvent([...this.means.values()].reduce(pooled));
  }
}

function totalOf([first, ...others]: Counts[]): Counts {
  const total = structuredClone(first);
  for (const steps of others) for (const id in steps) addCounts(total[id], steps[id]);
  return total;
}

function pooled(a: RunningMean, b: RunningMean): RunningMean {
  const positions = a.positions + b.positions;
  const mix = (first: Float64Array, second: Float64Array): Float64Array =>
    first.map((power, bin) => (power * a.positions + second[bin] * b.positions) / positions);
  return {
    ...a,
    positions,
    measured: mix(a.measured, b.measured),
    traced: a.traced && b.traced && mix(a.traced, b.traced),
  };
}
