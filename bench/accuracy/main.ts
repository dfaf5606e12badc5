import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { mean, median } from '../../src/dsp/statistics.js';
import { errorsOf, METHODS, type Errors } from './errors.js';
import { campaignOf, SCENARIOS } from './scenarios.js';

const { seeds, keep } = new Command('accuracy')
  .description('Prints the errors of both pipelines on synthetic campaigns with known truth, as Markdown.')
  .option('--seeds <n>', 'campaigns of each kind, 1 to 99', Number, 5)
  .option('--keep <dir>', 'keep the campaigns (60 MB each) here, and reuse those that are')
  .parse()
  .opts<{ seeds: number; keep?: string }>();
if (!Number.isInteger(seeds) || seeds < 1 || seeds > 99) throw new Error('--seeds takes a whole number from 1 to 99.');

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

function markdown(rows: string[][]): string {
  const header = HEADER.slice(0, rows[0].length);
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const scratch = mkdtempSync(join(tmpdir(), 'scatterflow-accuracy-'));
const measured: { method: string; scenario: string; errors: Errors[] }[] = [];
try {
  for (const scenario of Object.keys(SCENARIOS)) {
    for (let run = 1; run <= seeds; run++) {
      console.error(`${scenario}: campaign ${run} of ${seeds}`);
      const campaign = campaignOf(scenario, run, resolve(keep ?? scratch));
      for (const method of METHODS)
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
      .filter((each) => each.method === method && each.scenario === (scenario ?? each.scenario))
      .map(({ errors }) => errors);
  const rows = [
    ...Object.keys(SCENARIOS).map((scenario) => rowOf(scenario, campaignsOf(scenario))),
    rowOf('all', campaignsOf()),
  ];
  console.log(`\n### ${method}\n\n${markdown(rows)}`);
}
