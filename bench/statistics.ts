import type { BenchCampaign } from './campaigns.js';
import { amount, ratio, type FigureTable } from './figure.js';
import { withGrid } from './paths.js';
import { peakMb, race } from './processes.js';
import { run, type Setup } from './whole-runs.js';

/** The statistics pipeline against the robust one. With coordinates it also finds every transmitter's paths. */
export function benchStatistics(setup: Setup, campaigns: BenchCampaign[]): FigureTable {
  const placed = campaigns.map((campaign) => ({
    ...withGrid(campaign, true),
    name: `${campaign.name}, with coordinates`,
  }));
  const rows = [...campaigns, ...placed].map((campaign) => {
    const commands = { robust: run(setup, campaign, 'robust'), statistics: run(setup, campaign, 'statistics') };
    const { robust, statistics } = race(commands, setup.rounds);
    return [
      campaign.name,
      amount(statistics.seconds, 's'),
      ratio(statistics.seconds, robust.seconds),
      ratio(statistics.processorSeconds, robust.processorSeconds),
      amount(peakMb(commands.statistics), 'MB'),
    ];
  });
  return { header: ['campaign', 'statistics', 'over robust', 'the same, in processor time', 'peak memory'], rows };
}
