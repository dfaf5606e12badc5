import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../src/dsp/statistics.js';
import { run } from '../../src/index.js';
import { significant } from '../../src/results/format.js';
import { hasValue, type Statistic, type StatisticKey } from '../../src/results/statistics.js';
import { markdownOf } from '../figure.js';
import { outputOf, python } from '../processes.js';

const NARROW = '--width-hz 1e8 --range-ns 1000';

/** The options of make_links.py, and the statistics whose truth they show. */
const KINDS: [name: string, options: string, keys: StatisticKey[]][] = [
  [
    '20 links, 100 MHz',
    `${NARROW} --k-db 0`,
    ['closeIn.exponent', 'closeIn.shadowingDb', 'floating.exponent', 'kDb.mean'],
  ],
  ['6 links, 100 MHz', `${NARROW} --links 6 --k-db 15`, ['kDb.mean']],
  ['6 links, 1 GHz', '--links 6 --k-db 0', ['kDb.mean']],
  ['6 links, 1 GHz', '--links 6 --k-db 15', ['kDb.mean']],
  ['20 links, two bands', `${NARROW} --centre-hz 3.5e9 28e9 --grid 1 2 2`, ['abg.gamma']],
  [
    '60 correlated links',
    `${NARROW} --links 60 --correlation-m 5 --grid 1 2 2`,
    ['correlationDistanceM.sf', 'closeIn.exponent'],
  ],
  ['6 links, VV and VH', '--links 6 --xpr-db 10 4 5 --k-db 3', ['xprDb.mean', 'xprDb.sd', 'tailXprDb.mean']],
  [
    '6 links of clusters',
    '--links 6 --clusters --grid 3 3 3 --k-db 20',
    [
      'clusters.count',
      'salehValenzuela.clustersPerNs',
      'salehValenzuela.pathsPerNs',
      'salehValenzuela.clusterDecayNs',
      'salehValenzuela.pathDecayNs',
    ],
  ],
];

function rowOf(name: string, key: string, truth: number, all: (Statistic | undefined)[]): string[] {
  const found = all.filter(hasValue);
  const errors = found.map(({ value }) => Number((value - truth).toFixed(9)));
  const covered = found.filter(({ ci95: [low, high] }) => low <= truth + 1e-9 && truth - 1e-9 <= high);
  const figures = [truth + mean(errors), Math.sqrt(mean(errors.map((error) => error ** 2)))];
  return [
    name,
    `\`${key}\``,
    String(truth),
    significant(figures[0], 3),
    significant(figures[1], 2),
    `${covered.length} of ${found.length}`,
  ];
}

export async function statisticsAccuracy(seeds: number, scratch: string): Promise<string> {
  const [campaign, out] = [join(scratch, 'links'), join(scratch, 'statistics')];
  const rows: string[][] = [];
  for (const [kind, [name, options, keys]] of KINDS.entries()) {
    const sets = [];
    for (let seed = 1; seed <= seeds; seed++) {
      console.error(`${name}: campaign ${seed} of ${seeds}`);
      rmSync(campaign, { recursive: true, force: true });
      outputOf(python('make_links.py', campaign, '--seed', `${100 * kind + seed}`, ...options.split(' ')));
      const set = [`paths.find=${options.includes('--clusters')}`];
      const { results } = await run(campaign, { pipeline: 'statistics', out, workers: 0, fresh: true, set });
      sets.push(results.statistics?.sets[0].all);
    }
    const truth = JSON.parse(readFileSync(join(campaign, 'truth.json'), 'utf8')) as Record<StatisticKey, number>;
    for (const key of keys)
      rows.push(
        rowOf(
          name,
          key,
          truth[key],
          sets.map((set) => set?.[key]),
        ),
      );
  }
  return markdownOf({ header: ['campaign', 'statistic', 'truth', 'mean', 'rms error', 'interval holds it'], rows });
}
