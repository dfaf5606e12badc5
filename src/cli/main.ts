import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { FAULTS } from '../data/simulate/instruments/faults.js';
import { codeOf } from '../input/errors.js';
import { VERSION } from '../input/package.js';
import { EXIT, reportError, withoutPasswords } from './exit.js';
import type { FiguresFlags } from './figures.js';
import type { MeasureFlags } from './measure.js';
import type { PredictFlags } from './predict.js';
import type { RunFlags } from './run.js';
import type { SimulateFlags } from './simulate.js';
import type { TraceFlags } from './trace.js';
import { withHint } from './usage-hints.js';
import type { WorkerFlags } from './worker.js';

// Each command is loaded only when it is called, so that --help answers at once.

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function setOption(what: string, description: string): Option {
  return new Option(`--set <${what}=value>`, description).argParser(repeated);
}

const SET_STAGE = ['stage.option', 'override an option of the pipeline; may be repeated'] as const;

/** The flags of every command that runs a pipeline over a whole campaign. */
function withRunFlags(command: Command): Command {
  return command
    .addOption(setOption(...SET_STAGE))
    .option('--strict', 'stop at the first bad file instead of leaving it out')
    .option('--workers <n>', 'threads to use; 0 for none (default: from the cores and the work)', wholeNumber(0, 256))
    .option('--fresh', 'ignore the checkpoints of earlier runs')
    .option('--monitor [port]', 'show the run in a browser tab', wholeNumber(0, 65535))
    .option('--monitor-host <address>', 'let other machines see the monitor, with a token')
    .option('--queue <redis-url>', 'leave the transmitters to the workers of this queue; see scatterflow worker');
}

let exitCode: number | undefined;
const program = new Command('scatterflow')
  .description('Estimates the diffuse scattering that a ray tracer misses, from network-analyser sweeps.')
  .version(VERSION)
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(withHint(text))) })
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText('after', '\nTo try it:\n  scatterflow simulate demo\n  scatterflow run demo --monitor')
  .exitOverride();

withRunFlags(
  program
    .command('run')
    .description('estimate the diffuse scattering of a campaign')
    .argument('<campaign>', 'a folder, or its campaign.yaml')
    .option('--pipeline <name|file>', 'robust, paths, statistics, classic, enhance, or a file of your own', 'robust')
    .option('--out <dir>', 'the output folder (default: results/CAMPAIGN-PIPELINE)')
    .option('--model <file>', 'the model.json that the enhance pipeline applies')
    .option('--bands <n>', 'also fit this many equal sub-bands', wholeNumber(1, 256))
    .option('--watch', 'follow the folder while it is being written; Ctrl-C writes the results')
    .addHelpText(
      'after',
      '\nExit codes: 0 done; 1 failed; 2 bad usage, campaign file or pipeline; 3 done,\nbut some files were rejected or some transmitter failed; 130 stopped with Ctrl-C.',
    ),
).action(async (campaign: string, flags: RunFlags) => {
  exitCode = await (await import('./run.js')).run(campaign, flags);
});

program
  .command('measure')
  .description('drive the analyser and the scanner over the positions, and analyse the sweeps as they come')
  .argument('<campaign>', 'a folder, or its campaign.yaml')
  .option('--transmitter <name>', 'measure this transmitter only')
  .option('--dry-run', 'plan the scan, and contact no instrument')
  .option('--yes', 'do not ask before the scanner moves')
  .option('--monitor [port]', 'show the scan in a browser tab', wholeNumber(0, 65535))
  .option('--monitor-host <address>', 'let other machines see the monitor, with a token')
  .option('--out <dir>', 'the output folder (default: results/CAMPAIGN-PIPELINE)')
  .option('--pipeline <name|file>', 'as for run', 'robust')
  .addOption(setOption(...SET_STAGE))
  .addHelpText('after', '\nNo real instrument has been tried. docs/measure.md says how to try one safely.')
  .action(async (campaign: string, flags: MeasureFlags) => {
    exitCode = await (await import('./measure.js')).measure(campaign, flags);
  });

withRunFlags(
  program
    .command('calibrate')
    .description("fit a campaign's floor plan to its sweeps or levels, and check it on links that are left out")
    .argument('<campaign>', 'a folder, or its campaign.yaml')
    .option('--out <dir>', 'the folder for room.yaml and model.json (default: results/CAMPAIGN-calibrate)'),
).action(async (campaign: string, flags: RunFlags) => {
  exitCode = await (await import('./run.js')).run(campaign, { ...flags, pipeline: 'calibrate' });
});

withRunFlags(
  program
    .command('predict')
    .description("predict the channel at a campaign's positions, or over the whole floor, from a calibration")
    .argument('<campaign>', 'a folder, or its campaign.yaml: the antennas and their places')
    .requiredOption('--from <dir>', 'the folder that calibrate wrote')
    .option('--out <dir>', 'the output folder (default: results/CAMPAIGN-predict, or -map)')
    .option('--map <height>', 'cover the floor at this z, such as "1.2 m"')
    .option('--step <length>', "between a map's points (default: a round one that makes at most 15,000)"),
).action(async (campaign: string, flags: PredictFlags) => {
  exitCode = await (await import('./predict.js')).predict(campaign, flags);
});

program
  .command('trace')
  .description("trace the rays from a campaign's floor plan, and write them as CSV files")
  .argument('<campaign>', 'a folder, or its campaign.yaml')
  .option('--out <dir>', 'the folder for TRANSMITTER/POSITION.csv (default: results/CAMPAIGN-trace)')
  .option('--workers <n>', 'threads to use; 0 for none (default: from the cores and the work)', wholeNumber(0, 256))
  .option('--fresh', 'ignore the checkpoints of earlier runs')
  .option('--queue <redis-url>', 'leave the transmitters to the workers of this queue')
  .action(async (campaign: string, flags: TraceFlags) => {
    exitCode = await (await import('./trace.js')).trace(campaign, flags);
  });

program
  .command('compare')
  .description('put the results of several campaigns, bands or pipelines side by side, and test their differences')
  .argument('<results...>', 'two or more output folders')
  .requiredOption('--out <dir>', 'the folder for the tables and report.html')
  .action(async (folders: string[], flags: { out: string }) => {
    exitCode = await (await import('./compare.js')).compare(folders, flags);
  });

program
  .command('figures')
  .description('write every figure of an output folder as a file for a paper')
  .argument('<results>', 'an output folder of run or compare')
  .requiredOption('--out <dir>', 'the folder for the figures')
  .addOption(new Option('--format <format>', 'the kind of file').choices(['svg', 'pdf']).default('svg'))
  .option('--width <length>', 'their width on the page (default: "88 mm", one column of a journal)')
  .action(async (folder: string, flags: FiguresFlags) => {
    exitCode = await (await import('./figures.js')).figures(folder, flags);
  });

program
  .command('inspect')
  .description('say what a data file holds')
  .argument('<file>', 'a sweep, ray, antenna, pattern, drawing or room file')
  .option('--csv', 'print the values that were read')
  .option('--parameter <name>', 'which parameter of a sweep, such as S43')
  .option('--carrier <frequency>', 'the frequency at which rays were traced, such as "60 GHz"')
  .addOption(setOption('key', 'any key of sweeps or rays in campaign.yaml; may be repeated'))
  .action(async (file: string, flags: { csv?: boolean; parameter?: string; carrier?: string; set?: string[] }) => {
    exitCode = await (await import('./inspect.js')).inspect(file, flags);
  });

program
  .command('init')
  .description('look at a folder of measurements and write a commented campaign.yaml for it')
  .argument('<dir>', 'the folder')
  .action(async (folder: string) => {
    exitCode = await (await import('./init.js')).init(folder);
  });

program
  .command('simulate')
  .description('write a synthetic campaign whose diffuse scattering is known')
  .argument('<dir>', 'a new or empty folder')
  .option('--transmitters <n>', 'how many transmitters (default: 6, or 1 with --instruments)', wholeNumber(1, 10_000))
  .option('--grid <n>', 'positions along each side of the grid', wholeNumber(1, 200), 7)
  .option('--points <n>', 'tones from 3 to 4 GHz', wholeNumber(32, 100_000), 801)
  .option('--reflections <n>', 'the most reflections in a ray', wholeNumber(0, 30), 13)
  .option('--wall-error-mm <n>', "how far off the tracer's walls are", wholeNumber(0, 300), 0)
  .option('--seed <n>', 'another seed gives another campaign', wholeNumber(0, 2 ** 32), 1)
  .option('--pace-ms <n>', 'pause after each sweep, like a scanner, to try run --watch', wholeNumber(0, 600_000), 0)
  .option('--instruments', 'write no sweeps, but serve an analyser and a scanner in the room, to try measure')
  .option('--fault <name[@sweep]>', 'make the instruments fail, by default at sweep 5; may be repeated', repeated)
  .addHelpText(
    'after',
    ['\nFaults:', ...Object.entries(FAULTS).map(([name, what]) => `  ${name.padEnd(13)}${what}`)].join('\n'),
  )
  .action(async (folder: string, flags: SimulateFlags) => {
    exitCode = await (await import('./simulate.js')).simulate(folder, flags);
  });

program
  .command('check')
  .description('find the mistakes in a pipeline, a campaign or a room file, without reading any data')
  .argument('<file>', "a YAML file, a campaign's folder, or the name of a built-in pipeline")
  .addOption(setOption(...SET_STAGE))
  .action(async (file: string, flags: { set?: string[] }) => {
    exitCode = await (await import('./check.js')).check(file, flags.set);
  });

program
  .command('graph')
  .description('print a pipeline as a diagram')
  .argument('<pipeline>', 'the name of a built-in pipeline, or a file')
  .addOption(new Option('--format <format>', 'the diagram language').choices(['mermaid', 'dot']).default('mermaid'))
  .action(async (pipeline: string, flags: { format: 'mermaid' | 'dot' }) => {
    exitCode = await (await import('./graph.js')).graph(pipeline, flags.format);
  });

program
  .command('stages')
  .description('list the stages, or describe one')
  .argument('[name]', 'a stage')
  .option('--pipeline <file>', "include the stages of this pipeline's modules")
  .action(async (name: string | undefined, flags: { pipeline?: string }) => {
    exitCode = await (await import('./stages.js')).stages(name, flags.pipeline);
  });

program
  .command('worker')
  .description('work on the transmitters that run --queue submits, until Ctrl-C')
  .requiredOption('--queue <redis-url>', 'such as redis://HOST:6379')
  .option('--allow <dir>', 'a folder that jobs may use; may be repeated (default: . and those of --map)', repeated)
  .option('--map <there=here>', "a folder's path where the run is started, and here; may be repeated", repeated)
  .option('--workers <n>', 'transmitters to work on at a time (default: one for each core)', wholeNumber(1, 256))
  .addHelpText('after', '\nGive the password of Redis in SCATTERFLOW_REDIS_PASSWORD, here and for run.')
  .action(async (flags: WorkerFlags) => {
    exitCode = await (await import('./worker.js')).worker(flags);
  });

export async function main(args: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early, which is no fault.
  process.stdout.on('error', (error) => codeOf(error) === 'EPIPE' || (process.exitCode = reportError(error)));
  process.on('uncaughtException', (error) => process.exit(reportError(error)));
  process.once('beforeExit', () => {
    if (exitCode === undefined)
      process.exit(reportError(new Error('A stage is waiting for something that will never happen.')));
  });

  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    exitCode = error instanceof CommanderError ? error.exitCode && EXIT.badUsage : reportError(error);
  }
  process.exitCode ??= exitCode;
}
