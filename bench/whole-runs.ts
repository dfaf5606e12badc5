import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { BenchCampaign } from './campaigns.js';
import { amount, ratio, type FigureTable } from './figure.js';
import { CLI, outputOf, peakMb, python, race, type Command } from './processes.js';

export interface Setup {
  /** For the campaigns and the outputs. */
  folder: string;
  rounds: number;
}

const PIPELINES = ['classic', 'robust'];

export function run(
  { folder }: Setup,
  { path }: Pick<BenchCampaign, 'path'>,
  pipeline: string,
  workers?: number,
  cli = CLI,
): Command {
  const threads = workers === undefined ? [] : ['--workers', `${workers}`];
  return [...cli, 'run', path, '--fresh', '--pipeline', pipeline, '--out', join(folder, 'out', pipeline), ...threads];
}

/** Both pipelines against the NumPy peer, and against those of a release. */
export function benchAgainstPeer(setup: Setup, campaigns: BenchCampaign[], releaseCli: Command): FigureTable[] {
  const ofRelease = { ...setup, folder: join(setup.folder, 'release') };
  const rows = campaigns.flatMap((campaign) =>
    PIPELINES.map((pipeline) => {
      const commands = {
        peer: python('classic_numpy.py', campaign.path),
        release: run(ofRelease, campaign, pipeline, undefined, releaseCli),
        ours: run(setup, campaign, pipeline),
      };
      const { peer, release, ours } = race(commands, setup.rounds);
      return [
        `${pipeline}, ${campaign.name} (${amount(campaign.megabytes, 'MB')})`,
        amount(ours.seconds, 's'),
        ratio(ours.seconds, release.seconds),
        ratio(peer.seconds, ours.seconds),
        amount((1e3 * ours.processorSeconds) / campaign.positions, 'ms'),
        amount(peakMb(commands.ours), 'MB'),
      ];
    }),
  );
  return [
    {
      header: ['run', 'elapsed', 'over the release', 'NumPy over it', 'processor time a position', 'peak memory'],
      rows,
    },
  ];
}

/** A campaign of very long sweeps, in which the search for faults is much of the work, against a release. */
export function benchLongSweeps(setup: Setup, path: string, releaseCli: Command): FigureTable {
  const campaign = { path };
  const ofRelease = { ...setup, folder: join(setup.folder, 'release') };
  const commands = {
    release: run(ofRelease, campaign, 'robust', undefined, releaseCli),
    ours: run(setup, campaign, 'robust'),
  };
  const { release, ours } = race(commands, setup.rounds);
  const ratios = [ratio(release.seconds, ours.seconds), ratio(release.processorSeconds, ours.processorSeconds)];
  return {
    header: ['long sweeps', 'elapsed', 'the release over it', 'the same in processor time'],
    rows: [[basename(path), amount(ours.seconds, 's'), ...ratios]],
  };
}

/** One transmitter's positions on the main thread, and spread over two workers. */
export function benchSpreading(setup: Setup, campaign: BenchCampaign): FigureTable {
  const rows = PIPELINES.map((pipeline) => {
    const commands = { none: run(setup, campaign, pipeline, 0), two: run(setup, campaign, pipeline, 2) };
    const { none, two } = race(commands, setup.rounds);
    const processor = `${amount(none.processorSeconds, 's')}, ${amount(two.processorSeconds, 's')}`;
    return [pipeline, amount(none.seconds, 's'), amount(two.seconds, 's'), ratio(none.seconds, two.seconds), processor];
  });
  return { header: [campaign.name, '`--workers 0`', '`--workers 2`', 'none / two', 'processor time'], rows };
}

/** Each pair is a campaign and one of about ten times its size. */
export function benchMemory(setup: Setup, pairs: BenchCampaign[][]): FigureTable {
  const rows = PIPELINES.map((pipeline) => [
    pipeline,
    ...pairs.flatMap((pair) => {
      const [small, large] = pair.map((campaign) => peakMb(run(setup, campaign, pipeline, 2)));
      return [amount(small, 'MB'), amount(large, 'MB'), ratio(large, small)];
    }),
  ]);
  const sizes = pairs.flatMap((pair) => [...pair.map(({ name }) => name), 'ratio']);
  return { header: ['peak memory with `--workers 2`', ...sizes], rows };
}

/** The largest relative difference of any value of the peer from ours in the same place. */
function largestDifference(theirs: unknown, ours: unknown): number {
  if (theirs === ours) return 0;
  if (typeof theirs === 'number' && typeof ours === 'number') return Math.abs(ours / theirs - 1);
  if (typeof theirs !== 'object' || typeof ours !== 'object' || !theirs || !ours) return Infinity;
  return Math.max(...Object.entries(theirs).map(([key, value]) => largestDifference(value, Reflect.get(ours, key))));
}

export function benchAgreement(setup: Setup, campaigns: BenchCampaign[]): FigureTable {
  const rows = campaigns.map((campaign) => {
    const [classic, robust] = PIPELINES.map((pipeline) =>
      [0, 1, 2, 3].map((workers) => {
        outputOf(run(setup, campaign, pipeline, workers));
        return readFileSync(join(setup.folder, 'out', pipeline, 'results.json'), 'utf8');
      }),
    );
    const theirs: unknown = JSON.parse(outputOf(python('classic_numpy.py', campaign.path)));
    return [
      campaign.name,
      largestDifference(theirs, JSON.parse(classic[0])).toExponential(1),
      [classic, robust].every((texts) => new Set(texts).size === 1) ? 'the same' : 'DIFFERENT',
    ];
  });
  return { header: ['agreement', 'classic against NumPy, at worst', '`results.json` with 0 to 3 workers'], rows };
}

export function benchStartUp(): FigureTable {
  const { bare, help } = race({ bare: [process.execPath, '-e', '0'], help: [...CLI, '--help'] }, 21);
  return {
    header: ['`--help`', 'a bare `node`', 'ratio'],
    rows: [[amount(1e3 * help.seconds, 'ms'), amount(1e3 * bare.seconds, 'ms'), ratio(help.seconds, bare.seconds)]],
  };
}
