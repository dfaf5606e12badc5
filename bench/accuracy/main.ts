import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { mean, median } from '../../src/dsp/statistics.js';
import { calibrationAccuracy } from './calibration.js';
import { errorsOf, METHODS, type Errors } from './errors.js';
import { fullWaveAccuracy } from './full-wave.js';
import { honestyOf } from './honesty.js';
import { pathAccuracy } from './paths.js';
import { campaignOf, EFFECT_CODES, expectedCodes, FAULTY, SCENARIOS } from './scenarios.js';
import { statisticsAccuracy } from './statistics.js';
import { tune } from './tune.js';

const {
  seeds,
  faultySeeds,
  pathSeeds,
  statisticsSeeds,
  randomSeeds,
  keep,
  fullWave,
  calibration,
  tune: isTuning,
} = new Command('accuracy')
  .description('Prints the errors of the pipelines on synthetic campaigns with known truth, as Markdown.')
  .option('--seeds <n>', 'sound campaigns of each kind, 0 to 99', Number, 5)
  .option('--faulty-seeds <n>', 'campaigns with each fault, 0 to 99', Number, 3)
  .option('--path-seeds <n>', 'campaigns of each kind for the paths pipeline, 0 to 99', Number, 5)
  .option('--statistics-seeds <n>', 'campaigns of each kind for the statistics pipeline, 0 to 99', Number, 20)
  .option('--random-seeds <n>', 'random campaigns, for the count of wrong numbers with no mark', Number, 200)
  .option('--tune', 'instead, scan each constant of src/channel/tuned.ts, and print its best value')
  .option('--full-wave <dir>', 'instead, score the tracer and the paths pipeline on the FDTD rooms of this corpus')
  .option('--calibration <dir>', 'instead, calibrate on parts of the campaigns of this corpus, and predict the rest')
  .option('--keep <dir>', 'keep the campaigns (60 MB each) here, and reuse those that are')
  .parse()
  .opts<{
    seeds: number;
    faultySeeds: number;
    pathSeeds: number;
    statisticsSeeds: number;
    randomSeeds: number;
    keep?: string;
    fullWave?: string;
    calibration?: string;
    tune?: boolean;
  }>();
if (
  [seeds, faultySeeds, pathSeeds, statisticsSeeds].some((count) => !Number.isInteger(count) || count < 0 || count > 99)
)
  throw new Error('Each number of seeds must be a whole number from 0 to 99.');

/** The mean error, the worst mean of a campaign, and the worst transmitter. */
function summary(campaigns: Errors[][], key: 'betaPercent' | 'levelDb' | 'sharePoints', decimals: number): string {
  const values = campaigns.map((errors) => errors.flatMap((each) => each[key] ?? []));
  if (values.flat().length === 0) return '-';
  const worst = (errors: number[]): string => Math.max(...errors.map(Math.abs)).toFixed(decimals);
  const bias = Number(mean(values.flat()).toFixed(decimals));
  return `${bias > 0 ? '+' : ''}${bias.toFixed(decimals)} / ${worst(values.map(mean))} / ${worst(values.flat())}`;
}

function rowOf(name: string, campaigns: Errors[][]): string[] {
  const all = campaigns.flat();
  const halfWidths = all.flatMap(({ halfWidthPercent }) => halfWidthPercent ?? []);
  const covered = (key: 'coversBeta' | 'coversLevel'): string =>
    `${all.filter((each) => each[key]).length} of ${all.length}`;
  return [
    name,
    summary(campaigns, 'betaPercent', 1),
    summary(campaigns, 'levelDb', 2),
    summary(campaigns, 'sharePoints', 1),
    Math.max(...all.map(({ delayNs }) => Math.abs(delayNs))).toFixed(2),
    ...(halfWidths.length > 0 ? [covered('coversBeta'), median(halfWidths).toFixed(1), covered('coversLevel')] : []),
  ];
}

const HEADER = [
  'campaign',
  'beta, %',
  'level, dB',
  'share, points',
  'worst delay, ns',
  'beta covered',
  'half-width, %',
  'level covered',
];

const FAULTY_HEADER = ['campaign', 'found', 'worst delay, ns', 'worst beta, %', 'worst level, dB', 'worst tail, dB'];

/** Two slopes have no true beta and level, and one slope needs no other measure. */
function faultyRowOf(kind: string, campaigns: Errors[][]): string[] {
  const all = campaigns.flat();
  const worst = (key: 'delayNs' | 'betaPercent' | 'levelDb' | 'tailDb', decimals: number): string =>
    Math.max(...all.map((each) => Math.abs(each[key] ?? NaN))).toFixed(decimals);
  const found = campaigns.filter((errors) =>
    expectedCodes(kind).every((code) => errors.some(({ codes }) => codes.includes(code))),
  );
  const errors =
    kind === 'two-slopes' ? ['-', '-', worst('tailDb', 2)] : [worst('betaPercent', 1), worst('levelDb', 2), '-'];
  return [kind, `${found.length} of ${campaigns.length}`, worst('delayNs', 2), ...errors];
}

function wholeCampaigns(campaigns: Errors[][]): string {
  const count = (isTrue: (errors: Errors[]) => boolean | undefined): number => campaigns.filter(isTrue).length;
  const [beta, gain] = (['beta', 'gain'] as const).map((key) => count(([first]) => first.modelCovers?.[key]));
  const falseAlarms = count((errors) => errors.some(({ codes }) => codes.some((code) => EFFECT_CODES.includes(code))));
  return `Of the ${campaigns.length} room models, the interval holds the true beta in ${beta} and the true gain in ${gain}. A fault that is not there is reported in ${falseAlarms}.`;
}

function markdown(rows: string[][], heads = HEADER): string {
  const header = heads.slice(0, rows[0].length);
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const scratch = mkdtempSync(join(tmpdir(), 'scatterflow-accuracy-'));
if (isTuning) {
  console.log(await tune(seeds, scratch, keep && resolve(keep)).finally(() => rmSync(scratch, { recursive: true })));
  process.exit();
}
if (fullWave !== undefined) {
  console.log(await fullWaveAccuracy(resolve(fullWave), scratch).finally(() => rmSync(scratch, { recursive: true })));
  process.exit();
}
if (calibration !== undefined) {
  console.log(calibrationAccuracy(resolve(calibration), resolve(keep ?? scratch)));
  rmSync(scratch, { recursive: true });
  process.exit();
}
const measured: { method: string; scenario: string; errors: Errors[] }[] = [];
let pathTables: string | undefined;
let honesty: string | undefined;
let statisticsTable: string | undefined;
try {
  if (statisticsSeeds > 0) statisticsTable = await statisticsAccuracy(statisticsSeeds, scratch);
  if (randomSeeds > 0) honesty = await honestyOf(randomSeeds, resolve(keep ?? scratch), join(scratch, 'out'));
  if (pathSeeds > 0) pathTables = await pathAccuracy(pathSeeds, scratch, keep && resolve(keep));
  for (const scenario of [...Object.keys(SCENARIOS), ...FAULTY]) {
    const [runs, methods] = scenario in SCENARIOS ? [seeds, METHODS] : [faultySeeds, METHODS.slice(0, 2)];
    for (let run = 1; run <= runs; run++) {
      console.error(`${scenario}: campaign ${run} of ${runs}`);
      const campaign = campaignOf(scenario, run, resolve(keep ?? scratch));
      for (const method of methods)
        measured.push({ method, scenario, errors: await errorsOf(campaign, method, join(scratch, 'out')) });
      if (keep === undefined) rmSync(campaign, { recursive: true });
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

console.log('Errors are: mean / worst mean of a campaign / worst transmitter.');
for (const method of METHODS) {
  const campaignsOf = (scenario?: string): Errors[][] =>
    measured
      .filter((each) => each.method === method && (scenario ? each.scenario === scenario : each.scenario in SCENARIOS))
      .map(({ errors }) => errors);
  const rows = [
    ...Object.keys(SCENARIOS).map((scenario) => rowOf(scenario, campaignsOf(scenario))),
    rowOf('all', campaignsOf()),
  ];
  console.log(`\n### ${method}`);
  if (seeds > 0) console.log(`\n${markdown(rows)}`);
  if (method === 'classic') continue;
  if (seeds > 0) console.log(`\n${wholeCampaigns(campaignsOf())}`);
  if (faultySeeds > 0)
    console.log(
      `\n${markdown(
        FAULTY.map((kind) => faultyRowOf(kind, campaignsOf(kind))),
        FAULTY_HEADER,
      )}`,
    );
}
if (honesty) console.log(`\n### random campaigns\n\n${honesty}`);
if (pathTables) console.log(`\n### paths\n\n${pathTables}`);
if (statisticsTable) console.log(`\n### statistics\n\n${statisticsTable}`);
