import { runCampaign, type RunOptions } from '../run/run.js';
import { EXIT } from './exit.js';
import { onInterrupts } from './interrupts.js';
import { Progress } from './progress.js';
import { printSummary } from './summary.js';

export interface RunFlags extends Omit<RunOptions, 'signal'> {
  model?: string;
  monitor?: number | true;
  monitorHost?: string;
  watch?: boolean;
}

export async function run(campaign: string, flags: RunFlags): Promise<number> {
  const progress = new Progress(process.stderr);
  const [watching, running] = [new AbortController(), new AbortController()];
  const stopListening = onInterrupts([...(flags.watch ? [() => watching.abort()] : []), () => running.abort()]);
  const set = [...(flags.set ?? []), ...(flags.model === undefined ? [] : [`model.file=${JSON.stringify(flags.model.replaceAll('\\', '/'))}`])];
  try {
    if (flags.watch) progress.say(`Watching ${campaign}. Press Ctrl-C to write the results.`);
    const outcome = await runCampaign(
      campaign,
      { ...flags, set, signal: running.signal },
      { observe: (event) => progress.observe(event), watchUntil: flags.watch ? watching.signal : undefined },
    );
    printSummary(outcome);
    return outcome.results.rejected.length + outcome.results.failed.length > 0 ? EXIT.someRejected : EXIT.done;
  } catch (error) {
    if (!running.signal.aborted) throw error;
    progress.say('Stopped. Run the same command again to go on from the finished transmitters.');
    return EXIT.interrupted;
  } finally {
    stopListening();
  }
}
