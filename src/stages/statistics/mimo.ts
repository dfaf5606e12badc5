import { MIMO_FIGURES, MIMO_TABLES } from '../../present/display/mimo.js';
import { defineStage } from '../define.js';
import { statistics } from './load.js';

export const mimo = defineStage({
  name: 'mimo',
  summary:
    'Takes the grid as a base station and the transmitters as its users, and works out what the array can carry.',
  description:
    'It does so for each number of antennas, beside independent Rayleigh fading. See [Statistics](statistics.md#mimo).',
  inputs: { channels: { type: 'user-channels' }, users: { type: 'users' }, analysis: { type: 'analysis' } },
  output: 'analysis',
  options: {
    snr: {
      type: 'quantity',
      unit: 'dB',
      min: -40,
      max: 60,
      default: '10 dB',
      summary: "Each user's, after the array's gain.",
    },
  },
  tables: MIMO_TABLES,
  figures: MIMO_FIGURES,

  async gather(units, { snr }) {
    const [
      {
        analysis,
        users: { antennas, reasons },
      },
    ] = units;
    const users = units.flatMap(({ channels }) => channels.user ?? []);
    return {
      ...analysis,
      statistics: analysis.statistics && { ...analysis.statistics, mimoReasons: reasons },
      mimo: users.length > 0 ? (await statistics()).compareSources(users, antennas, snr) : undefined,
    };
  },
});
