import type { Look } from '../../results/figure.js';
import type { Quantity } from '../../results/findings.js';
import { plural } from '../../results/format.js';
import type { BySource, Distribution, Mimo, MimoFigures } from '../../results/mimo.js';
import { defineTable, type Columns, type FigureDeclaration } from './declaration.js';

type Source = keyof BySource<unknown>;

export const SOURCES: Record<Source, { name: string; look: Look; doubt?: Quantity }> = {
  measured: { name: 'measured', look: { colour: 'blue', width: 2.4 }, doubt: 'mimo' },
  rays: { name: 'rays alone', look: { colour: 'orange' } },
  enhanced: { name: 'rays + room model', look: { colour: 'green', dash: 'dotted', width: 2.4 }, doubt: 'level' },
  rayleigh: { name: 'Rayleigh', look: { colour: 'ink', dash: 'dashed' } },
};
const SOURCE_KEYS = Object.keys(SOURCES) as Source[];

const RATE = 'bit/s/Hz';
const MIMO_ROWS: { key: keyof MimoFigures; id: string; label: string; unit?: string; decimals: number }[] = [
  { key: 'capacity', id: 'capacity', label: 'Capacity', unit: RATE, decimals: 2 },
  { key: 'zeroForcing', id: 'zero-forcing', label: 'Zero-forcing sum rate', unit: RATE, decimals: 2 },
  { key: 'matchedFilter', id: 'matched-filter', label: 'Matched-filter sum rate', unit: RATE, decimals: 2 },
  { key: 'conditionDb', id: 'condition', label: 'Condition number', unit: 'dB', decimals: 1 },
  { key: 'userCorrelation', id: 'correlation', label: 'Correlation between users', decimals: 3 },
  { key: 'hardening', id: 'hardening', label: 'Variance of the gain', decimals: 3 },
];

function distributionOf(figures: MimoFigures | null, key: keyof MimoFigures): Partial<Distribution> {
  const value = figures?.[key] ?? {};
  return typeof value === 'number' ? { mean: value } : value;
}

export function meanIn(figures: MimoFigures | null, key: keyof MimoFigures): number | undefined {
  return distributionOf(figures, key).mean;
}

/** A lone user has no others to be told from. */
export function mimoRowsOf({ users, measured }: Mimo): typeof MIMO_ROWS {
  return MIMO_ROWS.filter(
    ({ key }) => measured[key] !== null && (users.length > 1 || key === 'capacity' || key === 'hardening'),
  );
}

export function describeArray({ users, antennas, snrDb }: Mimo): string {
  return `${plural(users.length, 'user')} and ${antennas} antennas, at ${snrDb} dB`;
}

/** What a tracer's neglect of scattering costs. */
function verdictOf({ measured, rays, enhanced }: Mimo): string {
  const errorOf = ({ capacity }: MimoFigures): string => {
    const percent = 100 * (capacity.mean / measured.capacity.mean - 1);
    if (Math.abs(percent) < 0.1) return 'right to 0.1\u00a0%';
    return `${Math.abs(percent).toFixed(1)}\u00a0% too ${percent < 0 ? 'low' : 'high'}`;
  };
  if (!rays) return '';
  return ` The rays alone put the capacity ${errorOf(rays)}${enhanced ? `, and with the room model ${errorOf(enhanced)}` : ''}.`;
}

type Row = (typeof MIMO_ROWS)[0];

const MEANS = defineTable<Row>({
  id: 'mimo',
  title: 'MIMO',
  isAnswer: true,
  rows: [],
  columns: {
    figure: {
      value: ({ label, unit }) => [label.toLowerCase(), unit].filter(Boolean).join(', '),
      meaning: 'What is given, as its mean over the tones.',
    },
    ...(Object.fromEntries(
      SOURCE_KEYS.map((source): [string, Columns<Row, never>[string]] => [
        source,
        {
          label: SOURCES[source].name,
          value: ({ key }, { mimo }) => mimo && meanIn(mimo[source], key),
          doubt: SOURCES[source].doubt,
          meaning:
            source === 'rayleigh'
              ? 'For independent Rayleigh fading, simulated.'
              : `For the channels: ${SOURCES[source].name}.`,
        },
      ]),
    ) as Columns<Row, never>),
  },
  compute({ results: { mimo } }) {
    if (!mimo) return undefined;
    const rows = mimoRowsOf(mimo);
    return {
      rows,
      rowDecimals: rows.map(({ decimals }) => decimals),
      title: `MIMO: ${describeArray(mimo)}`,
      note: `Means over ${mimo.tones} tones.${verdictOf(mimo)}`,
    };
  },
});

const OVER_ANTENNAS = defineTable<Partial<Distribution> & { antennas: number; source: Source; key: string }>({
  id: 'mimo-antennas',
  title: 'MIMO over the number of antennas',
  place: 'csv',
  rows: [],
  columns: {
    antennas: { value: 'antennas', meaning: 'How many of the positions are used, from the first.' },
    channels: { value: 'source', meaning: 'measured, rays, enhanced (the rays with the room model) or rayleigh.' },
    figure: { value: 'key', meaning: 'Its key in results.json.' },
    mean: { value: 'mean', meaning: 'Its mean over the tones.' },
    p10: { value: 'p10', meaning: 'The value that a tenth of the tones stay under.' },
    p50: { value: 'p50', meaning: 'The median.' },
    p90: { value: 'p90', meaning: 'The value that a tenth of the tones pass.' },
  },
  compute: ({ results: { mimo } }) =>
    mimo && {
      rows: mimo.overAntennas
        .flatMap((each) =>
          SOURCE_KEYS.flatMap((source) =>
            MIMO_ROWS.map(({ key }) => ({
              antennas: each.antennas,
              source,
              key,
              ...distributionOf(each[source], key),
            })),
          ),
        )
        .filter(({ mean }) => mean !== undefined),
    },
});

export const MIMO_TABLES = [MEANS, OVER_ANTENNAS];

export const MIMO_FIGURES = MIMO_ROWS.map(({ key, id, label, unit }): FigureDeclaration => ({
  id: `mimo-${id}`,
  title: key === 'hardening' ? 'Channel hardening' : label,
  isAnswer: key === 'capacity' || key === 'zeroForcing',
  y: { label, unit, isLog: key === 'hardening' },
  compute({ results: { mimo }, mark }) {
    if (!mimo || !mimoRowsOf(mimo).some((row) => row.key === key)) return undefined;
    const sizes = mimo.overAntennas.filter(({ measured }) => measured[key] !== null);
    if (sizes.length < 2) return undefined;
    return {
      note: `The mean over the tones, for ${plural(mimo.users.length, 'user')} at ${mimo.snrDb} dB. A smaller array is the first so many positions.`,
      x: { label: 'Antennas', isLog: true, isCount: true, range: [sizes[0].antennas, mimo.antennas] },
      series: SOURCE_KEYS.filter((source) => mimo[source]).map((source) => ({
        ...SOURCES[source].look,
        name: SOURCES[source].name + mark(SOURCES[source].doubt ?? []),
        x: sizes.map(({ antennas }) => antennas),
        y: sizes.map((each) => meanIn(each[source], key) || NaN),
      })),
    };
  },
}));
