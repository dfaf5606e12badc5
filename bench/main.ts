import { Command, Option } from 'commander';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { textTable } from '../src/results/text-table.js';
import { benchCampaigns, benchStartUp, campaignOf, type Setup } from './campaigns.js';
import { benchEngine } from './engine.js';
import type { Figure } from './figure.js';
import { benchStages } from './stages.js';
import { benchWatch } from './watch.js';

const PARTS: Record<string, (setup: Setup) => Figure[] | Promise<Figure[]>> = {
  stages: (setup) => benchStages(campaignOf(setup, 6, 7)),
  engine: benchEngine,
  'start-up': benchStartUp,
  campaigns: (setup) => benchCampaigns(setup, [6, 7], [60, 7]),
  positions: (setup) => benchCampaigns(setup, [1, 22], [1, 70]),
  watch: async (setup) => [await benchWatch(campaignOf(setup, 6, 7)), await benchWatch(campaignOf(setup, 1, 22))],
};

const flags = new Command('npm run bench --')
  .addOption(new Option('--only <parts...>', 'the parts to run').choices(Object.keys(PARTS)))
  .option('--peer <command>', "a command to time beside ours, with {} for the campaign's folder")
  .option('--generator <command>', 'makes campaigns in place of simulate; gets {}, --transmitters and --grid')
  .option('--keep <folder>', 'keep the campaigns here, and use those that are there')
  .option('--rounds <n>', 'how often each whole run is timed', Number, 5)
  .option('--json <file>', 'where to write the figures', 'bench/results/latest.json')
  .parse()
  .opts<Omit<Setup, 'folder'> & { only?: string[]; keep?: string; json: string }>();

const folder = flags.keep ?? mkdtempSync(join(tmpdir(), 'scatterflow-bench-'));
const machine = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}, ${process.platform}`;
const figures: Record<string, Figure[]> = {};
console.log(machine);
try {
  for (const title of flags.only ?? Object.keys(PARTS)) {
    figures[title] = await PARTS[title]({ ...flags, folder });
    const columns = ['measure', 'value', 'unit', 'note'].map((key) => ({ key, label: key }));
    const rows = figures[title].map(({ name, value, unit, note = '' }) => [
      name,
      Number(value.toPrecision(3)),
      unit,
      note,
    ]);
    console.log(`\n${textTable({ id: title, title, columns, rows })}`);
  }
} finally {
  if (flags.keep === undefined) rmSync(folder, { recursive: true, force: true });
}
mkdirSync(dirname(flags.json), { recursive: true });
writeFileSync(flags.json, `${JSON.stringify({ formatVersion: 1, machine, peer: flags.peer, figures }, null, 2)}\n`);
