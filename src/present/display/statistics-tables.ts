import { group, least } from 'd3-array';
import { someOf } from '../../input/some-of.js';
import { doubtsAmong, doubtsOn } from '../../results/findings.js';
import { plural } from '../../results/format.js';
import type { Results } from '../../results/results.js';
import {
  ALL_LINKS,
  hasValue,
  type Angle,
  type ChannelStatistics,
  type ClusteredPath,
  type Estimate,
  type Link,
  type LinkSet,
  type Statistic,
  type ThresholdEffect,
} from '../../results/statistics.js';
import { defineTable, type Columns } from './declaration.js';
import { inDb, inNs } from './link-tables.js';
import { describeThresholds, doubtsOf, filledRows, SIGHT_NAMES, STATISTIC_ROWS, subsetsOf } from './statistics-rows.js';
import type { StatisticRow, Subset } from './statistics-rows.js';

/** A row of the paper's table. The one without a statistic counts the links. */
type PaperRow = { set: LinkSet; row?: StatisticRow };

function ofSubset(subset: Subset): Columns<PaperRow, never> {
  const estimateIn = ({ set, row }: PaperRow): Estimate | undefined => {
    const statistic = row && subsetsOf(set).includes(subset) ? set[subset]?.[row.key] : undefined;
    return hasValue(statistic) ? statistic : undefined;
  };
  const value: Columns<PaperRow, never>[string] = {
    label: SIGHT_NAMES[subset],
    value: (each) =>
      each.row ? estimateIn(each)?.value : subsetsOf(each.set).includes(subset) ? each.set.links[subset] : null,
    doubtedBy: ({ set, row }, results) => (row ? doubtsOf(results, set, subset, row.key) : []),
    meaning: { all: 'Over all links, where they are of both kinds.', los: 'With line of sight.', nlos: 'Without.' }[
      subset
    ],
  };
  if (subset === 'all') return { all: value };
  return {
    [subset]: value,
    [`${subset}_low`]: {
      label: 'low',
      value: (each) => estimateIn(each)?.ci95[0],
      meaning: 'The low end of its 95 % interval.',
    },
    [`${subset}_high`]: { label: 'high', value: (each) => estimateIn(each)?.ci95[1], meaning: 'The high end.' },
  };
}

const STANDARD = "TR 38.901's indoor office at this frequency";
const PAPER_COLUMNS: Columns<PaperRow, never> = {
  statistic: {
    value: ({ row }) => (row ? `${row.parameter[0]}: ${row.part[0]}` : 'links'),
    meaning: 'What the row gives.',
  },
  ...ofSubset('all'),
  ...ofSubset('los'),
  ...ofSubset('nlos'),
  tr38901_los: {
    label: '3GPP, LOS',
    value: ({ set, row }) => row && set.standard?.los[row.key],
    meaning: `${STANDARD}, with line of sight.`,
  },
  tr38901_nlos: {
    label: '3GPP, NLOS',
    value: ({ set, row }) => row && set.standard?.nlos[row.key],
    meaning: `${STANDARD}, without.`,
  },
};

function paperRows(sets: LinkSet[], results: Results): { rows: PaperRow[]; rowDecimals: number[]; note: string } {
  const rows = sets.flatMap((set): PaperRow[] => [{ set }, ...filledRows(set).map((row) => ({ set, row }))]);
  const thresholds =
    results.statistics && rows.some(({ row }) => row?.hasThreshold) ? ` ${describeThresholds(results.statistics)}` : '';
  return {
    rows,
    rowDecimals: rows.map(({ row }) => row?.decimals ?? 0),
    note: `Low and high are the ends of the 95 % interval; statistics-intervals.csv has the reason for each gap.${thresholds}`,
  };
}

/** The delay spread at the two usual thresholds that are nearest to 10 dB either side of the user's. */
function describeEffect({ thresholdEffect, underPeakDb, overNoiseDb }: ChannelStatistics): string {
  const ladder = thresholdEffect.filter((each) => each.overNoiseDb === overNoiseDb && each.underPeakDb !== underPeakDb);
  const nearest = [-10, 10].map((byDb) => least(ladder, (each) => Math.abs(each.underPeakDb - underPeakDb - byDb)));
  const others = [...new Set(nearest)].flatMap((each) =>
    each?.lgDs ? `${each.lgDs.toFixed(2)} within ${each.underPeakDb} dB` : [],
  );
  return others.length > 0 ? `The mean lg(DS / s) of all links would be ${others.join(', and ')}.` : '';
}

const PAPER = defineTable<PaperRow>({
  id: 'statistics',
  title: 'Channel statistics',
  isAnswer: true,
  rows: [],
  columns: PAPER_COLUMNS,
  compute({ results }) {
    const { statistics } = results;
    if (!statistics) return undefined;
    const [main, ...others] = statistics.sets;
    if (filledRows(main).length === 0) return undefined;
    const { note, ...rest } = paperRows([main], results);
    const more = others.length > 0 && `statistics-sets.csv has ${plural(others.length, 'further set')} of links.`;
    return {
      ...rest,
      title: `Channel statistics${main.name === ALL_LINKS ? '' : `: ${main.name}`}`,
      note: [note, describeEffect(statistics), more].filter(Boolean).join(' '),
    };
  },
});

const SET_COLUMN: Columns<{ set: LinkSet }, never> = {
  set: {
    value: ({ set }) => set.name,
    meaning: 'The polarisation, the band and the group of the links, where there are several.',
  },
};

const SETS = defineTable<PaperRow>({
  id: 'statistics-sets',
  title: 'Channel statistics of the other polarisations, bands and groups',
  place: 'report',
  rows: [],
  columns: { ...SET_COLUMN, ...PAPER_COLUMNS },
  compute: ({ results }) => results.statistics && paperRows(results.statistics.sets.slice(1), results),
});

const NOT_GIVEN = defineTable<{ what: string; reason: string }>({
  id: 'not-given',
  title: 'Not given',
  isAnswer: true,
  rows: [],
  columns: {
    what: { value: 'what', meaning: 'A statistic of the main set that has no number.' },
    reason: { value: 'reason', meaning: 'Why, or what would give it.' },
  },
  compute({ results: { statistics } }) {
    if (!statistics) return undefined;
    const [main] = statistics.sets;
    const filled = filledRows(main);
    const gaps = STATISTIC_ROWS.flatMap((row) => {
      const statistic = main.all[row.key];
      return statistic && !hasValue(statistic) && !filled.includes(row) ? { row, reason: statistic.reason } : [];
    });
    const nameOf = ({ parameter, part }: StatisticRow): string => {
      if (filled.every((row) => row.parameter !== parameter)) return parameter[0].replace(/^lg\((\w+).*|, dB$/, '$1');
      return `${parameter[0]}: ${gaps.filter(({ row }) => row.parameter === parameter).length > 1 ? 'some' : part[0]}`;
    };
    const rows = [...group(gaps, ({ reason }) => reason)].map(([reason, alike]) => {
      // A correlation goes with the parameter that it lacks.
      const causes = alike.filter(({ row }) => !row.key.startsWith('correlation'));
      return {
        what: someOf([...new Set((causes.length > 0 ? causes : alike).map(({ row }) => nameOf(row)))], 5),
        reason,
      };
    });
    return { rows: [...rows, ...statistics.mimoReasons] };
  },
});

type Interval = { set: LinkSet; subset: Subset; row: StatisticRow; statistic: Statistic };

const ofValue =
  (pick: (statistic: Estimate & { links: number }) => number) =>
  ({ statistic }: Interval): number | null =>
    hasValue(statistic) ? pick(statistic) : null;

const INTERVALS = defineTable<Interval>({
  id: 'statistics-intervals',
  title: 'Every statistic, with its interval or the reason why it has no number',
  place: 'csv',
  rows: [],
  columns: {
    ...SET_COLUMN,
    sight: { value: ({ subset }) => SIGHT_NAMES[subset], meaning: 'all, LOS or NLOS.' },
    statistic: { value: 'row.key', meaning: 'Its key in results.json.' },
    value: { value: ofValue(({ value }) => value), meaning: 'Its value.' },
    low: { value: ofValue(({ ci95 }) => ci95[0]), meaning: 'The low end of its 95 % interval.' },
    high: { value: ofValue(({ ci95 }) => ci95[1]), meaning: 'The high end.' },
    links: { value: ofValue(({ links }) => links), meaning: 'How many links it rests on.' },
    under_peak_db: {
      value: ({ row }, { statistics }) => (row.hasThreshold ? statistics?.underPeakDb : null),
      meaning: 'The threshold under the peak, if it depends on that.',
    },
    over_noise_db: {
      value: ({ row }, { statistics }) => (row.hasThreshold ? statistics?.overNoiseDb : null),
      meaning: 'That above the noise.',
    },
    reason: {
      value: ({ statistic }) => (hasValue(statistic) ? null : statistic.reason),
      meaning: 'Why it has no value.',
    },
  },
  compute: ({ results: { statistics } }) =>
    statistics && {
      rows: statistics.sets.flatMap((set) =>
        (['all', 'los', 'nlos'] as const).flatMap((subset) =>
          STATISTIC_ROWS.flatMap((row) => {
            const statistic = set[subset]?.[row.key];
            return statistic ? { set, subset, row, statistic } : [];
          }),
        ),
      ),
    },
});

const ANGLE = { unit: '°', decimals: 1 } as const;
const doubtsOnAngle =
  (angle: Angle) =>
  ({ folded, transmitter }: Link, results: Results): string[] =>
    doubtsAmong(results, folded?.includes(angle) ? ['paths', 'angularSpread'] : ['paths'], [transmitter]);

const NO_K = " A link without a K fades as Rayleigh's does, or noise hides it.";

const LINKS = defineTable<Link>({
  id: 'link-statistics',
  title: 'Statistics of each link',
  rows: 'statistics.links',
  columns: {
    transmitter: { value: 'transmitter', meaning: "The transmitter's name." },
    spot: { value: 'spot', meaning: "The link's first position, where the transmitter has several links." },
    positions: { decimals: 0, value: 'positions', meaning: 'How many positions it has.' },
    sight: { value: ({ sight }) => SIGHT_NAMES[sight], meaning: 'LOS or NLOS.' },
    sight_from: { label: 'from', value: 'sightFrom', meaning: 'table, plan or first arrival.' },
    distance_m: {
      label: 'distance',
      unit: 'm',
      decimals: 2,
      value: 'distanceM',
      doubtedBy: (link, results) =>
        link.distanceFrom === 'delay' ? doubtsOn(results, 'distance', link.transmitter) : [],
      meaning: 'Between its ends.',
    },
    distance_from: {
      label: 'from',
      value: 'distanceFrom',
      meaning: 'table, coordinates, or the delay of the first arrival.',
    },
    path_loss_db: {
      label: 'path loss',
      ...inDb(2),
      value: 'pathLossDb',
      doubt: 'pathLoss',
      meaning: 'Of the mean power, without the noise.',
    },
    delay_spread_ns: {
      label: 'DS',
      ...inNs(2),
      value: 'delaySpreadNs',
      doubt: 'spread',
      meaning: 'The RMS delay spread within the thresholds.',
    },
    range_db: {
      label: 'range',
      ...inDb(0),
      value: 'rangeDb',
      meaning: 'From the peak down to the higher of the two thresholds.',
    },
    k_factor_db: {
      label: 'K',
      ...inDb(1),
      value: 'kFactorDb',
      doubt: 'kFactor',
      meaning: "By the moment method, without the noise and the band's trend.",
    },
    k_factor_low_db: {
      label: 'K over',
      ...inDb(1),
      value: 'kFactorCi95.0',
      meaning: 'The low end of its 95 % interval, if it has one.',
    },
    k_factor_high_db: { label: 'K under', ...inDb(1), value: 'kFactorCi95.1', meaning: 'The high end.' },
    raw_k_factor_db: { label: 'raw K', ...inDb(1), value: 'rawKFactorDb', meaning: 'The same with both left in.' },
    azimuth_spread_deg: {
      label: 'ASA',
      ...ANGLE,
      value: 'azimuthSpreadDeg',
      doubtedBy: doubtsOnAngle('azimuth'),
      meaning: "The circular spread of the paths' azimuths.",
    },
    zenith_spread_deg: {
      label: 'ZSA',
      ...ANGLE,
      value: 'zenithSpreadDeg',
      doubtedBy: doubtsOnAngle('elevation'),
      meaning: 'That of their elevations.',
    },
  },
  compute: ({ results: { statistics } }) =>
    statistics && {
      note: describeThresholds(statistics) + (statistics.links.some(({ kFactorDb }) => kFactorDb === null) ? NO_K : ''),
      isAnswer: filledRows(statistics.sets[0]).length === 0,
    },
});

const CLUSTERS = defineTable<ClusteredPath & { link: Link }>({
  id: 'clusters',
  title: 'The paths within the threshold, and their clusters',
  place: 'csv',
  rows: [],
  columns: {
    transmitter: { value: 'link.transmitter', meaning: "The transmitter's name." },
    cluster: { value: 'cluster', meaning: 'From 1, in the order of arrival. Empty for a path that is in none.' },
    delay_ns: { value: 'delayNs', meaning: "The path's delay, as measured." },
    gain_db: { value: 'gainDb', meaning: 'Its gain.' },
    azimuth_deg: { value: 'azimuthDeg', meaning: 'Where it comes from, from x towards y.' },
    elevation_deg: { value: 'elevationDeg', meaning: 'The same, above the horizon.' },
  },
  compute({ results: { statistics } }) {
    const rows = statistics?.links.flatMap((link) => link.paths?.map((path) => ({ ...path, link })) ?? []);
    return rows?.length ? { rows } : undefined;
  },
});

const THRESHOLD_EFFECT = defineTable<ThresholdEffect>({
  id: 'threshold-effect',
  title: 'What the thresholds do to the means',
  place: 'report',
  rows: 'statistics.thresholdEffect',
  columns: {
    under_peak_db: {
      label: 'under the peak',
      ...inDb(0),
      value: 'underPeakDb',
      meaning: 'The threshold under the peak.',
    },
    over_noise_db: { label: 'over the noise', ...inDb(0), value: 'overNoiseDb', meaning: 'That above the noise.' },
    lg_ds: { label: 'lg(DS / s)', decimals: 3, value: 'lgDs', meaning: 'The mean over all links of the main set.' },
    lg_asa: { label: 'lg(ASA / °)', decimals: 3, value: 'lgAsa', meaning: 'The same.' },
    lg_zsa: { label: 'lg(ZSA / °)', decimals: 3, value: 'lgZsa', meaning: 'The same.' },
    noise_limited: {
      label: 'links cut by noise',
      decimals: 0,
      value: 'noiseLimited',
      meaning: 'At how many links the noise sets the higher threshold.',
    },
  },
});

export const STATISTICS_TABLES = [PAPER, LINKS, NOT_GIVEN, SETS, THRESHOLD_EFFECT, INTERVALS, CLUSTERS];
