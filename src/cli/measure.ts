import { loadCampaign } from '../data/campaign/load.js';
import { printable } from '../input/printable.js';
import type { Observer } from '../run/events.js';
import { forecast } from '../run/measure/forecast.js';
import type { Operator } from '../run/measure/operator.js';
import { planScan } from '../run/measure/plan.js';
import { Scan } from '../run/measure/scan.js';
import { EXIT } from './exit.js';
import { Answers } from './measure-answers.js';
import { run, type RunFlags } from './run.js';

export interface MeasureFlags extends RunFlags {
  transmitter?: string;
  dryRun?: boolean;
  yes?: boolean;
}

/** What is said and asked goes out as events, so that the monitor shows it too. Only the terminal can answer. */
function terminalOperator(observe: Observer, answers: Answers): Operator {
  return {
    say: (message) => observe({ type: 'notice', message }),
    ask(message, signal) {
      observe({ type: 'trouble', kind: 'asking', message });
      return answers.next(signal).finally(() => observe({ type: 'trouble', kind: 'asking' }));
    },
  };
}

export async function measure(path: string, flags: MeasureFlags): Promise<number> {
  const loaded = await loadCampaign(path);
  const plan = await planScan(loaded, flags.transmitter);
  const scan = await Scan.survey(plan);
  const { facts, warnings } = await forecast(loaded.campaign, plan, scan.missing);
  const lines = [...facts, ...warnings.map((warning) => `warning: ${warning}`)];
  if (flags.dryRun) {
    console.log(printable(lines.join('\n')));
    return EXIT.done;
  }
  if (scan.missing.length === 0) {
    console.error('Every position has its sweep, so there is nothing to measure.');
    return run(path, flags);
  }

  console.error(printable(lines.join('\n')));
  const answers = new Answers(process.stdin);
  // Closing the terminal must stop the motion too.
  const hangUp = (): void => void process.emit('SIGINT', 'SIGINT');
  process.on('SIGHUP', hangUp).stderr.on('error', () => undefined);
  return run(
    path,
    // On this thread, the analysis could keep an order to stop waiting.
    { ...flags, watch: true, workers: 1 },
    {
      transmitters: plan.transmitters.map(({ name }) => name),
      get hasWritten() {
        return scan.hasWritten;
      },
      run: (observe, signal) =>
        scan.run({ operator: terminalOperator(observe, answers), signal }, flags.yes ?? false).finally(() => {
          answers.close();
          process.off('SIGHUP', hangUp);
        }),
    },
  );
}
