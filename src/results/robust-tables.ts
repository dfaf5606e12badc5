import { NAME } from './name-column.js';
import type { Results, TransmitterResult } from './results.js';
import type { PositionSpreads, Spread } from './robust-results.js';
import { tabulate, type ColumnOf, type Table } from './table.js';

type LinkColumn = ColumnOf<TransmitterResult>;

export function roomModel({ model }: Results): Table {
  const heading = {
    id: 'room-model',
    title: 'Room model: G exp(-beta tau)',
    note: model?.leaveOneOutDb
      ? "The errors are rms, in each transmitter's level as predicted from the others."
      : undefined,
  };
  return tabulate(heading, model?.gainDbPerNs === undefined ? [] : [model], [
    { key: 'gain_db_per_ns', doubt: 'level', label: 'G', unit: 'dB, per ns', decimals: 2, value: (m) => m.gainDbPerNs },
    { key: 'beta_per_ns', doubt: 'decay', label: 'beta', unit: '1/ns', decimals: 5, value: (m) => m.betaPerNs },
    { key: 'onset_ns', doubt: 'model', label: 'onset', unit: 'ns', decimals: 1, value: (m) => m.onsetNs },
    { key: 'fading', doubt: 'fading', label: 'fading', value: (m) => m.fading?.at(0)?.family },
    { key: 'room_model_error_db', label: 'error', unit: 'dB', decimals: 2, value: (m) => m.leaveOneOutDb?.roomModel },
    {
      key: 'plain_mean_error_db',
      label: 'error of the mean alpha',
      unit: 'dB',
      decimals: 2,
      value: (m) => m.leaveOneOutDb?.plainMean,
    },
  ]);
}

const PREDICTORS = [
  { field: 'tracer', key: 'tracer', label: 'rays' },
  { field: 'ownFit', key: 'own_fit', label: '+ own fit' },
  { field: 'roomModel', key: 'room_model', label: '+ room' },
] as const;

export function prediction({ transmitters }: Results): Table {
  const heading = {
    id: 'prediction',
    title: 'Does the model help?',
    note: 'The rays alone, with the own fit, and with the room model of the other transmitters, against the measurement.',
  };
  return tabulate(
    heading,
    transmitters.filter((t) => t.prediction),
    [
      NAME,
      ...PREDICTORS.map(({ field, key, label }): LinkColumn => ({
        key: `${key}_pdp_error_db`,
        label: `error, ${label}`,
        unit: 'dB',
        decimals: 1,
        value: (t) => t.prediction?.[field]?.pdpErrorDb,
      })),
      {
        key: 'measured_rms_delay_spread_ns',
        doubt: 'spread',
        label: 'RMS spread',
        unit: 'ns',
        decimals: 1,
        value: (t) => t.rmsDelaySpreadNs,
      },
      ...PREDICTORS.map(({ field, key, label }): LinkColumn => ({
        key: `${key}_rms_delay_spread_ns`,
        label,
        unit: 'ns',
        decimals: 1,
        value: (t) => t.prediction?.[field]?.rmsDelaySpreadNs,
      })),
    ],
  );
}

export function calibration({ transmitters }: Results): Table {
  const heading = {
    id: 'calibration',
    title: 'Noise, offsets and confidence',
    note: 'Offsets are measured less traced.',
  };
  return tabulate(
    heading,
    transmitters.filter((t) => t.noiseDb !== undefined),
    [
      NAME,
      { key: 'noise_db', label: 'noise', unit: 'dB', decimals: 1, value: (t) => t.noiseDb },
      {
        key: 'delay_offset_ns',
        doubt: 'distance',
        label: 'delay offset',
        unit: 'ns',
        decimals: 2,
        value: (t) => t.tracer?.delayOffsetNs,
      },
      { key: 'level_offset_db', label: 'level offset', unit: 'dB', decimals: 1, value: (t) => t.tracer?.levelOffsetDb },
      { key: 'match', label: 'match of the rays', decimals: 2, value: (t) => t.tracer?.match },
      { key: 'looks', label: 'independent looks', decimals: 1, value: (t) => t.diffuse?.looks },
      {
        key: 'level_low_db',
        doubt: 'level',
        label: 'level, 95 % from',
        unit: 'dB',
        decimals: 2,
        value: (t) => t.diffuse?.levelCi95?.[0],
      },
      {
        key: 'level_high_db',
        doubt: 'level',
        label: 'to',
        unit: 'dB',
        decimals: 2,
        value: (t) => t.diffuse?.levelCi95?.[1],
      },
    ],
  );
}

export function wideband({ transmitters }: Results): Table {
  return tabulate(
    { id: 'wideband', title: 'K-factor, delay windows and delay intervals' },
    transmitters.filter((t) => t.delayWindowNs),
    [
      NAME,
      { key: 'k_factor_db', doubt: 'spread', label: 'K-factor', unit: 'dB', decimals: 1, value: (t) => t.kFactorDb },
      ...([50, 75, 90] as const).map((part): LinkColumn => ({
        key: `delay_window_${part}_ns`,
        doubt: 'spread',
        label: `window ${part} %`,
        unit: 'ns',
        decimals: 1,
        value: (t) => t.delayWindowNs?.[`at${part}`],
      })),
      ...([9, 12, 15] as const).map((depth): LinkColumn => ({
        key: `delay_interval_${depth}_ns`,
        doubt: 'spread',
        label: `interval ${depth} dB`,
        unit: 'ns',
        decimals: 1,
        value: (t) => t.delayIntervalNs?.[`at${depth}`],
      })),
    ],
  );
}

function labelled(of: PositionSpreads): [string, Spread | null][] {
  return [
    ['path loss (dB)', of.pathLossDb],
    ['mean excess delay (ns)', of.meanExcessDelayNs],
    ['RMS delay spread (ns)', of.rmsDelaySpreadNs],
    ['coherence bandwidth 0.5 (MHz)', of.coherenceBandwidthMHz.at50],
    ['coherence bandwidth 0.7 (MHz)', of.coherenceBandwidthMHz.at70],
    ['coherence bandwidth 0.9 (MHz)', of.coherenceBandwidthMHz.at90],
    ['K-factor (dB)', of.kFactorDb],
    ['delay window 50 % (ns)', of.delayWindowNs.at50],
    ['delay window 75 % (ns)', of.delayWindowNs.at75],
    ['delay window 90 % (ns)', of.delayWindowNs.at90],
    ['delay interval 9 dB (ns)', of.delayIntervalNs.at9],
    ['delay interval 12 dB (ns)', of.delayIntervalNs.at12],
    ['delay interval 15 dB (ns)', of.delayIntervalNs.at15],
  ];
}

export function spreads({ transmitters }: Results): Table {
  const rows = transmitters.flatMap(({ name, overPositions }) =>
    (overPositions ? labelled(overPositions) : []).flatMap(([parameter, spread]) =>
      spread ? { name, parameter, ...spread } : [],
    ),
  );
  return tabulate({ id: 'over-positions', title: 'Spread over positions' }, rows, [
    { key: 'transmitter', label: 'transmitter', value: (r) => r.name },
    { key: 'parameter', label: 'parameter', value: (r) => r.parameter },
    { key: 'positions', label: 'positions', decimals: 0, value: (r) => r.count },
    { key: 'mean', label: 'mean', decimals: 2, value: (r) => r.mean },
    { key: 'sd', label: 's.d.', decimals: 2, value: (r) => r.sd },
    { key: 'min', label: 'least', decimals: 2, value: (r) => r.min },
    { key: 'max', label: 'most', decimals: 2, value: (r) => r.max },
  ]);
}

export function pathLossLaw({ pathLossLaw: law }: Results): Table {
  return tabulate({ id: 'path-loss', title: 'Path loss over distance' }, law ? [law] : [], [
    { key: 'exponent', doubt: 'pathLossLaw', label: 'exponent', decimals: 2, value: (l) => l.exponent },
    { key: 'exponent_se', label: 'standard error', decimals: 2, value: (l) => l.exponentSe },
    { key: 'at_1m_db', doubt: 'pathLossLaw', label: 'at 1 m', unit: 'dB', decimals: 2, value: (l) => l.at1mDb },
    {
      key: 'shadowing_db',
      doubt: 'pathLossLaw',
      label: 'shadowing',
      unit: 'dB',
      decimals: 2,
      value: (l) => l.shadowingDb,
    },
  ]);
}

export function fading({ model }: Results): Table {
  const note = 'Best first. The shape is m for Nakagami, k for Weibull, and the s.d. in dB for lognormal.';
  return tabulate({ id: 'fading', title: 'Fading of the diffuse bins', note }, model?.fading ?? [], [
    { key: 'family', doubt: 'fading', label: 'family', value: (f) => f.family },
    { key: 'shape', doubt: 'fading', label: 'shape', decimals: 3, value: (f) => f.shape },
    { key: 'delta_bic', label: 'BIC over the best', decimals: 1, value: (f) => f.deltaBic },
    { key: 'ks_distance', label: 'KS distance', decimals: 4, value: (f) => f.ksDistance },
  ]);
}
