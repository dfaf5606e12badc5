import { passNumbers } from '../../graph/passes.js';
import type { Step, StepCounts } from '../../graph/plan.js';
import type { StageView } from './frames.js';

type Counts = Record<string, StepCounts>;

const NOTHING: StepCounts = { records: 0, rejected: 0, busyMs: 0, blockedMs: 0, queued: 0, capacity: 0 };
const RISING = ['records', 'rejected', 'busyMs', 'blockedMs'] as const;
const THROUGHPUT_MS = 3000;

/** Adds up the counts of all units. Totals only rise, as Prometheus needs: work that is done again counts again. */
export class StageTotals {
  private readonly totals = new Map<string, StepCounts>();
  private readonly running = new Map<string, { steps: Map<string, StepCounts>; atMs: number }>();
  private unitMs = 0;
  private samples: { atMs: number; records: Map<string, number> }[] = [];

  start(unit: string, nowMs: number): void {
    this.running.set(unit, { steps: new Map(), atMs: nowMs });
  }

  update(unit: string, steps: Counts, nowMs: number): void {
    const before = this.running.get(unit);
    this.add(steps, before?.steps);
    this.unitMs += nowMs - (before?.atMs ?? nowMs);
    this.running.set(unit, {
      steps: new Map(Object.entries(steps).map(([id, counts]) => [id, { ...counts }])),
      atMs: nowMs,
    });
  }

  finish(unit: string): void {
    this.running.delete(unit);
  }

  add(steps: Counts, before?: Map<string, StepCounts>): void {
    for (const [id, counts] of Object.entries(steps)) {
      const total = this.totals.get(id) ?? { ...NOTHING };
      for (const key of RISING) total[key] += Math.max(0, counts[key] - (before?.get(id)?.[key] ?? 0));
      total.capacity = counts.capacity;
      this.totals.set(id, total);
    }
  }

  view(steps: Step[], elapsedMs: number, hasEnded: boolean): Omit<StageView, 'rejectedFiles'>[] {
    const since = hasEnded ? undefined : this.sample(elapsedMs);
    const spanS = (elapsedMs - (since?.atMs ?? 0)) / 1000;
    const units = hasEnded ? [] : [...this.running.values()];
    const passes = passNumbers(steps);
    return steps.map(({ id, use, rate, from }) => {
      const total = this.totals.get(id) ?? NOTHING;
      return {
        ...{ id, use, rate, from, pass: passes.get(id) ?? 1, ...total },
        queued: units.reduce((queued, unit) => queued + (unit.steps.get(id)?.queued ?? 0), 0),
        capacity: total.capacity * Math.max(1, units.length),
        recordsPerS: spanS > 0 ? (total.records - (since?.records.get(id) ?? 0)) / spanS : 0,
        blockedShare: this.unitMs > 0 ? Math.min(1, total.blockedMs / this.unitMs) : 0,
      };
    });
  }

  /** Notes the totals now, and returns the latest note that is at least THROUGHPUT_MS old. */
  private sample(atMs: number): { atMs: number; records: Map<string, number> } | undefined {
    this.samples.push({ atMs, records: new Map([...this.totals].map(([id, { records }]) => [id, records])) });
    const old = this.samples.findLastIndex((sample) => sample.atMs <= atMs - THROUGHPUT_MS);
    if (old < 0) return undefined;
    this.samples = this.samples.slice(old);
    return this.samples[0];
  }
}
