import { Command, Option } from 'commander';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { campaignOf, type BenchCampaign } from './campaigns.js';
import { benchEngine } from './engine.js';
import { markdownOf, type FigureTable } from './figure.js';
import { benchMirrorPeer } from './mirror-peer.js';
import { benchPaths } from './paths.js';
import { benchPrediction } from './prediction.js';
import { releaseCli } from './release.js';
import { benchStages } from './stages.js';
import { benchStatistics } from './statistics.js';
import { benchDenseSearch, benchFurniture, benchTracing } from './tracing.js';
import { benchWatch } from './watch.js';
import {
  benchAgainstPeer,
  benchAgreement,
  benchLongSweeps,
  benchMemory,
  benchSpreading,
  benchStartUp,
} from './whole-runs.js';

/** Transmitters, and positions along each side of the grid. */
const SIZES = {
  few: [6, 7],
  many: [60, 7],
  single: [1, 7],
  wide: [1, 22],
  largestArray: [1, 50],
  widest: [1, 70],
} as const;
type Size = keyof typeof SIZES;

interface Part {
  needs: Size[];
  measure: (campaigns: BenchCampaign[]) => FigureTable[] | Promise<FigureTable[]>;
}

const PARTS: Record<string, Part> = {
  peer: { needs: ['few', 'many'], measure: (all) => benchAgainstPeer(setup, all, releaseCli(flags.release, folder)) },
  'long-sweeps': {
    needs: [],
    measure: () =>
      existsSync(flags.long) ? [benchLongSweeps(setup, flags.long, releaseCli(flags.release, folder))] : [],
  },
  threads: { needs: ['widest'], measure: ([widest]) => [benchSpreading(setup, widest)] },
  memory: {
    needs: ['few', 'many', 'wide', 'widest'],
    measure: (all) => [benchMemory(setup, [all.slice(0, 2), all.slice(2)])],
  },
  paths: { needs: ['few', 'single', 'wide', 'largestArray'], measure: (all) => [benchPaths(setup, all)] },
  statistics: { needs: ['many'], measure: (all) => [benchStatistics(setup, all)] },
  agreement: { needs: ['few', 'wide'], measure: (all) => [benchAgreement(setup, all)] },
  watch: { needs: ['few', 'wide', 'widest'], measure: async (all) => [await benchWatch(folder, all)] },
  stages: { needs: ['few'], measure: async ([few]) => [await benchStages(few.path), await benchEngine()] },
  tracing: { needs: [], measure: () => benchTracing(setup, releaseCli(flags.release, folder), flags.plan) },
  furniture: { needs: [], measure: () => benchFurniture(setup, releaseCli(flags.release, folder)) },
  mirrors: { needs: [], measure: () => benchMirrorPeer(setup, flags.flat) },
  'dense-search': { needs: [], measure: () => benchDenseSearch(setup, flags.plan) },
  prediction: { needs: [], measure: () => benchPrediction(setup, flags.plan) },
  'start-up': { needs: [], measure: () => [benchStartUp()] },
};

const flags = new Command('npm run bench --')
  .addOption(new Option('--only <parts...>', 'the parts to run').choices(Object.keys(PARTS)))
  .option('--release <commit|folder>', 'the version to compare with: a commit, or a built checkout', '36d3592')
  .option('--plan <campaign>', 'a campaign file with a floor plan to trace (default: a synthetic office)')
  .option('--flat <campaign>', 'one whose walls form a closed outline, for pyroomacoustics (default: a synthetic flat)')
  .option(
    '--long <campaign>',
    'one of very long sweeps; left out if it is missing',
    '../shared/corpus/measured/lab-6ghz',
  )
  .option('--keep <folder>', 'keep the campaigns and the built release here, and use those that are there')
  .option('--rounds <n>', 'how often each whole run is timed', Number, 5)
  .option('--json <file>', 'where to write the tables', 'bench/results/latest.json')
  .parse()
  .opts<{
    only?: string[];
    release: string;
    keep?: string;
    plan?: string;
    flat?: string;
    long: string;
    rounds: number;
    json: string;
  }>();

const folder = flags.keep ?? mkdtempSync(join(tmpdir(), 'scatterflow-bench-'));
const setup = { folder, rounds: flags.rounds };
const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}, ${process.platform}`;
const tables: Record<string, FigureTable[]> = {};
console.log(machine);
try {
  const titles = flags.only ?? Object.keys(PARTS);
  // All are made side by side, before anything is timed.
  const sizes = [...new Set(titles.flatMap((title) => PARTS[title].needs))];
  const campaigns = await Promise.all(sizes.map((size) => campaignOf(folder, SIZES[size][0], SIZES[size][1])));
  for (const title of titles) {
    const { needs, measure } = PARTS[title];
    tables[title] = await measure(needs.map((size) => campaigns[sizes.indexOf(size)]));
    for (const table of tables[title]) console.log(`\n${markdownOf(table)}`);
  }
} finally {
  if (flags.keep === undefined) rmSync(folder, { recursive: true, force: true });
}
mkdirSync(dirname(flags.json), { recursive: true });
writeFileSync(flags.json, `${JSON.stringify({ formatVersion: 2, machine, tables }, null, 2)}\n`);
