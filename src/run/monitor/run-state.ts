import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../dsp/statistics.js';
import type { Plan } from '../../graph/plan.js';
import { messageOf } from '../../input/errors.js';
import { isFile } from '../../input/paths.js';
import { curvesIn, summaryView } from '../../present/report/view.js';
import type { Declared } from '../../present/display/declaration.js';
import type { ReportedFinding } from '../../results/findings.js';
import type { RunEvent, Trouble, UnitEvent } from '../events.js';
import type { RunView, WorkerView } from './frames.js';
import { PartLog } from './part-log.js';
import { StageTotals } from './stage-totals.js';
import { TransmitterState } from './transmitter-state.js';

const NOTICES = 20;
const TROUBLES: Trouble[] = ['scan', 'asking', 'folder', 'settings', 'analysis', 'stalled', 'complete'];
/** During these, the time left is not known. */
const STANDSTILLS: Trouble[] = ['scan', 'folder', 'stalled'];

type EventOf<Type> = Extract<RunEvent, { type: Type }>;

/** Folds a run's events into what the page and the metrics show. Anything costly waits for `publish`. */
export class RunState {
  readonly log = new PartLog();
  status: RunView['status'] = 'starting';
  transmitters = new Map<string, TransmitterState>();
  findings: ReportedFinding[] = [];
  private readonly totals = new StageTotals();
  private readonly completedBy = new Map<string, number>();
  private plan: Plan = { name: '', modules: [], steps: [] };
  private declared: Declared = { tables: [], figures: [] };
  private campaign = '';
  private pass?: RunView['pass'];
  private message?: string;
  private notices: RunView['notices'] = [];
  /** Transmitters in the order of their latest start. */
  private readonly starts = new Set<TransmitterState>();
  /** Until a list is sent, every worker that was ever seen counts as at hand. */
  private workers?: string[];
  private unsentAnalysis?: EventOf<'analysis'>;
  private readonly troubles = new Map<Trouble, string>();
  /** What a watch waited for in all, so that one that is cut short does not end at 100 %. */
  private awaited = 0;
  private out?: string;
  private unsentOut?: string;
  private startedMs?: number;
  private endedMs?: number;
  /** The first and the latest time that new files were found in a watched folder. */
  private arrivals?: Record<'first' | 'last', { atMs: number; files: number }>;

  constructor(private readonly nowMs: () => number = () => performance.now()) {}

  observe(event: RunEvent): void {
    switch (event.type) {
      case 'started':
        return this.start(event);
      case 'pass':
        this.pass = { number: event.number, done: 0, of: event.transmitters.length };
        return;
      case 'workers':
        this.workers = event.names;
        return;
      case 'campaign-counts':
        return this.totals.add(event.steps);
      case 'analysis':
        this.unsentAnalysis = event;
        this.findings = event.results.findings;
        for (const each of event.analysis.transmitters) this.transmitters.get(each.result.name)?.analyse(each);
        return;
      case 'notice':
        this.message = event.message;
        this.notices = [{ atS: this.elapsedMs / 1000, message: event.message }, ...this.notices].slice(0, NOTICES);
        return;
      case 'trouble':
        if (event.message === undefined) this.troubles.delete(event.kind);
        else this.troubles.set(event.kind, event.message);
        // The wait for an answer was no stall.
        if (event.kind === 'asking') this.troubles.delete('stalled');
        return;
      case 'ended':
        [this.status, this.message, this.endedMs] = [event.outcome, event.message, this.nowMs()];
        this.out = this.unsentOut = event.out;
        return;
      default: {
        const transmitter = this.transmitters.get(event.transmitter);
        if (transmitter) this.observeUnit(transmitter, event);
      }
    }
  }

  /** Brings the log up to date. The run's own part goes last, so a tab that sees the end has everything. */
  publish(): void {
    const curves = this.unsentAnalysis ? this.publishSummary(this.unsentAnalysis) : [];
    this.unsentAnalysis = undefined;
    for (const transmitter of this.transmitters.values()) transmitter.publish(this.transmitters.size, curves);
    const report = this.unsentOut && join(this.unsentOut, 'report.html');
    if (report && isFile(report)) this.log.set('report', { kind: 'report', page: readFileSync(report) });
    this.unsentOut = undefined;
    this.log.set('run', { kind: 'run', run: this.view() });
  }

  view(): RunView {
    const all = [...this.transmitters.values()];
    const hasEnded = this.endedMs !== undefined;
    const { elapsedMs } = this;
    // Without coordinates the largest grid so far tells what is to come, since a scanner visits the same for each transmitter.
    const largest = Math.max(0, ...all.map(({ total }) => total));
    const transmitters = all.map(({ name, total, planned, state }) => {
      return {
        name,
        positions: total,
        expected: Math.max(total, planned ?? (this.status === 'watching' ? largest : 0)),
        state,
      };
    });
    const expected = Math.max(this.awaited, sum(transmitters.map((each) => each.expected)));
    const shown = this.status === 'watching' || this.status === 'starting' ? TROUBLES : (['scan'] as const);
    const troubles = shown.flatMap((kind) => {
      const message = this.troubles.get(kind);
      const isExplained = kind === 'stalled' && (this.troubles.has('asking') || this.troubles.has('folder'));
      return message === undefined || isExplained ? [] : { kind, message };
    });
    const settled = sum(all.map((each) => each.settled));
    const reused = sum(all.map((each) => (each.state === 'reused' ? each.settled : 0)));
    const leftS = ((expected - settled) * this.msPerPosition(elapsedMs, settled - reused)) / 1000;
    const isMoving =
      this.status === 'watching' ? !STANDSTILLS.some((kind) => this.troubles.has(kind)) : !hasEnded && !this.awaited;
    return {
      campaign: this.campaign,
      pipeline: this.plan.name,
      status: this.status,
      message: this.message,
      troubles,
      out: this.out,
      notices: this.notices,
      ...(this.pass && { pass: this.pass }),
      elapsedS: hasEnded ? elapsedMs / 1000 : Math.floor(elapsedMs / 1000),
      leftS: isMoving && leftS > 0 && Number.isFinite(leftS) ? Math.ceil(leftS) : undefined,
      settled,
      expected,
      latest: [...this.starts].findLast(({ hasCurves }) => hasCurves)?.name,
      transmitters,
      stages: this.totals.view(this.plan.steps, elapsedMs, hasEnded).map((stage) => ({
        ...stage,
        rejectedFiles: new Set(all.flatMap((each) => each.filesRejectedBy(stage.id))).size,
      })),
      workers: this.workerViews(hasEnded ? [] : all.filter(({ state }) => state === 'running')),
    };
  }

  /** Returns the names of the curves that its figures need. */
  private publishSummary(event: EventOf<'analysis'>): string[] {
    try {
      const summary = summaryView(this.declared, event);
      this.log.set('summary', { kind: 'summary', summary, isFinal: event.isFinal });
      return curvesIn(summary.ownFigures.flat());
    } catch (error) {
      // A mistake in a user's table must not end a watch.
      this.message = messageOf(error);
      return [];
    }
  }

  private get elapsedMs(): number {
    return this.startedMs === undefined ? 0 : (this.endedMs ?? this.nowMs()) - this.startedMs;
  }

  /** In watch mode the instrument sets the pace. Not finite while it is unknown. */
  private msPerPosition(elapsedMs: number, computed: number): number {
    if (this.status !== 'watching') return elapsedMs / computed;
    if (!this.arrivals) return NaN;
    const { first, last } = this.arrivals;
    return (last.atMs - first.atMs) / (last.files - first.files);
  }

  private workerViews(running: TransmitterState[]): WorkerView[] {
    return [
      ...new Set([...(this.workers ?? this.completedBy.keys()), ...running.flatMap(({ worker }) => worker ?? [])]),
    ].map((name) => ({
      name,
      running: running.filter(({ worker }) => worker === name).map((transmitter) => transmitter.name),
      completed: this.completedBy.get(name) ?? 0,
    }));
  }

  private start({ campaign, plan, declared, isWatching, coordinates, transmitters }: EventOf<'started'>): void {
    this.declared = { ...declared, figures: declared.figures.filter(({ isReportOnly }) => !isReportOnly) };
    const before = this.transmitters;
    const filesBefore = sum([...before.values()].map(({ files }) => files));
    const now = { atMs: this.nowMs(), files: sum(transmitters.map(({ positions }) => positions)) };
    if (this.startedMs !== undefined && now.files > filesBefore) {
      this.arrivals = { first: this.arrivals?.first ?? now, last: now };
    }
    this.startedMs ??= now.atMs;
    this.pass = undefined;
    [this.campaign, this.plan, this.status] = [campaign, plan, isWatching ? 'watching' : 'running'];
    this.transmitters = new Map();
    if (isWatching) this.awaited = sum(transmitters.map(({ expected = 0 }) => expected));
    for (const { name, positions, expected } of transmitters) {
      const transmitter = before.get(name) ?? new TransmitterState(name, this.log);
      transmitter.files = positions;
      if (isWatching) transmitter.planned = expected ?? (coordinates?.sitesOf(name).length || undefined);
      transmitter.setCoordinates(coordinates);
      this.transmitters.set(name, transmitter);
    }
    for (const [name, transmitter] of before) if (!this.transmitters.has(name)) transmitter.remove();
  }

  private observeUnit(transmitter: TransmitterState, event: UnitEvent | EventOf<'unit-done'>): void {
    switch (event.type) {
      case 'unit-started':
        [transmitter.state, transmitter.worker] = ['running', event.worker];
        this.message = undefined;
        this.completedBy.set(event.worker, this.completedBy.get(event.worker) ?? 0);
        this.starts.delete(transmitter);
        this.starts.add(transmitter);
        return this.totals.start(transmitter.name, this.nowMs());
      case 'positions':
        return transmitter.setNames(event.names);
      case 'counts':
        return this.totals.update(transmitter.name, event.steps, this.nowMs());
      case 'progress':
        transmitter.share = event.share;
        return;
      case 'rejected':
        return transmitter.reject(event.index, event.rejected, event.step);
      case 'position':
        return transmitter.sight(event.position);
      case 'running-mean':
        return transmitter.setRunningMean(event);
      case 'unit-done': {
        const { worker } = transmitter;
        if (this.pass) this.pass = { ...this.pass, done: this.pass.done + 1 };
        else if (worker !== undefined && event.outcome === 'computed') {
          this.completedBy.set(worker, (this.completedBy.get(worker) ?? 0) + 1);
        }
        this.totals.finish(transmitter.name);
        return transmitter.finish(event.outcome);
      }
    }
  }
}
