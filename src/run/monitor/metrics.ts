import { Counter, Gauge, Registry } from 'prom-client';
import { VERSION } from '../../input/package.js';
import { SEVERITIES } from '../../results/findings.js';
import type { StageView } from './frames.js';
import type { RunState } from './run-state.js';

type Sample = [labels: Record<string, string>, value: number];

const STAGE_METRICS: [name: string, help: string, value: (stage: StageView) => number][] = [
  ['records_total', 'Records that a stage has handled.', (s) => s.records],
  ['errors_total', 'Records that a stage has rejected.', (s) => s.rejected],
  ['busy_seconds_total', "Time in a stage's own work.", (s) => s.busyMs / 1000],
  ['blocked_seconds_total', 'Time held up by a full queue downstream.', (s) => s.blockedMs / 1000],
  ['queue_depth', "Records waiting on a stage's inputs.", (s) => s.queued],
  ['queue_capacity', "The most records that can wait on a stage's inputs.", (s) => s.capacity],
];

function transmittersByCode({ findings, transmitters }: RunState): Sample[] {
  const all = findings.flatMap((cause) => [cause, ...(cause.consequences ?? [])]);
  return [...new Set(all.map(({ code }) => code))].map((code) => {
    const about = all.filter((each) => each.code === code).map((each) => each.transmitters);
    return [{ code }, about.some(({ length }) => length === 0) ? transmitters.size : new Set(about.flat()).size];
  });
}

/** The Prometheus text of a run. It is built at each scrape, so the run pays nothing between them. */
export async function metricsOf(state: RunState): Promise<{ contentType: string; text: string }> {
  const registry = new Registry();
  function expose(name: string, help: string, samples: Sample[]): void {
    if (samples.length === 0) return;
    const config = { name: `scatterflow_${name}`, help, labelNames: Object.keys(samples[0][0]), registers: [registry] };
    const metric = name.endsWith('_total') ? new Counter(config) : new Gauge(config);
    for (const [labels, value] of samples) metric.inc(labels, value);
  }

  const { campaign, pipeline, stages, transmitters, workers, settled, expected, pass } = state.view();
  const positions = [...state.transmitters.values()].flatMap((transmitter) => [...transmitter.positions.values()]);
  const rejected = positions.filter((position) => position.rejected).length;
  const suspect = positions.filter((position) => position.suspect !== undefined).length;
  const { rss, heapUsed } = process.memoryUsage();

  expose('run_info', 'What is being run.', [[{ campaign, pipeline, version: VERSION }, 1]]);
  for (const [name, help, value] of STAGE_METRICS)
    expose(
      `stage_${name}`,
      help,
      stages.map((s) => [{ stage: s.id }, value(s)]),
    );
  expose('positions', 'Positions by state.', [
    [{ state: 'waiting' }, Math.max(0, expected - settled)],
    [{ state: 'good' }, Math.max(0, settled - rejected - suspect)],
    [{ state: 'suspect' }, suspect],
    [{ state: 'rejected' }, rejected],
  ]);
  expose(
    'transmitters',
    'Transmitters by state.',
    ['waiting', 'running', 'computed', 'reused', 'failed'].map((name) => [
      { state: name },
      transmitters.filter((transmitter) => transmitter.state === name).length,
    ]),
  );
  expose(
    'findings',
    'Causes found so far, by severity.',
    SEVERITIES.map((severity) => [{ severity }, state.findings.filter((each) => each.severity === severity).length]),
  );
  expose(
    'finding_transmitters',
    'Transmitters that a finding is about, consequences included.',
    transmittersByCode(state),
  );
  expose('pass', 'The pass over the transmitters, from 1.', [[{}, pass?.number ?? 1]]);
  expose('workers', 'Threads or remote workers at hand.', [[{}, workers.length]]);
  expose(
    'worker_transmitters_total',
    'Transmitters that a worker has completed.',
    workers.map(({ name, completed }) => [{ worker: name }, completed]),
  );
  expose('process_resident_memory_bytes', 'Resident memory of the run, with its threads.', [[{}, rss]]);
  expose('process_heap_used_bytes', 'JavaScript heap in use on the main thread.', [[{}, heapUsed]]);
  return { contentType: registry.contentType, text: await registry.metrics() };
}
