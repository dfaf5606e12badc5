import { unknownLinks } from '../../channel/statistics/findings.js';
import { Files } from '../../data/campaign/files.js';
import { byName } from '../../data/campaign/names.js';
import { STATISTICS_FIGURES } from '../../present/display/statistics-figures.js';
import { STATISTICS_TABLES } from '../../present/display/statistics-tables.js';
import { partsOfName } from '../../results/polarisation.js';
import type { Link } from '../../results/statistics.js';
import { defineStage } from '../define.js';
import { statistics } from './load.js';

const LEVEL = { type: 'quantity', unit: 'dB', max: 60 } as const;

/** The names in the links' table that are of no transmitter, with or without its polarisation. */
async function unknownIn(files: Files, file: string, links: readonly Link[]): Promise<string[]> {
  const { readLinkTable } = await import('../../data/link-table.js');
  const named = byName(links.flatMap(({ transmitter: name }) => [{ name }, { name: partsOfName(name).station }]));
  const listed = (await files.use(file, readLinkTable)).flatMap(({ transmitter }) => transmitter ?? []);
  return [...new Set(listed)].filter((name) => named(name).length === 0);
}

export const summariseLinks = defineStage({
  name: 'summarise-links',
  summary: "Works out a measurement paper's table: path loss, spreads, K, their correlations, and clusters.",
  description:
    'It does so with and without line of sight, for each band, polarisation and group. See [Statistics](statistics.md).',
  inputs: {
    links: { type: 'transmitter-links' },
    paths: { type: 'found-paths', optional: true },
    analysis: { type: 'analysis' },
  },
  output: 'analysis',
  options: {
    underPeak: {
      ...LEVEL,
      min: 3,
      default: '30 dB',
      summary: 'Spreads and clusters take what is within this of the peak.',
    },
    overNoise: {
      ...LEVEL,
      min: 0,
      default: '6 dB',
      summary: 'The delay spread takes what is this far above the noise.',
    },
  },
  tables: STATISTICS_TABLES,
  figures: STATISTICS_FIGURES,

  async gather(units, { underPeak, overNoise }, { campaign, warn }) {
    const [{ analysis }] = units;
    const found = (await statistics()).channelStatistics(
      units.map(({ links, paths = { reason: 'the pipeline looks for no paths' } }) => ({ ...links, paths })),
      analysis,
      { underPeakDb: underPeak, overNoiseDb: overNoise },
    );
    const file = campaign.settings.links?.file;
    const names = file === undefined ? [] : await unknownIn(new Files(campaign.root), file, found.statistics.links);
    if (file !== undefined && names.length > 0) warn(unknownLinks({ file, names }));
    found.findings.forEach((finding) => warn(finding));
    return { ...analysis, statistics: found.statistics };
  },
});
