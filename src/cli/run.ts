import { once } from 'node:events';
import type { Cluster } from '../run/cluster/connect.js';
import { SetupError } from '../input/errors.js';
import type { Monitor } from '../run/monitor/server.js';
import type { Observer } from '../run/events.js';
import { runCampaign, type RunOptions } from '../run/run.js';
import { watchCampaign } from '../run/watch-guess.js';
import { EXIT } from './exit.js';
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

async function runAndPrint(campaign: string, flags: RunFlags, progress: Progress, monitor?: Monitor): Promise<number> {
  const [watching, running] = [new AbortController(), new AbortController()];
  const stopListening = onInterrupts([...(flags.watch ? [() => watching.abort()] : []), () => running.abort()]);
  const summary = new Summary();
  const observe: Observer = (event) => [progress, summary, monitor].forEach((each) => each?.observe(event));
  let cluster: Cluster | undefined;
  try {
    cluster = await openCluster(flags, observe);
    if (flags.watch) progress.say(`Watching ${campaign}. Press Ctrl-C to write the results.`);
    const signal = cluster ? AbortSignal.any([running.signal, cluster.failed]) : running.signal;
    const options = { ...flags, set: overridesOf(flags), signal };
    const attached = { observe, isLive: monitor !== undefined, startExecutor: cluster?.startExecutor };
    const outcome = await (flags.watch
      ? watchCampaign(campaign, options, { ...attached, watchUntil: watching.signal })
      : runCampaign(campaign, options, attached));
    summary.print(outcome);
    return outcome.results.rejected.length + outcome.results.failed.length > 0 ? EXIT.someRejected : EXIT.done;
  } catch (error) {
    if (!running.signal.aborted) throw inTermsOfFlags(error, flags.model);
    progress.say('Stopped. Run the same command again to go on from the finished transmitters.');
    return EXIT.interrupted;
  } finally {
    cluster?.close();
    stopListening();
  }
}

export async function run(campaign: string, flags: RunFlags): Promise<number> {
  const progress = new Progress(process.stderr);
  const monitor = await openMonitor(flags);
  if (monitor) progress.say(`Monitor: ${monitor.url}`);
  try {
    const code = await runAndPrint(campaign, flags, progress, monitor);
    // A short run is over before its tab is open. A script, though, must not be kept waiting.
    if (monitor && process.stderr.isTTY && !flags.watch && code !== EXIT.interrupted) {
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
