import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BenchCampaign } from './campaigns.js';
import { amount, ratio, type FigureTable } from './figure.js';
import { peakMb, race } from './processes.js';
import { run, type Setup } from './whole-runs.js';

/** The campaign with the generator's grid, a quarter of a wavelength apart. */
export function withGrid(campaign: BenchCampaign, hasRays: boolean): BenchCampaign {
  const text = readFileSync(join(campaign.path, 'campaign.yaml'), 'utf8');
  const { transmitters } = JSON.parse(readFileSync(join(campaign.path, 'truth.json'), 'utf8')) as {
    transmitters: unknown[];
  };
  const side = Math.sqrt(campaign.positions / transmitters.length);
  const path = join(campaign.path, hasRays ? 'grid.yaml' : 'grid-no-rays.yaml');
  const grid = `positions:\n  grid: { columns: ${side}, rows: ${side}, step: 21.41375 mm, plane: yz }\n`;
  writeFileSync(path, (hasRays ? text : text.replace(/^rays:\n( .*\n)+/m, '')) + grid);
  return { ...campaign, path, name: `${campaign.name}${hasRays ? '' : ', no rays'}` };
}

/** The paths pipeline against the robust one. The first campaign is also run without its rays. */
export function benchPaths(setup: Setup, campaigns: BenchCampaign[]): FigureTable {
  const rows = [withGrid(campaigns[0], false), ...campaigns.map((campaign) => withGrid(campaign, true))].map(
    (campaign) => {
      const commands = { robust: run(setup, campaign, 'robust'), paths: run(setup, campaign, 'paths') };
      const { robust, paths } = race(commands, setup.rounds);
      return [
        campaign.name,
        amount(robust.seconds, 's'),
        amount(paths.seconds, 's'),
        ratio(paths.seconds, robust.seconds),
        amount((1e3 * paths.processorSeconds) / campaign.positions, 'ms'),
        amount(peakMb(commands.paths), 'MB'),
      ];
    },
  );
  return {
    header: ['campaign', 'robust', 'paths', 'paths / robust', 'processor time a position', 'peak memory'],
    rows,
  };
}
