// The tables that every method fills.
import { isFitted, type Diffuse, type Model, type Results, type TransmitterResult } from '../../results/results.js';
import { defineTable, type Columns } from './declaration.js';

export const inNs = (decimals?: number): { unit: string; decimals?: number } => ({ unit: 'ns', decimals });
export const inDb = (decimals: number): { unit: string; decimals: number } => ({ unit: 'dB', decimals });
export const BETA = { unit: '1/ns', decimals: 5, doubt: 'decay' } as const;
export const SHARE = { label: 'diffuse share', unit: '%', decimals: 1, scale: 100, doubt: 'share' } as const;
export const DECAY_TIME = { label: 'decay time', ...inNs(1), doubt: 'decay' } as const;
export const GAIN = { unit: 'dB, per ns', decimals: 2, doubt: 'level' } as const;
const AREA = { unit: 'm²', decimals: 1, doubt: 'decay' } as const;
const COHERENCE = { unit: 'MHz', decimals: 1, doubt: 'spread' } as const;

export const AREA_COLUMNS = {
  absorption_m2: {
    label: 'absorption area',
    ...AREA,
    value: 'absorptionM2',
    meaning: "Sabine's absorption area, 4 V / (c T). It needs room.volume.",
  },
  absorption_low_m2: {
    label: 'area, 95 % low',
    ...AREA,
    value: 'absorptionCi95.0',
    meaning: 'The low end of the 95 % interval of the area.',
  },
  absorption_high_m2: {
    label: 'area, 95 % high',
    ...AREA,
    value: 'absorptionCi95.1',
    meaning: 'The high end of the 95 % interval of the area.',
  },
} as const;

export const DECAY_KEYS = ['reverberation_ns', 'reverberation_low_ns', 'reverberation_high_ns'];

/** The ends of the decay time's interval, from those of beta's. */
export function decayIntervalColumns<Row>(betaCi95Of: (row: Row) => number[] | undefined): Columns<Row, never> {
  const columnAt = (end: 'low' | 'high'): Columns<Row, never>[string] => ({
    ...DECAY_TIME,
    label: `decay time, 95 % ${end}`,
    value: (row) => betaCi95Of(row)?.map((beta) => (beta > 0 ? 1 / beta : null))[end === 'low' ? 1 : 0],
    meaning: `The ${end} end of the 95 % interval of the decay time.`,
  });
  return { reverberation_low_ns: columnAt('low'), reverberation_high_ns: columnAt('high') };
}

function fitEdge(tail: Diffuse | Model | null, edge: number, results: Results): number | undefined {
  return isFitted(results) ? tail?.windowNs[edge] : undefined;
}

export const LINK_TABLES = [
  defineTable<TransmitterResult>({
    id: 'transmitters',
    title: 'Links',
    note: 'Bc 0.5 is the coherence bandwidth at a correlation of 0.5.',
    leading: ['path_loss_db', 'distance_m', 'rms_delay_spread_ns', 'coherence_bandwidth_50_mhz', 'positions'],
    columns: {
      positions: { decimals: 0, value: 'positions', meaning: 'How many positions went into the averages.' },
      direct_delay_ns: {
        label: 'direct delay',
        ...inNs(2),
        value: 'directDelayNs',
        doubt: 'distance',
        meaning: 'The delay of the first arrival (classic: of the strongest bin), cables included.',
      },
      distance_m: {
        label: 'distance',
        unit: 'm',
        decimals: 2,
        value: 'distanceM',
        doubt: 'distance',
        meaning: 'That delay times c. All but classic first take out the delay offset or cableDelay.',
      },
      path_loss_db: {
        label: 'path loss',
        ...inDb(3),
        value: 'pathLossDb',
        doubt: 'pathLoss',
        meaning:
          '-10 log10 of the mean of |H|² over tones and positions, after de-embedding; less the noise, but in classic.',
      },
      mean_excess_delay_ns: {
        label: 'mean delay',
        ...inNs(2),
        value: 'meanExcessDelayNs',
        doubt: 'spread',
        meaning: 'The mean of the excess delay, weighted by the profile.',
      },
      rms_delay_spread_ns: {
        label: 'RMS spread',
        ...inNs(2),
        value: 'rmsDelaySpreadNs',
        doubt: 'spread',
        meaning: 'The standard deviation of the delay, weighted by the profile.',
      },
      coherence_bandwidth_50_mhz: {
        label: 'Bc 0.5',
        ...COHERENCE,
        value: 'coherenceBandwidthMHz.at50',
        meaning: 'The frequency shift at which the correlation first falls to 0.5.',
      },
      coherence_bandwidth_70_mhz: {
        label: 'Bc 0.7',
        ...COHERENCE,
        value: 'coherenceBandwidthMHz.at70',
        meaning: 'The frequency shift at which the correlation first falls to 0.7.',
      },
      coherence_bandwidth_90_mhz: {
        label: 'Bc 0.9',
        ...COHERENCE,
        value: 'coherenceBandwidthMHz.at90',
        meaning: 'The frequency shift at which the correlation first falls to 0.9.',
      },
    },
  }),
  defineTable<TransmitterResult>({
    id: 'diffuse',
    title: 'Diffuse scattering',
    columns: {
      alpha: {
        value: 'diffuse.alpha',
        doubt: 'level',
        meaning: "The level over the profile's peak (classic: the line's intercept). The taper makes the two differ.",
      },
      beta_per_ns: {
        label: 'beta',
        ...BETA,
        value: 'diffuse.betaPerNs',
        meaning: 'The decay rate. With two slopes, that of the one exponential that follows their first 30 dB.',
      },
      beta_low_per_ns: {
        label: 'beta, 95 % low',
        ...BETA,
        value: 'diffuse.betaCi95.0',
        meaning: 'The low end of the 95 % interval of beta.',
      },
      beta_high_per_ns: {
        label: 'beta, 95 % high',
        ...BETA,
        value: 'diffuse.betaCi95.1',
        meaning: 'The high end of the 95 % interval of beta.',
      },
      reverberation_ns: { ...DECAY_TIME, value: 'diffuse.reverberationNs', meaning: 'The decay time, 1 / beta.' },
      level_db: {
        label: 'diffuse level',
        ...inDb(2),
        value: 'diffuse.levelDb',
        doubt: 'level',
        meaning: "The tail's power per bin, carried back to the first arrival. Twice the bandwidth gives 3 dB less.",
      },
      share_percent: {
        ...SHARE,
        value: 'diffuse.share',
        meaning:
          "The tail's whole power over the measured power less noise. Paths: what the paths leave. Classic: see powers.csv.",
      },
      r2: {
        label: 'R²',
        decimals: 3,
        value: 'diffuse.r2',
        meaning: 'R² in dB over the fit window, of tail, noise and rays together (classic: of the line).',
      },
      window_start_ns: {
        label: 'fit window, start',
        ...inNs(0),
        value: (t, all) => fitEdge(t.diffuse, 0, all),
        meaning: 'The excess delay at which the fit starts.',
      },
      window_end_ns: {
        label: 'fit window, end',
        ...inNs(0),
        value: (t, all) => fitEdge(t.diffuse, 1, all),
        meaning: 'The excess delay at which it ends.',
      },
      note: {
        value: (t) => (t.diffuse ? null : 'no diffuse tail'),
        meaning: 'Says so where there is no diffuse tail.',
      },
      ...decayIntervalColumns(({ diffuse }: TransmitterResult) => diffuse?.betaCi95),
    },
    compute({ results }) {
      // A stored model gives every transmitter the same decay.
      if (results.method === 'enhance') return { leading: ['share_percent', 'level_db'] };
      const leading = [...DECAY_KEYS, 'share_percent', 'level_db', 'note'];
      return results.method === 'classic' ? {} : { leading };
    },
  }),
  defineTable<Model>({
    id: 'model',
    title: 'Mean fit: alpha exp(-beta x)',
    rows: 'model',
    columns: {
      alpha: { value: 'alpha', doubt: 'level', meaning: "The mean of the transmitters' alpha." },
      alpha_sd: { label: 'alpha, s.d.', value: 'alphaSd', doubt: 'level', meaning: 'Their sample standard deviation.' },
      beta_per_ns: { label: 'beta', ...BETA, value: 'betaPerNs', meaning: "The mean of the transmitters' beta." },
      beta_sd_per_ns: {
        label: 'beta, s.d.',
        ...BETA,
        value: 'betaSdPerNs',
        meaning: 'Their sample standard deviation.',
      },
      reverberation_ns: { ...DECAY_TIME, value: 'reverberationNs', meaning: 'One over the mean beta.' },
      share_percent: { ...SHARE, value: 'share', meaning: "The mean of the transmitters' shares." },
      window_start_ns: {
        label: 'fit window, start',
        ...inNs(0),
        value: (m, all) => fitEdge(m, 0, all),
        meaning: 'The mean start of the fit windows (classic: that of the chosen window).',
      },
      window_end_ns: {
        label: 'fit window, end',
        ...inNs(0),
        value: (m, all) => fitEdge(m, 1, all),
        meaning: 'Their end, likewise.',
      },
    },
    // A room model says it better, and a stored one is no result.
    compute: ({ results }) => (isFitted(results) && results.model?.gainDbPerNs === undefined ? {} : { leading: [] }),
  }),
];
