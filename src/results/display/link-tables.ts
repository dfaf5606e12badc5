// The tables that every method fills.
import { isFitted, type Diffuse, type Model, type Results, type TransmitterResult } from '../results.js';
import { defineTable } from './declaration.js';

export const inNs = (decimals?: number): { unit: string; decimals?: number } => ({ unit: 'ns', decimals });
export const inDb = (decimals: number): { unit: string; decimals: number } => ({ unit: 'dB', decimals });
export const BETA = { unit: '1/ns', decimals: 5, doubt: 'decay' } as const;
export const SHARE = { label: 'diffuse share', unit: '%', decimals: 1, scale: 100, doubt: 'share' } as const;
export const DECAY_TIME = { label: 'decay time', ...inNs(1), doubt: 'decay' } as const;
export const GAIN = { unit: 'dB, per ns', decimals: 2, doubt: 'level' } as const;
export const AREA = { unit: 'm²', decimals: 1, doubt: 'decay' } as const;
const COHERENCE = { unit: 'MHz', decimals: 1, doubt: 'spread' } as const;

function fitEdge(tail: Diffuse | Model | null, edge: number, results: Results): number | undefined {
  return isFitted(results) ? tail?.windowNs[edge] : undefined;
}

export const LINK_TABLES = [
  defineTable<TransmitterResult>({
    id: 'transmitters',
    title: 'Links',
    note: 'Bc is the coherence bandwidth, at a correlation of 0.5, 0.7 and 0.9.',
    columns: {
      positions: { decimals: 0, value: 'positions' },
      direct_delay_ns: { label: 'direct delay', ...inNs(2), value: 'directDelayNs', doubt: 'distance' },
      distance_m: { label: 'distance', unit: 'm', decimals: 2, value: 'distanceM', doubt: 'distance' },
      path_loss_db: { label: 'path loss', ...inDb(3), value: 'pathLossDb', doubt: 'pathLoss' },
      mean_excess_delay_ns: { label: 'mean delay', ...inNs(2), value: 'meanExcessDelayNs', doubt: 'spread' },
      rms_delay_spread_ns: { label: 'RMS spread', ...inNs(2), value: 'rmsDelaySpreadNs', doubt: 'spread' },
      coherence_bandwidth_50_mhz: { label: 'Bc 0.5', ...COHERENCE, value: 'coherenceBandwidthMHz.at50' },
      coherence_bandwidth_70_mhz: { label: 'Bc 0.7', ...COHERENCE, value: 'coherenceBandwidthMHz.at70' },
      coherence_bandwidth_90_mhz: { label: 'Bc 0.9', ...COHERENCE, value: 'coherenceBandwidthMHz.at90' },
    },
  }),
  defineTable<TransmitterResult>({
    id: 'diffuse',
    title: 'Diffuse scattering',
    columns: {
      alpha: { value: 'diffuse.alpha', doubt: 'level' },
      beta_per_ns: { label: 'beta', ...BETA, value: 'diffuse.betaPerNs' },
      beta_low_per_ns: { label: 'beta, 95 % low', ...BETA, value: 'diffuse.betaCi95.0' },
      beta_high_per_ns: { label: 'beta, 95 % high', ...BETA, value: 'diffuse.betaCi95.1' },
      reverberation_ns: { ...DECAY_TIME, value: 'diffuse.reverberationNs' },
      level_db: { label: 'diffuse level', ...inDb(2), value: 'diffuse.levelDb', doubt: 'level' },
      share_percent: { ...SHARE, value: 'diffuse.share' },
      r2: { label: 'R²', decimals: 3, value: 'diffuse.r2' },
      window_start_ns: { label: 'fit window, start', ...inNs(0), value: (t, all) => fitEdge(t.diffuse, 0, all) },
      window_end_ns: { label: 'fit window, end', ...inNs(0), value: (t, all) => fitEdge(t.diffuse, 1, all) },
      note: { value: (t) => (t.diffuse ? null : 'no diffuse tail') },
    },
  }),
  defineTable<Model>({
    id: 'model',
    title: 'Campaign mean: alpha exp(-beta x)',
    rows: 'model',
    columns: {
      alpha: { value: 'alpha', doubt: 'level' },
      alpha_sd: { label: 'alpha, s.d.', value: 'alphaSd', doubt: 'level' },
      beta_per_ns: { label: 'beta', ...BETA, value: 'betaPerNs' },
      beta_sd_per_ns: { label: 'beta, s.d.', ...BETA, value: 'betaSdPerNs' },
      reverberation_ns: { ...DECAY_TIME, value: 'reverberationNs' },
      share_percent: { ...SHARE, value: 'share' },
      window_start_ns: { label: 'fit window, start', ...inNs(0), value: (m, all) => fitEdge(m, 0, all) },
      window_end_ns: { label: 'fit window, end', ...inNs(0), value: (m, all) => fitEdge(m, 1, all) },
    },
  }),
];
