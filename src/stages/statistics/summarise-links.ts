import { STATISTICS_FIGURES } from '../../present/display/statistics-figures.js';
import { STATISTICS_TABLES } from '../../present/display/statistics-tables.js';
import { defineStage } from '../define.js';
import { statistics } from './load.js';

const LEVEL = { type: 'quantity', unit: 'dB', max: 60 } as const;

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

  async gather(units, { underPeak, overNoise }, { warn }) {
    const [{ analysis }] = units;
    const found = (await statistics()).channelStatistics(
      units.map(({ links, paths = { reason: 'the pipeline looks for no paths' } }) => ({ ...links, paths })),
      analysis,
      { underPeakDb: underPeak, overNoiseDb: overNoise },
    );
    found.findings.forEach((finding) => warn(finding));
    return { ...analysis, statistics: found.statistics };
  },
});
