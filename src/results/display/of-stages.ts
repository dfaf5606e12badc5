import type { Quantity } from '../findings.js';
import type { Model, TransmitterResult } from '../results.js';
import type { FadingFit, PathLossLaw, Spread } from '../robust-results.js';
import { fieldOf } from '../../input/field.js';
import { CAMPAIGN_FIGURES } from './campaign-figures.js';
import { defineTable, type Declared, type FigureDeclaration } from './declaration.js';
import { MODEL_LOOK, roundRange, type Look } from './figure.js';
import { BETA, DECAY_TIME, inDb, inNs, LINK_TABLES, SHARE } from './link-tables.js';
import { fitNote, TAIL_FIGURES } from './tail-figures.js';

const POSITIONS = defineTable<{ transmitter: string; name: string; pathLossDb: number; suspect?: string }>({
  id: 'positions',
  title: 'Positions',
  place: 'csv',
  columns: {
    transmitter: { value: 'transmitter' },
    position: { value: 'name' },
    path_loss_db: { value: 'pathLossDb' },
    suspect: { value: 'suspect' },
  },
  compute: ({ analysis }) => ({
    rows: analysis.transmitters.flatMap(({ result, positions }) =>
      positions.map((each) => ({ ...each, transmitter: result.name })),
    ),
  }),
});

const MEAN_PROFILE: FigureDeclaration = {
  id: 'mean',
  title: 'Mean power delay profile',
  per: 'transmitter',
  isReportOnly: true,
  curves: ['measured', 'noise'],
  compute({ result, results, mark }) {
    const distance = result.distanceM === null ? '' : ` (${result.distanceM.toFixed(2)}${mark('distance')} m)`;
    const direct = `Direct path at ${result.directDelayNs.toFixed(2)}${mark('distance')} ns${distance}`;
    const spread = `RMS delay spread ${result.rmsDelaySpreadNs.toFixed(2)}${mark('spread')} ns`;
    return { note: `${direct}; ${spread}. ${result.diffuse ? '' : fitNote(result, results)}` };
  },
};

const COMPARISON: FigureDeclaration = {
  id: 'diffuse',
  title: 'Measured, traced and diffuse',
  note: 'Diffuse is the power that the ray tracer does not explain.',
  per: 'transmitter',
  isReportOnly: true,
  curves: ['traced', 'diffuse', 'measured'],
  compute: ({ curves }) => curves.measured && curves.traced && {},
};

const WINDOWS = defineTable<NonNullable<Model['windows']>[number]>({
  id: 'windows',
  title: 'R² of each candidate window',
  note: 'The window with the highest sum is kept.',
  place: 'report',
  rows: 'model.windows',
  compute: ({ results }) => ({
    columns: {
      window_start_ns: { label: 'from', unit: 'ns', value: 'windowNs.0' },
      window_end_ns: { label: 'to', unit: 'ns', value: 'windowNs.1' },
      ...Object.fromEntries(
        results.transmitters.map(({ name }) => [
          `r2_${name}`,
          { label: name, decimals: 4, value: ({ r2 }) => (Object.hasOwn(r2, name) ? r2[name] : null) },
        ]),
      ),
      sum: { decimals: 4, value: 'r2Sum' },
    },
  }),
});

const POWERS = defineTable({
  id: 'powers',
  title: 'Diffuse and measured power',
  note: 'Sums of the normalized mean profiles, as linear power.',
  place: 'report',
  needs: 'diffuse.diffusePower',
  columns: {
    diffuse_power: { label: 'diffuse', decimals: 4, value: 'diffuse.diffusePower', doubt: 'share' },
    measured_power: { label: 'measured', decimals: 4, value: 'diffuse.measuredPower' },
    share_percent: { ...SHARE, decimals: 2, value: 'diffuse.share' },
  },
});

const CALIBRATION = defineTable({
  id: 'calibration',
  title: 'Noise, offsets and confidence',
  note: 'Offsets are measured less traced.',
  place: 'report',
  needs: 'noiseDb',
  columns: {
    noise_db: { label: 'noise', ...inDb(1), value: 'noiseDb' },
    delay_offset_ns: { label: 'delay offset', ...inNs(2), value: 'tracer.delayOffsetNs', doubt: 'distance' },
    level_offset_db: { label: 'level offset', ...inDb(1), value: 'tracer.levelOffsetDb' },
    match: { label: 'match of the rays', decimals: 2, value: 'tracer.match' },
    looks: { label: 'independent looks', decimals: 1, value: 'diffuse.looks' },
    level_low_db: { label: 'level, 95 % from', ...inDb(2), value: 'diffuse.levelCi95.0', doubt: 'level' },
    level_high_db: { label: 'to', ...inDb(2), value: 'diffuse.levelCi95.1', doubt: 'level' },
  },
});

const WIDEBAND = defineTable({
  id: 'wideband',
  title: 'K-factor, delay windows and delay intervals',
  place: 'report',
  needs: 'delayWindowNs',
  columns: {
    k_factor_db: { label: 'K-factor', ...inDb(1), value: 'kFactorDb', doubt: 'spread' },
    delay_window_50_ns: { label: 'window 50 %', ...inNs(1), value: 'delayWindowNs.at50', doubt: 'spread' },
    delay_window_75_ns: { label: 'window 75 %', ...inNs(1), value: 'delayWindowNs.at75', doubt: 'spread' },
    delay_window_90_ns: { label: 'window 90 %', ...inNs(1), value: 'delayWindowNs.at90', doubt: 'spread' },
    delay_interval_9_ns: { label: 'interval 9 dB', ...inNs(1), value: 'delayIntervalNs.at9', doubt: 'spread' },
    delay_interval_12_ns: { label: 'interval 12 dB', ...inNs(1), value: 'delayIntervalNs.at12', doubt: 'spread' },
    delay_interval_15_ns: { label: 'interval 15 dB', ...inNs(1), value: 'delayIntervalNs.at15', doubt: 'spread' },
  },
});

/** Labels, with their fields in `overPositions`. */
const PARAMETERS = [
  ['path loss (dB)', 'pathLossDb'],
  ['mean excess delay (ns)', 'meanExcessDelayNs'],
  ['RMS delay spread (ns)', 'rmsDelaySpreadNs'],
  ...[50, 70, 90].map((level) => [`coherence bandwidth ${level / 100} (MHz)`, `coherenceBandwidthMHz.at${level}`]),
  ['K-factor (dB)', 'kFactorDb'],
  ...[50, 75, 90].map((part) => [`delay window ${part} % (ns)`, `delayWindowNs.at${part}`]),
  ...[9, 12, 15].map((depth) => [`delay interval ${depth} dB (ns)`, `delayIntervalNs.at${depth}`]),
];

const OVER_POSITIONS = defineTable<{ name: string; parameter: string; spread: Spread; doubt: Quantity }>({
  id: 'over-positions',
  title: 'Spread over positions',
  place: 'report',
  needs: 'spread.count',
  columns: {
    transmitter: { value: 'name' },
    parameter: { value: 'parameter' },
    positions: { decimals: 0, value: 'spread.count' },
    mean: { decimals: 2, value: 'spread.mean', doubt: (row) => row.doubt },
    sd: { label: 's.d.', decimals: 2, value: 'spread.sd' },
    min: { label: 'least', decimals: 2, value: 'spread.min', doubt: (row) => row.doubt },
    max: { label: 'most', decimals: 2, value: 'spread.max', doubt: (row) => row.doubt },
  },
  compute: ({ results }) => ({
    rows: results.transmitters.flatMap(({ name, overPositions }) =>
      PARAMETERS.map(([parameter, field]) => ({
        name,
        parameter,
        spread: fieldOf(overPositions, field),
        doubt: field === 'pathLossDb' ? 'pathLoss' : 'spread',
      })),
    ),
  }),
});

const FADING = defineTable<FadingFit>({
  id: 'fading',
  title: 'Fading of the diffuse bins',
  note: 'Best first. The shape is m for Nakagami, k for Weibull, and the s.d. in dB for lognormal.',
  place: 'report',
  rows: 'model.fading',
  columns: {
    family: { value: 'family', doubt: 'fading' },
    shape: { decimals: 3, value: 'shape', doubt: 'fading' },
    delta_bic: { label: 'BIC over the best', decimals: 1, value: 'deltaBic' },
    ks_distance: { label: 'KS distance', decimals: 4, value: 'ksDistance' },
  },
});

const RAREST = 0.001;
const FAMILY_LOOKS: Look[] = [
  MODEL_LOOK,
  { colour: 'orange' },
  { colour: 'green', dash: 'dotted', width: 1.8 },
  { colour: 'purple', dash: 'dashed' },
  { colour: 'vermilion', dash: 'dotted' },
];

const FADING_FIGURE: FigureDeclaration = {
  id: 'fading',
  title: 'Fading distribution',
  note: 'Diffuse amplitudes round their local mean, against the fitted families, best first.',
  isReportOnly: true,
  y: { label: 'Cumulative probability', isLog: true, range: [RAREST, 1] },
  compute({ analysis: { fading } }) {
    if (!fading) return undefined;
    const { amplitudeDb: x, measuredCdf, fits } = fading;
    const shownDb = x.filter((_, i) => measuredCdf[i] >= RAREST && (measuredCdf[i - 1] ?? 0) < 1 - RAREST);
    const range = roundRange([Math.min(...shownDb), Math.max(...shownDb)]);
    const curve = (name: string, cdf: number[]): { name: string; x: number[]; y: number[] } => ({
      name,
      x,
      y: cdf.map((p) => p || NaN),
    });
    const families = fits.map(({ name, cdf }, i) => ({
      ...curve(name[0].toUpperCase() + name.slice(1), cdf),
      ...FAMILY_LOOKS[i % FAMILY_LOOKS.length],
    }));
    return {
      x: { label: 'Amplitude over its local mean', unit: 'dB', range },
      series: [{ ...curve('measured', measuredCdf), colour: 'blue', width: 4 }, ...families],
    };
  },
};

const SLOPES = defineTable({
  id: 'slopes',
  title: 'Two slopes',
  note: 'The tail is their sum.',
  needs: 'diffuse.slopes.1',
  columns: {
    fast_level_db: { label: 'fast: level', ...inDb(2), value: 'diffuse.slopes.0.levelDb', doubt: 'level' },
    fast_reverberation_ns: { ...DECAY_TIME, value: 'diffuse.slopes.0.reverberationNs' },
    slow_level_db: { label: 'slow: level', ...inDb(2), value: 'diffuse.slopes.1.levelDb', doubt: 'level' },
    slow_reverberation_ns: { ...DECAY_TIME, value: 'diffuse.slopes.1.reverberationNs' },
  },
});

const GAIN = { unit: 'dB, per ns', decimals: 2, doubt: 'level' } as const;

const ROOM_SLOPES = defineTable<Model>({
  id: 'room-slopes',
  title: "The room model's two slopes",
  rows: 'model',
  needs: 'slopes.1',
  columns: {
    fast_gain_db_per_ns: { label: 'fast: G', ...GAIN, value: 'slopes.0.gainDbPerNs' },
    fast_reverberation_ns: { ...DECAY_TIME, value: 'slopes.0.reverberationNs' },
    slow_gain_db_per_ns: { label: 'slow: G', ...GAIN, value: 'slopes.1.gainDbPerNs' },
    slow_reverberation_ns: { ...DECAY_TIME, value: 'slopes.1.reverberationNs' },
  },
});

const ROOM_MODEL = defineTable<Model>({
  id: 'room-model',
  title: 'Room model: G exp(-beta tau)',
  rows: 'model',
  needs: 'gainDbPerNs',
  columns: {
    gain_db_per_ns: { label: 'G', ...GAIN, value: 'gainDbPerNs' },
    beta_per_ns: { label: 'beta', ...BETA, value: 'betaPerNs' },
    onset_ns: { label: 'onset', ...inNs(1), value: 'onsetNs', doubt: 'model' },
    fading: { value: (model) => model.fading?.at(0)?.family, doubt: 'fading' },
    room_model_error_db: { label: 'error', ...inDb(2), value: 'leaveOneOutDb.roomModel' },
    plain_mean_error_db: { label: 'error of the mean alpha', ...inDb(2), value: 'leaveOneOutDb.plainMean' },
    gain_low_db_per_ns: { label: 'G, 95 % from', ...GAIN, value: 'gainCi95.0' },
    gain_high_db_per_ns: { label: 'to', ...GAIN, value: 'gainCi95.1' },
    beta_low_per_ns: { label: 'beta, 95 % from', ...BETA, value: 'betaCi95.0' },
    beta_high_per_ns: { label: 'to', ...BETA, value: 'betaCi95.1' },
  },
  compute: ({ results: { model } }) =>
    model?.leaveOneOutDb
      ? { note: "The errors are rms, in each transmitter's level as predicted from the others." }
      : {},
});

const PREDICTION = defineTable({
  id: 'prediction',
  title: 'Does the model help?',
  note: 'The rays alone, with the own fit, and with the room model of the other transmitters, against the measurement.',
  needs: 'prediction',
  columns: {
    tracer_pdp_error_db: { label: 'error, rays', ...inDb(1), value: 'prediction.tracer.pdpErrorDb' },
    own_fit_pdp_error_db: { label: 'error, + own fit', ...inDb(1), value: 'prediction.ownFit.pdpErrorDb' },
    room_model_pdp_error_db: { label: 'error, + room', ...inDb(1), value: 'prediction.roomModel.pdpErrorDb' },
    measured_rms_delay_spread_ns: { label: 'RMS spread', ...inNs(1), value: 'rmsDelaySpreadNs', doubt: 'spread' },
    tracer_rms_delay_spread_ns: { label: 'rays', ...inNs(1), value: 'prediction.tracer.rmsDelaySpreadNs' },
    own_fit_rms_delay_spread_ns: { label: '+ own fit', ...inNs(1), value: 'prediction.ownFit.rmsDelaySpreadNs' },
    room_model_rms_delay_spread_ns: { label: '+ room', ...inNs(1), value: 'prediction.roomModel.rmsDelaySpreadNs' },
  },
});

const PATH_LOSS_LAW = defineTable<PathLossLaw>({
  id: 'path-loss',
  title: 'Path loss over distance',
  place: 'report',
  rows: 'pathLossLaw',
  columns: {
    exponent: { decimals: 2, value: 'exponent', doubt: 'pathLossLaw' },
    exponent_se: { label: 'standard error', decimals: 2, value: 'exponentSe' },
    at_1m_db: { label: 'at 1 m', ...inDb(2), value: 'at1mDb', doubt: 'pathLossLaw' },
    shadowing_db: { label: 'shadowing', ...inDb(2), value: 'shadowingDb', doubt: 'pathLossLaw' },
  },
});

const FORMULAS = defineTable({
  id: 'formulas',
  title: 'Formulas',
  compute({ results }) {
    const names = Object.keys(results.transmitters.at(0)?.columns ?? {});
    return {
      columns: Object.fromEntries(names.map((name) => [name, { value: (t: TransmitterResult) => t.columns?.[name] }])),
    };
  },
});

export const OF_STAGES: Declared = {
  tables: [
    POSITIONS,
    ...LINK_TABLES,
    WINDOWS,
    POWERS,
    CALIBRATION,
    WIDEBAND,
    OVER_POSITIONS,
    FADING,
    SLOPES,
    ROOM_MODEL,
    ROOM_SLOPES,
    PREDICTION,
    PATH_LOSS_LAW,
    FORMULAS,
  ],
  figures: [MEAN_PROFILE, COMPARISON, ...TAIL_FIGURES, ...CAMPAIGN_FIGURES, FADING_FIGURE],
};
