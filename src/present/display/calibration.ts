import type {
  Calibrated,
  ChangedSurface,
  Errors,
  FittedMaterial,
  FittedNumber,
  HeldOutLink,
} from '../../results/calibration.js';
import { roundRange, type Series } from '../../results/figure.js';
import { defineTable, type Declared, type FigureDeclaration } from './declaration.js';

const METHODS: Record<Calibrated['method'], string> = {
  given: 'The plan was kept as given.',
  powers: 'The plan was fitted to powers.',
  phase: 'The plan was fitted to phases too.',
};
/** A smaller change is within what anybody knows of a wall. */
const [CHANGED_DB, MOVED_M] = [1, 0.005];

const inDb = (decimals = 2): { unit: string; decimals: number } => ({ unit: 'dB', decimals });

const ERRORS = defineTable<Errors & { model: string }>({
  id: 'held-out',
  title: 'Errors at links that were left out of the fit',
  columns: {
    model: { value: 'model', meaning: 'What made the prediction. Each had its gains fitted to the other links.' },
    path_loss_db: {
      label: 'path loss',
      ...inDb(),
      value: 'pathLossDb',
      meaning: "The rms error of the local mean's path loss.",
    },
    profile_db: {
      label: 'profile',
      ...inDb(),
      value: 'profileDb',
      meaning: 'The rms error of the mean profile, within 30 dB of its peak.',
    },
    spread_percent: {
      label: 'delay spread',
      unit: '%',
      decimals: 0,
      value: 'spreadPercent',
      meaning: 'The rms error of the delay spread over the same range.',
    },
  },
  compute({ results: { calibrated } }) {
    if (!calibrated) return undefined;
    const { before, after, distanceLaw, interpolation, links, leftOut, folds, withinTwoSd } = calibrated.heldOut;
    return {
      note: `${METHODS[calibrated.method]} ${links.length} links; whole ${leftOut} were left out, in ${folds} folds. ${Math.round(100 * withinTwoSd)} % of the errors are within two stated standard deviations.`,
      rows: [
        { model: 'calibrated', ...after },
        { model: 'the plan as given', ...before },
        { model: 'a law of distance', ...distanceLaw },
        { model: 'interpolation', ...interpolation },
      ],
    };
  },
});

const NUMBER_COLUMNS = {
  name: {
    value: 'name',
    meaning:
      'Its name, as `calibration:` in campaign.yaml takes it. A place is a shift along the axis nearest to its normal.',
  },
  unit: { value: 'unit', meaning: 'Its unit, if any.' },
  start: { value: ({ start }: FittedNumber) => Number(start.toPrecision(4)), meaning: 'Where the fit started.' },
  value: { value: ({ value }: FittedNumber) => Number(value.toPrecision(4)), meaning: 'Where it ended.' },
  low: {
    value: ({ ci95 }: FittedNumber) => ci95 && Number(ci95[0].toPrecision(3)),
    meaning: 'The low end of its 95 % interval.',
  },
  high: { value: ({ ci95 }: FittedNumber) => ci95 && Number(ci95[1].toPrecision(3)), meaning: 'The high end.' },
  status: {
    value: 'status',
    meaning:
      'fitted; at its bound; fixed by you; not told by the data, so at its start; or kept, since fitting the plan did not help.',
  },
} as const;

const NUMBERS = defineTable<FittedNumber>({
  id: 'numbers',
  rows: 'calibrated.numbers',
  title: 'Fitted numbers',
  place: 'report',
  columns: NUMBER_COLUMNS,
  compute: ({ results: { calibrated } }) =>
    calibrated && {
      note: 'Permittivity and conductivity trade against each other. What the data tells is the reflection and transmission that they give.',
      rows: calibrated.numbers.toSorted((a, b) => Number(!a.ci95) - Number(!b.ci95)),
    },
});

const MATERIALS = defineTable<FittedMaterial>({
  id: 'materials',
  title: 'Materials, head-on',
  note: 'Low and high are the ends of the 95 % interval. A material without one stays as given.',
  rows: 'calibrated.materials',
  columns: {
    material: { value: 'name', meaning: 'Its name in room.yaml.' },
    given_reflection_db: {
      label: 'reflection, given',
      ...inDb(1),
      value: 'reflectionDb.given',
      meaning: 'Its mean power reflection over the band, as given.',
    },
    reflection_db: { label: 'fitted', ...inDb(1), value: 'reflectionDb.fitted', meaning: 'The same, as fitted.' },
    reflection_low_db: {
      label: 'low',
      ...inDb(1),
      value: 'reflectionDb.ci95.0',
      meaning: 'The low end of its 95 % interval.',
    },
    reflection_high_db: { label: 'high', ...inDb(1), value: 'reflectionDb.ci95.1', meaning: 'The high end.' },
    given_transmission_db: {
      label: 'transmission, given',
      ...inDb(1),
      value: 'transmissionDb.given',
      meaning: 'Its mean power transmission, as given; -200 dB at the least.',
    },
    transmission_db: { label: 'fitted', ...inDb(1), value: 'transmissionDb.fitted', meaning: 'The same, as fitted.' },
    transmission_low_db: {
      label: 'low',
      ...inDb(1),
      value: 'transmissionDb.ci95.0',
      meaning: 'The low end of its 95 % interval.',
    },
    transmission_high_db: { label: 'high', ...inDb(1), value: 'transmissionDb.ci95.1', meaning: 'The high end.' },
  },
});

const LINKS = defineTable<HeldOutLink>({
  id: 'links',
  title: 'Path loss of each link, as predicted without it',
  note: 'A level in dBm counts as its negative.',
  place: 'report',
  rows: 'calibrated.heldOut.links',
  columns: {
    transmitter: { value: 'transmitter', meaning: "The transmitter's name." },
    spot: { value: 'spot', meaning: 'The first position of its spot.' },
    measured_db: {
      label: 'measured',
      ...inDb(1),
      value: 'measuredDb',
      meaning: 'The mean over the spot, without the noise.',
    },
    after_db: { label: 'calibrated', ...inDb(1), value: 'afterDb', meaning: 'From the calibration that left it out.' },
    sd_db: {
      label: 's.d.',
      ...inDb(1),
      value: 'sdDb',
      meaning: "That prediction's standard deviation, from the other folds' errors.",
    },
    before_db: {
      label: 'as given',
      ...inDb(1),
      value: 'beforeDb',
      meaning: 'From the plan as given, with no scattering.',
    },
    distance_law_db: {
      label: 'law of distance',
      ...inDb(1),
      value: 'distanceLawDb',
      meaning: 'From a line over the logarithm of distance.',
    },
    interpolated_db: {
      label: 'interpolated',
      ...inDb(1),
      value: 'interpolatedDb',
      meaning: 'From kriging the other measurements.',
    },
  },
});

const AGAINST_MEASURED: FigureDeclaration = {
  id: 'measured-predicted',
  title: 'Measured against predicted',
  note: 'Each link as predicted by a fit that left it out. A level in dBm counts as its negative.',
  isToScale: true,
  compute({ results: { calibrated } }) {
    if (!calibrated) return undefined;
    const { links } = calibrated.heldOut;
    const all = links.flatMap(({ measuredDb, beforeDb, afterDb }) => [measuredDb, beforeDb, afterDb]);
    const range = roundRange([all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))]);
    const points = (key: 'beforeDb' | 'afterDb'): Pick<Series, 'x' | 'y' | 'labels'> => ({
      x: links.map(({ measuredDb }) => measuredDb),
      y: links.map((link) => link[key]),
      labels: links.map(({ transmitter, spot }) => `${transmitter} ${spot}`),
    });
    return {
      x: { label: 'Measured path loss', unit: 'dB', range },
      y: { label: 'Predicted path loss', unit: 'dB', range },
      series: [
        { name: 'no error', colour: 'grey', width: 1, x: range, y: range },
        { name: 'the plan as given', colour: 'orange', shape: 'rings', ...points('beforeDb') },
        { name: 'calibrated', colour: 'blue', shape: 'points', ...points('afterDb') },
      ],
    };
  },
};

const signed = (value: number, decimals: number): string => (value > 0 ? '+' : '') + value.toFixed(decimals);

function changeOf({ name, reflectionDb, transmissionDb }: ChangedSurface): string {
  return `${name}: reflection ${signed(reflectionDb, 1)} dB, transmission ${signed(transmissionDb, 1)} dB`;
}

const CHANGES: FigureDeclaration = {
  id: 'changed-walls',
  title: 'Which walls changed',
  isToScale: true,
  x: { label: 'x', unit: 'm' },
  y: { label: 'y', unit: 'm' },
  compute({ results: { calibrated } }) {
    if (!calibrated) return undefined;
    const { surfaces, heldOut } = calibrated;
    const strokes = (isIt: (surface: ChangedSurface) => boolean): Pick<Series, 'x' | 'y' | 'labels'> => {
      const some = surfaces.filter(isIt);
      return {
        x: some.flatMap(({ fitted }) => [fitted[0], fitted[2], NaN]),
        y: some.flatMap(({ fitted }) => [fitted[1], fitted[3], NaN]),
        labels: some.map(changeOf).flatMap((change) => [change, change, '']),
      };
    };
    const moved = [
      ...new Map(
        surfaces.filter(({ shiftM }) => Math.abs(shiftM) >= MOVED_M).map((each) => [each.name, each]),
      ).values(),
    ];
    const ends = (key: 'from' | 'to', name: 'transmitter' | 'spot'): Pick<Series, 'x' | 'y' | 'labels'> => {
      const links = [...new Map(heldOut.links.map((link) => [link[key].join(), link])).values()];
      return {
        x: links.map((link) => link[key][0]),
        y: links.map((link) => link[key][1]),
        labels: links.map((link) => link[name]),
      };
    };
    const series: Series[] = [
      {
        name: 'reflects as given',
        colour: 'grey',
        width: 1,
        ...strokes(({ reflectionDb }) => Math.abs(reflectionDb) < CHANGED_DB),
      },
      {
        name: 'reflects more',
        colour: 'vermilion',
        width: 2,
        ...strokes(({ reflectionDb }) => reflectionDb >= CHANGED_DB),
      },
      {
        name: 'reflects less',
        colour: 'blue',
        width: 2,
        ...strokes(({ reflectionDb }) => reflectionDb <= -CHANGED_DB),
      },
      {
        name: 'lets more or less through',
        colour: 'ink',
        width: 1,
        dash: 'dotted',
        ...strokes(({ transmissionDb }) => Math.abs(transmissionDb) >= CHANGED_DB),
      },
      {
        ...{ name: 'moved', colour: 'purple', shape: 'rings', showsLabels: true },
        x: moved.map(({ fitted }) => (fitted[0] + fitted[2]) / 2),
        y: moved.map(({ fitted }) => (fitted[1] + fitted[3]) / 2),
        labels: moved.map(({ name, shiftM }) => `${name}: ${signed(1000 * shiftM, 0)} mm`),
      },
      {
        name: 'transmitters',
        colour: 'orange',
        shape: 'points',
        showsLabels: 'if-room',
        ...ends('from', 'transmitter'),
      },
      { name: 'measured spots', colour: 'green', shape: 'points', ...ends('to', 'spot') },
    ];
    return {
      note: `Changes of ${CHANGED_DB} dB head-on, and of ${1000 * MOVED_M} mm, or more. The tables have the floor and the ceiling.`,
      series: series.filter(({ x }) => x.length > 0),
    };
  },
};

export const OF_CALIBRATION: Declared = {
  tables: [ERRORS, MATERIALS, NUMBERS, LINKS],
  figures: [AGAINST_MEASURED, CHANGES],
};
