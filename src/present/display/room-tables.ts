// The tables of the room model.
import { isFitted, type Model } from '../../results/results.js';
import type { PathLossLaw } from '../../results/robust-results.js';
import { defineTable } from './declaration.js';
import {
  AREA_COLUMNS,
  BETA,
  DECAY_KEYS,
  DECAY_TIME,
  decayIntervalColumns,
  GAIN,
  inDb,
  inNs,
  SHARE,
} from './link-tables.js';

const ROOM_MODEL = defineTable<Model>({
  id: 'room-model',
  title: 'Room model: G exp(-beta tau)',
  rows: 'model',
  needs: 'gainDbPerNs',
  columns: {
    gain_db_per_ns: {
      label: 'G',
      ...GAIN,
      value: 'gainDbPerNs',
      meaning: "10 log10 G: the mean of the transmitters' diffuse power per ns, each carried back to zero delay.",
    },
    beta_per_ns: { label: 'beta', ...BETA, value: 'betaPerNs', meaning: "The mean of the transmitters' beta." },
    onset_ns: {
      label: 'onset',
      ...inNs(1),
      value: 'onsetNs',
      doubt: 'model',
      meaning: 'The time in which the diffuse field builds up; 0 where the data shows none.',
    },
    fading: {
      value: (model) => model.fading?.at(0)?.family,
      doubt: 'fading',
      meaning: 'The family that fits the diffuse amplitudes best.',
    },
    room_model_error_db: {
      label: 'level error, room model',
      ...inDb(2),
      value: 'leaveOneOutDb.roomModel',
      doubt: 'model',
      meaning: "The rms error in each transmitter's level, as the room model of the others predicts it.",
    },
    plain_mean_error_db: {
      label: 'level error, mean fit',
      ...inDb(2),
      value: 'leaveOneOutDb.plainMean',
      meaning: 'The same, as the mean fit of the others predicts it.',
    },
    gain_low_db_per_ns: {
      label: 'G, 95 % low',
      ...GAIN,
      value: 'gainCi95.0',
      meaning:
        "The low end of the 95 % interval of G: from the transmitters' own errors, or their scatter if that is larger.",
    },
    gain_high_db_per_ns: {
      label: 'G, 95 % high',
      ...GAIN,
      value: 'gainCi95.1',
      meaning: 'The high end of the 95 % interval of G.',
    },
    beta_low_per_ns: {
      label: 'beta, 95 % low',
      ...BETA,
      value: 'betaCi95.0',
      meaning: 'The low end of the 95 % interval of beta.',
    },
    beta_high_per_ns: {
      label: 'beta, 95 % high',
      ...BETA,
      value: 'betaCi95.1',
      meaning: 'The high end of the 95 % interval of beta.',
    },
    reverberation_ns: { ...DECAY_TIME, value: 'reverberationNs', meaning: 'The decay time, 1 / beta.' },
    ...decayIntervalColumns(({ betaCi95 }: Model) => betaCi95),
    ...AREA_COLUMNS,
    share_percent: { ...SHARE, value: 'share', meaning: "The mean of the transmitters' shares." },
  },
  compute: ({ results }) => ({
    leading: isFitted(results) ? [...DECAY_KEYS, 'share_percent', 'gain_db_per_ns', 'absorption_m2', 'fading'] : [],
  }),
});

const ROOM_SLOPES = defineTable<Model>({
  id: 'room-slopes',
  title: "The room model's two slopes",
  rows: 'model',
  needs: 'slopes.1',
  columns: {
    fast_gain_db_per_ns: {
      label: 'G, fast slope',
      ...GAIN,
      value: 'slopes.0.gainDbPerNs',
      meaning: '10 log10 G of the faster slope.',
    },
    fast_reverberation_ns: {
      ...DECAY_TIME,
      label: 'decay time, fast slope',
      value: 'slopes.0.reverberationNs',
      meaning: 'Its decay time.',
    },
    slow_gain_db_per_ns: {
      label: 'G, slow slope',
      ...GAIN,
      value: 'slopes.1.gainDbPerNs',
      meaning: '10 log10 G of the slower slope.',
    },
    slow_reverberation_ns: {
      ...DECAY_TIME,
      label: 'decay time, slow slope',
      value: 'slopes.1.reverberationNs',
      meaning: 'Its decay time.',
    },
  },
});

const PREDICTION = defineTable({
  id: 'prediction',
  title: 'Does the model help?',
  note: "The profile error is rms, against the measurement. The room model is that of the other transmitters. The report's unaligned errors take their offsets too.",
  needs: 'prediction',
  leading: ['tracer_pdp_error_db', 'own_fit_pdp_error_db', 'room_model_pdp_error_db'],
  columns: {
    tracer_pdp_error_db: {
      label: 'profile error, rays alone',
      ...inDb(1),
      value: 'prediction.tracer.pdpErrorDb',
      meaning:
        'The rms difference of the traced from the measured profile, from the first arrival to the end of the fit.',
    },
    own_fit_pdp_error_db: {
      label: 'profile error, rays + own fit',
      ...inDb(1),
      value: 'prediction.ownFit.pdpErrorDb',
      meaning: 'The same, with the own fit added to the rays.',
    },
    room_model_pdp_error_db: {
      label: 'profile error, rays + room model',
      ...inDb(1),
      value: 'prediction.roomModel.pdpErrorDb',
      meaning: 'The same, with the room model of the other transmitters added.',
    },
    measured_rms_delay_spread_ns: {
      label: 'RMS spread, measured',
      ...inNs(1),
      value: 'rmsDelaySpreadNs',
      doubt: 'spread',
      meaning: 'The RMS delay spread of the measured profile.',
    },
    tracer_rms_delay_spread_ns: {
      label: 'RMS spread, rays alone',
      ...inNs(1),
      value: 'prediction.tracer.rmsDelaySpreadNs',
      meaning: 'That of the traced profile, over the same bins.',
    },
    own_fit_rms_delay_spread_ns: {
      label: 'RMS spread, rays + own fit',
      ...inNs(1),
      value: 'prediction.ownFit.rmsDelaySpreadNs',
      meaning: 'The same, with the own fit added.',
    },
    room_model_rms_delay_spread_ns: {
      label: 'RMS spread, rays + room model',
      ...inNs(1),
      value: 'prediction.roomModel.rmsDelaySpreadNs',
      meaning: 'The same, with the room model of the other transmitters added.',
    },
    tracer_unaligned_error_db: {
      label: 'unaligned, rays alone',
      ...inDb(1),
      value: 'prediction.tracer.unalignedErrorDb',
      meaning: "The rays' profile error with the other transmitters' offsets, or none, in place of this one's.",
    },
    room_model_unaligned_error_db: {
      label: 'unaligned, + room model',
      ...inDb(1),
      value: 'prediction.roomModel.unalignedErrorDb',
      meaning: 'The same, with their room model added: what to expect of a link that was not measured.',
    },
  },
});

const PATH_LOSS_LAW = defineTable<PathLossLaw>({
  id: 'path-loss',
  title: 'Path loss over distance',
  place: 'report',
  rows: 'pathLossLaw',
  columns: {
    exponent: {
      decimals: 2,
      value: 'exponent',
      doubt: 'pathLossLaw',
      meaning: 'n of the least-squares line L + 10 n log10(distance) through the transmitters.',
    },
    exponent_se: {
      label: 'exponent, standard error',
      decimals: 2,
      value: 'exponentSe',
      meaning: 'Its standard error.',
    },
    at_1m_db: {
      label: 'path loss at 1 m',
      ...inDb(2),
      value: 'at1mDb',
      doubt: 'pathLossLaw',
      meaning: 'L, the path loss of that line at 1 m.',
    },
    shadowing_db: {
      label: 'shadowing',
      ...inDb(2),
      value: 'shadowingDb',
      doubt: 'pathLossLaw',
      meaning: "The standard deviation of the transmitters' path loss about the line.",
    },
  },
});

export const ROOM_TABLES = [ROOM_MODEL, ROOM_SLOPES, PREDICTION, PATH_LOSS_LAW];
