import { once } from 'node:events';
import type { Cluster } from '../run/cluster/connect.js';
import { messageOf, SetupError } from '../input/errors.js';
import type { Monitor } from '../run/monitor/server.js';
import type { Observer } from '../run/events.js';
import { runCampaign, type RunOptions } from '../run/run.js';
import { watchCampaign } from '../run/watch-campaign.js';
import { EXIT, reportError } from './exit.js';
import { onInterrupts } from './interrupts.js';
import { inTermsOfFlags } from './pipeline-hints.js';
import { Progress } from './progress.js';
import { Summary } from './summary.js';

export interface RunFlags extends Omit<RunOptions, 'signal'> {
  model?: string;
  bands?: number;
  monitor?: number | true;
  monitorHost?: string;
  watch?: boolean;
  queue?: string;
}

async function openMonitor({ monitor, monitorHost }: RunFlags): Promise<Monitor | undefined> {
  if (monitor === undefined) {
    if (monitorHost !== undefined) throw new SetupError('--monitor-host does nothing by itself. Add --monitor.');
    return undefined;
  }
  const { startMonitor } = await import('../run/monitor/server.js');
  return startMonitor({ port: monitor === true ? undefined : monitor, host: monitorHost });
}

async function openCluster({ queue, fresh, workers }: RunFlags, observe: Observer): Promise<Cluster | undefined> {
  if (queue === undefined) return undefined;
  const say = (message: string): void => observe({ type: 'notice', message });
  if (workers !== undefined) say('--workers does nothing with --queue. Give it to scatterflow worker.');
  const { connectCluster } = await import('../run/cluster/connect.js');
  return connectCluster(queue, { isFresh: fresh ?? false, say });
}

function overridesOf({ set = [], model, bands }: RunFlags): string[] {
  return [
    ...set,
    ...(model === undefined ? [] : [`model.file=${JSON.stringify(model.replaceAll('\\', '/'))}`]),
    ...(bands === undefined ? [] : [`split-bands.count=${bands}`]),
  ];
}

/** What fills the folder while it is watched, if that is no other program. */
export interface Measurement {
  transmitters: string[];
  /** The watch ends with it. */
  run(observe: Observer, stop: AbortSignal): Promise<void>;
  readonly hasWritten: boolean;
}

async function runAndPrint(
  campaign: string,
  flags: RunFlags,
  { progress, monitor, measurement }: { progress: Progress; monitor?: Monitor; measurement?: Measurement },
): Promise<number> {
  const [measuring, watching, running] = [new AbortController(), new AbortController(), new AbortController()];
  const first = measurement ? measuring : watching;
  const stopListening = onInterrupts([...(flags.watch ? [() => first.abort()] : []), () => running.abort()]);
  const summary = new Summary();
  let measured: Promise<unknown> | undefined;
  const observe: Observer = (event) => {
    [progress, summary, monitor].forEach((each) => each?.observe(event));
    // Nothing moves before the pipeline and the output folder are known to be in order.
    if (event.type === 'started' && measurement) measured ??= measure(measurement);
  };
  /** Resolves to what ended it early, if anything did. What it has measured is analysed either way. */
  const measure = async (it: Measurement): Promise<unknown> => {
    const fault = await it.run(observe, measuring.signal).catch((error: unknown) => error);
    const cause = measuring.signal.aborted ? 'The scan was stopped with Ctrl-C.' : fault && messageOf(fault);
    if (typeof cause === 'string') monitor?.observe({ type: 'trouble', kind: 'scan', message: cause });
    (fault && !it.hasWritten ? running : watching).abort();
    return fault;
  };

  let cluster: Cluster | undefined;
  let code: number = EXIT.interrupted;
  let failure: unknown;
  try {
    cluster = await openCluster(flags, observe);
    if (flags.watch && !measurement) progress.say(`Watching ${campaign}. Press Ctrl-C to write the results.`);
    const signal = cluster ? AbortSignal.any([running.signal, cluster.failed]) : running.signal;
    const options = { ...flags, set: overridesOf(flags), signal };
    const attached = { observe, isLive: monitor !== undefined, startExecutor: cluster?.startExecutor };
    const outcome = await (flags.watch
      ? watchCampaign(campaign, options, {
          ...attached,
          watchUntil: watching.signal,
          awaited: measurement?.transmitters,
        })
      : runCampaign(campaign, options, attached));
    summary.print(outcome);
    code = outcome.results.rejected.length + outcome.results.failed.length > 0 ? EXIT.someRejected : EXIT.done;
  } catch (error) {
    if (!running.signal.aborted) failure = inTermsOfFlags(error, flags.model);
    else if (!measurement) progress.say('Stopped. Run the same command again to go on from the finished transmitters.');
    if (failure && measured && !watching.signal.aborted) progress.say('The analysis has failed, but the scan goes on.');
  }
  const fault = await measured;
  cluster?.close();
  stopListening();
  if (failure) code = reportError(failure);
  if (!measuring.signal.aborted) return fault ? reportError(fault) : code;
  progress.say('Stopped. Run the same command again to measure what is missing.');
  return EXIT.interrupted;
}

export async function run(campaign: string, flags: RunFlags, measurement?: Measurement): Promise<number> {
  const progress = new Progress(process.stderr, measurement !== undefined);
  const monitor = await openMonitor(flags);
  if (monitor) progress.say(`Monitor: ${monitor.url}`);
  try {
    const code = await runAndPrint(campaign, flags, { progress, monitor, measurement });
    // A short run is over before its tab is open. A script, though, must not be kept waiting, nor one who has pressed Ctrl-C.
    const hasResults = code === EXIT.done || code === EXIT.someRejected;
    if (monitor && process.stderr.isTTY && hasResults && (measurement || !flags.watch)) {
      const leaving = new AbortController();
      onInterrupts([() => leaving.abort()]);
      progress.say(`The monitor is still at ${monitor.url} until you press Ctrl-C.`);
      await once(leaving.signal, 'abort');
    }
    return code;
  } finally {
    await monitor?.close();
  }
}
