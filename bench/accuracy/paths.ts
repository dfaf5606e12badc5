import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { mean, median, sum } from '../../src/dsp/statistics.js';
import { angleBetween } from '../../src/dsp/vector.js';
import { run } from '../../src/index.js';
import type { TransmitterResult } from '../../src/results/results.js';
import { markdownOf } from '../figure.js';
import { outputOf, python } from '../processes.js';
import { withoutRays } from './errors.js';
import { lengthMisses, scorePaths, type PathTruth } from './path-score.js';

/** The options of make_campaign.py, besides --geometry. The last has no path at all. */
const KINDS = {
  imperfect: '--imperfect',
  unsteady: '--imperfect --drift-deg 1 --position-error-mm 0.5 --ring 0.15 --focus 1.5',
  focused: '--imperfect --focus 3',
  diffuse: '--rays 1 --blockage-db 200',
};
const BIN_NS = 800 / 801;

/** One transmitter by each method. Only the last has the rays. */
type Link = { truth: PathTruth } & Record<'robust' | 'paths' | 'withRays', TransmitterResult>;

async function linksOf(campaign: string, out: string, hasPaths: boolean): Promise<Link[]> {
  const by = async (pipeline: string, file: string): Promise<TransmitterResult[]> =>
    (await run(file, { pipeline, out, workers: 0, fresh: true })).results.transmitters;
  const [robust, paths] = [await by('robust', withoutRays(campaign)), await by('paths', withoutRays(campaign))];
  const withRays = hasPaths ? await by('paths', campaign) : paths;
  const { transmitters } = JSON.parse(readFileSync(join(campaign, 'truth.json'), 'utf8')) as {
    transmitters: PathTruth[];
  };
  return transmitters.map((truth, t) => ({ truth, robust: robust[t], paths: paths[t], withRays: withRays[t] }));
}

function pathRow(kind: string, campaigns: Link[][]): string[] {
  const links = campaigns.flat();
  const percentOf = (some: Link[], part: 'found' | 'invented', whole: 'wanted' | 'strong'): number => {
    const scores = some.map(({ paths, truth }) => scorePaths(paths.paths ?? [], truth, BIN_NS));
    return (100 * sum(scores.map((score) => score[part]))) / sum(scores.map((score) => score[whole]));
  };
  const rate = (part: 'found' | 'invented', whole: 'wanted' | 'strong', worst: (...all: number[]) => number): string =>
    `${percentOf(links, part, whole).toFixed(0)} / ${worst(...campaigns.map((own) => percentOf(own, part, whole))).toFixed(0)}`;
  const misses = links.flatMap(({ withRays: { paths = [], tracedPaths }, truth }) =>
    lengthMisses(paths, tracedPaths?.delayOffsetNs ?? NaN, truth, BIN_NS),
  );
  const directional = links.flatMap(({ paths: { diffuseField: field }, truth }) =>
    field && !field.isotropic ? (angleBetween(field.toward, truth.towardTransmitter) * 180) / Math.PI : [],
  );
  const scores = [rate('found', 'wanted', Math.min), rate('invented', 'strong', Math.max), median(misses).toFixed(1)];
  return [
    kind,
    mean(links.map(({ paths }) => paths.paths?.length ?? 0)).toFixed(1),
    ...scores.map((score) => (kind === 'diffuse' ? '-' : score)),
    `${directional.length} of ${links.length}`,
    directional.length > 0 ? Math.max(...directional).toFixed(0) : '-',
  ];
}

function tailRow(kind: string, method: 'robust' | 'paths', links: Link[]): string[] {
  const errorsIn = (
    decimals: number,
    errorOf: (tail: NonNullable<TransmitterResult['diffuse']>, truth: PathTruth) => number,
  ): string => {
    const errors = links.map((link) => (link[method].diffuse ? errorOf(link[method].diffuse, link.truth) : NaN));
    const bias = Number(mean(errors).toFixed(decimals));
    return `${bias > 0 ? '+' : ''}${bias.toFixed(decimals)} / ${Math.max(...errors.map(Math.abs)).toFixed(decimals)}`;
  };
  return [
    kind,
    method,
    errorsIn(2, (tail, truth) => 100 * (tail.betaPerNs / truth.betaPerNs - 1)),
    errorsIn(2, (tail, truth) => (tail.levelDb ?? NaN) - truth.levelDb),
    errorsIn(1, (tail, truth) => 100 * ((tail.share ?? NaN) - truth.share)),
    `${links.filter((link) => Math.abs((link[method].diffuse?.share ?? NaN) - link.truth.share) <= 0.025).length} of ${links.length}`,
  ];
}

/** The tables of the paths pipeline, as Markdown. The campaigns are made in `keep`, or else in `scratch` and removed. */
export async function pathAccuracy(seeds: number, scratch: string, keep?: string): Promise<string> {
  const [pathRows, tailRows]: string[][][] = [[], []];
  for (const [k, [kind, options]] of Object.entries(KINDS).entries()) {
    const campaigns: Link[][] = [];
    for (let n = 1; n <= seeds; n++) {
      console.error(`paths, ${kind}: campaign ${n} of ${seeds}`);
      const seed = 100_000 + 1000 * k + n;
      const campaign = join(keep ?? scratch, `${kind}-${seed}`);
      if (!existsSync(join(campaign, 'truth.json')))
        outputOf(python('make_campaign.py', campaign, '--geometry', '--seed', String(seed), ...options.split(' ')));
      campaigns.push(await linksOf(campaign, join(scratch, 'out'), kind !== 'diffuse'));
      if (keep === undefined) rmSync(campaign, { recursive: true });
    }
    pathRows.push(pathRow(kind, campaigns));
    tailRows.push(tailRow(kind, 'robust', campaigns.flat()), tailRow(kind, 'paths', campaigns.flat()));
  }
  const tables = [
    {
      header: ['campaign', 'paths', 'found, %', 'invented, %', 'length, mm', 'directional', 'worst angle, °'],
      rows: pathRows,
    },
    { header: ['campaign', 'pipeline', 'beta, %', 'level, dB', 'share, points', 'share within 2.5'], rows: tailRows },
  ];
  return tables.map(markdownOf).join('\n\n');
}
