import { doubtsAmong, type Quantity } from '../../results/findings.js';
import {
  partsOfName,
  polarisedName,
  transmittersIn,
  type Polarisation,
  type CrossPolar,
  type CrossPolarLink,
  type PolarisedFit,
} from '../../results/polarisation.js';
import type { Results } from '../../results/results.js';
import { defineTable } from './declaration.js';
import { DECAY_TIME, GAIN, inDb, SHARE } from './link-tables.js';

const among = (quantity: Quantity, results: Results, ...polarisations: Polarisation[]): string[] => [
  ...new Set(polarisations.flatMap((name) => doubtsAmong(results, [quantity], transmittersIn(results, name)))),
];

const ofFit = <Column extends { doubt: Quantity }>({
  doubt,
  ...column
}: Column): Omit<Column, 'doubt'> & { doubtedBy: (row: PolarisedFit, results: Results) => string[] } => ({
  ...column,
  doubtedBy: ({ name }, results) => [
    ...new Set([doubt, 'model' as const].flatMap((each) => among(each, results, name))),
  ],
});

const FITS = defineTable<PolarisedFit>({
  id: 'polarisations',
  title: 'The model of each polarisation',
  note: 'The other tables give the model of the first.',
  rows: 'polarisations',
  columns: {
    polarisation: { value: 'name', meaning: "The transmitter's polarisation, and the receiver's." },
    transmitters: { decimals: 0, value: 'transmitters', meaning: 'How many transmitters have it.' },
    gain_db_per_ns: {
      label: 'G',
      ...ofFit(GAIN),
      value: 'model.gainDbPerNs',
      meaning: '10 log10 G of its room model.',
    },
    reverberation_ns: { ...ofFit(DECAY_TIME), value: 'model.reverberationNs', meaning: 'Its decay time.' },
    share_percent: { ...ofFit(SHARE), value: 'model.share', meaning: "The mean of its transmitters' shares." },
  },
});

const [LOW, HIGH] = [
  { label: 'low', ...inDb(1), meaning: 'The low end of its 95 % interval.' },
  { label: 'high', ...inDb(1), meaning: 'The high end.' },
];
const RATIO = {
  ...inDb(1),
  doubtedBy: ({ co, cross }: Pick<CrossPolar, 'co' | 'cross'>, results: Results) => among('level', results, co, cross),
};
const PAIR = {
  value: ({ co, cross }: Pick<CrossPolar, 'co' | 'cross'>) => `${co} / ${cross}`,
  meaning: 'The co-polar over the cross-polar measurement.',
};

const RATIOS = defineTable<CrossPolar>({
  id: 'cross-polar',
  title: 'Cross-polar ratios',
  rows: 'crossPolar',
  columns: {
    ratio: PAIR,
    tail_db: {
      label: 'tail',
      ...RATIO,
      value: 'tailDb.value',
      meaning: "The mean ratio of the diffuse tails' powers.",
    },
    tail_low_db: { ...LOW, value: 'tailDb.ci95.0' },
    tail_high_db: { ...HIGH, value: 'tailDb.ci95.1' },
    paths_db: {
      label: 'paths',
      ...RATIO,
      value: 'pathsDb.mean.value',
      meaning: 'The mean ratio of the peaks after the first arrival.',
    },
    paths_low_db: { ...LOW, value: 'pathsDb.mean.ci95.0' },
    paths_high_db: { ...HIGH, value: 'pathsDb.mean.ci95.1' },
    paths_sd_db: { label: 'paths, s.d.', ...inDb(1), value: 'pathsDb.sd.value', meaning: 'Their standard deviation.' },
  },
  compute: ({ results: { crossPolar } }) => {
    const reasons = (crossPolar ?? []).flatMap(({ cross, tailDb, pathsDb }) =>
      [tailDb, pathsDb.mean].flatMap((each) => ('reason' in each ? ` ${cross}: ${each.reason}.` : [])),
    );
    return {
      note: `Low and high are the ends of the 95 % interval. The antennas' own leakage is included.${reasons.join('')}`,
    };
  },
});

const LINKS = defineTable<CrossPolarLink & Pick<CrossPolar, 'co' | 'cross'>>({
  id: 'cross-polar-links',
  title: 'Cross-polar ratios of each transmitter',
  place: 'report',
  rows: [],
  columns: {
    station: {
      label: 'transmitter',
      value: ({ transmitter }) => partsOfName(transmitter).station,
      meaning: "The transmitter's name, without a polarisation.",
    },
    ratio: PAIR,
    total_db: { label: 'all power', ...inDb(1), value: 'totalDb', meaning: 'The difference of the path losses.' },
    first_db: {
      label: 'first arrival',
      ...inDb(1),
      value: ({ first }) => (first?.isBound ? null : first?.ratioDb),
      meaning: 'The ratio of the first arrival, where both show it.',
    },
    tail_db: {
      label: 'tail',
      ...inDb(1),
      value: 'tailDb.value',
      doubtedBy: ({ transmitter, cross }, results) =>
        doubtsAmong(results, ['level'], [transmitter, polarisedName(partsOfName(transmitter).station, cross)]),
      meaning: "The ratio of the tails' powers.",
    },
    tail_low_db: { ...LOW, value: 'tailDb.ci95.0' },
    tail_high_db: { ...HIGH, value: 'tailDb.ci95.1' },
    paths: {
      decimals: 0,
      value: ({ paths }) => paths.length,
      meaning: 'How many later peaks the co-polar profile has.',
    },
    paths_in_both: {
      label: 'in both',
      decimals: 0,
      value: ({ paths }) => paths.filter(({ isBound }) => !isBound).length,
      meaning: 'How many of them the cross-polar one shows.',
    },
  },
  compute: ({ results: { crossPolar } }) =>
    crossPolar && { rows: crossPolar.flatMap(({ co, cross, links }) => links.map((link) => ({ ...link, co, cross }))) },
});

export const POLARISATION_TABLES = [FITS, RATIOS, LINKS];
