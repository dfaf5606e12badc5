import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../src/dsp/statistics.js';
import { packageFile } from '../src/input/package.js';
import type { Figure } from './figure.js';

export interface Setup {
  /** Where the campaigns are made, or found from an earlier time. */
  folder: string;
  /** Shell commands, with {} for the campaign's folder. */
  generator?: string;
  peer?: string;
  rounds: number;
}

type Command = [program: string, ...args: string[]];

const CLI: Command = [process.execPath, packageFile('dist', 'cli.js')];

// On Linux, maxRSS starts from the parent's size; the high-water mark does not.
const REPORT_PEAK = `
  import { existsSync, readFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  const linuxPeak = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1];
  const peak = () => (existsSync('/proc/self/status') ? linuxPeak() : process.resourceUsage().maxRSS);
  if (isMainThread) process.on('exit', () => console.error('peak KiB', peak()));`;

function execute([program, ...args]: Command): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed:\n${stderr}`);
  return { seconds: (performance.now() - start) / 1e3, stderr };
}

/** The folder goes in as an argument, so the shell never reads its name. */
function shell(template: string, folder: string, flags = ''): Command {
  return ['sh', '-c', `${template.replaceAll('{}', '"$1"')} ${flags}`, 'sh', folder];
}

/** Median seconds. The commands take turns, so that a busy spell slows them alike. */
function race(commands: Command[], rounds: number): number[] {
  const times = Array.from({ length: rounds }, () => commands.map((command) => execute(command).seconds));
  return commands.map((_, i) => median(times.map((round) => round[i])));
}

export function campaignOf({ folder, generator }: Setup, transmitters: number, grid: number): string {
  const path = join(folder, `${transmitters}x${grid ** 2}`);
  if (existsSync(join(path, 'truth.json'))) return path;
  console.error(`Making a synthetic campaign in ${path}`);
  const flags = ['--transmitters', `${transmitters}`, '--grid', `${grid}`];
  execute(generator ? shell(generator, path, flags.join(' ')) : [...CLI, 'simulate', path, ...flags]);
  return path;
}

function readAll(campaign: string): { seconds: number; megabytes: number } {
  const files = readdirSync(campaign, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\.(s2p|txt)$/.test(name),
  );
  const start = performance.now();
  const bytes = files.reduce((total, name) => total + readFileSync(join(campaign, name)).length, 0);
  return { seconds: (performance.now() - start) / 1e3, megabytes: bytes / 1e6 };
}

const times = (ratio: number, what: string): string => `${ratio.toFixed(2)} × ${what}`;

function benchCampaign(setup: Setup, transmitters: number, grid: number): Figure[] {
  const campaign = campaignOf(setup, transmitters, grid);
  const run = (pipeline: string): string[] => [
    'run',
    campaign,
    '--fresh',
    '--pipeline',
    pipeline,
    '--out',
    join(setup.folder, 'out', pipeline),
  ];
  const peakMb = (pipeline: string): number => {
    const preload = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
    const { stderr } = execute([CLI[0], '--import', preload, CLI[1], ...run(pipeline), '--workers', '2']);
    return (Number(/peak KiB (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6;
  };
  // The first reading fills the system's cache, for everybody.
  readAll(campaign);
  const reading = readAll(campaign);
  const peer = setup.peer && transmitters > 1 ? [shell(setup.peer, campaign)] : [];
  const [classic, robust, theirs] = race(
    [[...CLI, ...run('classic')], [...CLI, ...run('robust')], ...peer],
    setup.rounds,
  );
  const figures: Figure[] = [
    {
      name: 'only reading the files',
      value: reading.seconds,
      unit: 's',
      note: `${reading.megabytes.toFixed(0)} MB, one thread`,
    },
    ...(peer.length > 0 ? [{ name: 'peer', value: theirs, unit: 's' }] : []),
    {
      name: 'classic',
      value: classic,
      unit: 's',
      note: peer.length > 0 ? times(theirs / classic, "the peer's speed") : undefined,
    },
    { name: 'robust', value: robust, unit: 's', note: times(robust / classic, "classic's time") },
    ...['classic', 'robust'].map((pipeline) => ({
      name: `${pipeline}, peak memory`,
      value: peakMb(pipeline),
      unit: 'MB',
      note: '--workers 2',
    })),
  ];
  return figures.map((figure) => ({ ...figure, name: `${transmitters} x ${grid ** 2}: ${figure.name}` }));
}

/** Whole runs at one size and at about ten times that, each given as transmitters and grid. */
export function benchCampaigns(setup: Setup, small: [number, number], large: [number, number]): Figure[] {
  const [once, tenfold] = [small, large].map((size) => benchCampaign(setup, ...size));
  const compared = tenfold.map((figure, i) =>
    figure.unit === 'MB'
      ? { ...figure, note: `${figure.note}; ${times(figure.value / once[i].value, 'the smaller')}` }
      : figure,
  );
  return [...once, ...compared];
}

export function benchStartUp(): Figure[] {
  const [bare, help] = race(
    [
      [process.execPath, '-e', '0'],
      [...CLI, '--help'],
    ],
    21,
  );
  return [{ name: '--help', value: 1e3 * help, unit: 'ms', note: times(help / bare, 'a bare node start') }];
}
