import { extent, group } from 'd3-array';
import { CURVE_COLOURS, type Look, type Series } from '../../results/figure.js';
import {
  freeSpaceDb,
  hasValue,
  isIn,
  type ChannelStatistics,
  type Link,
  type Sight,
  type StatisticKey,
} from '../../results/statistics.js';
import type { FigureDeclaration } from './declaration.js';
import { evenly } from './estimates.js';
import { describeThresholds, doubtsOf, SIGHT_NAMES } from './statistics-rows.js';

const COLOURS = { los: 'blue', nlos: 'orange' } as const satisfies Record<Sight, Look['colour']>;

/** The links of the main set. */
function bySight({ sets: [main], links }: ChannelStatistics): [Sight, Link[]][] {
  return [
    ...group(
      links.filter((link) => isIn(main, link)),
      ({ sight }) => sight,
    ),
  ].sort(([a], [b]) => a.localeCompare(b));
}

const PATH_LOSS: FigureDeclaration = {
  id: 'path-loss-models',
  title: 'Path loss and its models',
  isAnswer: true,
  y: { label: 'Path loss', unit: 'dB' },
  compute({ results, results: { statistics }, mark }) {
    if (!statistics) return undefined;
    const [main] = statistics.sets;
    const sights = bySight(statistics).map(([sight, all]) => ({
      sight,
      links: all.filter(({ distanceM, pathLossDb }) => distanceM && pathLossDb !== null),
    }));
    const spanOf = (links: Link[]): Float64Array => {
      const [from = NaN, to = NaN] = extent(links, ({ distanceM }) => distanceM);
      return evenly([from, to]);
    };
    const all = sights.flatMap(({ links }) => links);
    if (all.length < 2) return undefined;
    const line = (name: string, look: Look, x: Float64Array, at1mDb: number, exponent: number): Series => ({
      name,
      ...look,
      x,
      y: x.map((metres) => at1mDb + 10 * exponent * Math.log10(metres)),
    });
    const series = sights.flatMap(({ sight, links }): Series[] => {
      const [name, colour, x] = [SIGHT_NAMES[sight], COLOURS[sight], spanOf(links)];
      const doubt = mark(doubtsOf(results, main, sight, 'closeIn.exponent'));
      const [closeIn, exponent, intercept] = (
        ['closeIn.exponent', 'floating.exponent', 'floating.interceptDb'] as const
      ).map((key) => main[sight]?.[key]);
      return [
        {
          ...{ name, colour, shape: 'points' },
          x: links.map(({ distanceM }) => distanceM ?? NaN),
          y: links.map(({ pathLossDb }) => pathLossDb ?? NaN),
          labels: links.map(({ transmitter, spot }) => [transmitter, spot].filter(Boolean).join(' ')),
        },
        ...(hasValue(closeIn)
          ? [line(`close-in, n = ${closeIn.value.toFixed(2)}${doubt}`, { colour }, x, freeSpaceDb(main), closeIn.value)]
          : []),
        ...(hasValue(exponent) && hasValue(intercept)
          ? [
              line(
                `floating, n = ${exponent.value.toFixed(2)}${doubt}`,
                { colour, dash: 'dashed' },
                x,
                intercept.value,
                exponent.value,
              ),
            ]
          : []),
      ];
    });
    const freeSpace =
      main.startHz > 0
        ? [line('free space', { colour: 'grey', dash: 'dotted' }, spanOf(all), freeSpaceDb(main), 2)]
        : [];
    const [from = 1, to = 1] = extent(all, ({ distanceM }) => distanceM);
    return {
      x: { label: 'Distance', unit: 'm', isLog: true, range: [from / 1.1, to * 1.1] },
      series: [...series, ...freeSpace],
    };
  },
};

function distribution(
  id: string,
  label: string,
  unit: string,
  field: 'delaySpreadNs' | 'kFactorDb' | 'azimuthSpreadDeg' | 'zenithSpreadDeg',
  key: StatisticKey,
): FigureDeclaration {
  return {
    id: `distribution-${id}`,
    title: `Distribution of the ${label}`,
    isAnswer: unit !== '°',
    x: { label: label[0].toUpperCase() + label.slice(1), unit },
    y: { label: 'Cumulative probability', range: [0, 1] },
    compute({ results, results: { statistics }, mark }) {
      if (!statistics) return undefined;
      const series = bySight(statistics).flatMap(([sight, links]): Series[] => {
        const values = links.flatMap((link) => link[field] ?? []).sort((a, b) => a - b);
        if (values.length < 2) return [];
        const steps = {
          x: values.flatMap((value) => [value, value]),
          y: values.flatMap((_, i) => [i / values.length, (i + 1) / values.length]),
        };
        return [
          {
            name: `${SIGHT_NAMES[sight]}, ${values.length} links${mark(doubtsOf(results, statistics.sets[0], sight, key))}`,
            colour: COLOURS[sight],
            ...steps,
          },
        ];
      });
      return { series, note: field === 'kFactorDb' ? 'By the moment method.' : describeThresholds(statistics) };
    },
  };
}

const THRESHOLD_EFFECT: FigureDeclaration = {
  id: 'threshold-effect',
  title: 'Delay spread against the threshold',
  isAnswer: true,
  x: { label: 'Threshold under the peak', unit: 'dB' },
  y: { label: 'Delay spread', unit: 'ns' },
  compute({ results, results: { statistics }, mark }) {
    if (!statistics) return undefined;
    const { underPeakDb, overNoiseDb, thresholdEffect } = statistics;
    const ladder = thresholdEffect.filter((each) => each.overNoiseDb === overNoiseDb);
    const along = (some: typeof ladder): Pick<Series, 'x' | 'y'> => ({
      x: some.map((each) => each.underPeakDb),
      y: some.map(({ lgDs }) => 10 ** (9 + (lgDs ?? NaN))),
    });
    return {
      note: `The geometric mean over the links, of what is ${overNoiseDb} dB or more above the noise.`,
      series: [
        {
          name: `mean${mark(doubtsOf(results, statistics.sets[0], 'all', 'lgDs.mean'))}`,
          colour: 'blue',
          ...along(ladder),
        },
        {
          name: 'as set',
          colour: 'vermilion',
          shape: 'rings',
          ...along(ladder.filter((each) => each.underPeakDb === underPeakDb)),
        },
      ],
    };
  },
};

const CLUSTERS: FigureDeclaration = {
  id: 'clusters',
  title: 'Clusters of paths',
  per: 'transmitter',
  x: { label: 'Delay', unit: 'ns' },
  compute({ results: { statistics }, result, mark }) {
    const link = statistics?.links.find(
      ({ transmitter, paths }) => transmitter === result.name && paths?.some(({ cluster }) => cluster),
    );
    if (!statistics || !link) return undefined;
    const angle = link.azimuthSpreadDeg === null && link.zenithSpreadDeg !== null ? 'elevationDeg' : 'azimuthDeg';
    return {
      note: `The paths within ${statistics.underPeakDb} dB of the strongest. A line joins those of a cluster.`,
      y: { label: (angle === 'azimuthDeg' ? 'Azimuth' : 'Elevation') + mark('paths'), unit: '°' },
      series: [...group(link.paths ?? [], ({ cluster }) => cluster)].flatMap(([cluster, paths]): Series[] => {
        const shown = {
          name: 'paths',
          colour: cluster ? CURVE_COLOURS[(cluster - 1) % CURVE_COLOURS.length] : ('ink' as const),
          x: paths.map(({ delayNs }) => delayNs),
          y: paths.map((path) => path[angle]),
        };
        const name = cluster ? `cluster ${cluster}` : 'no cluster';
        const points: Series = {
          ...shown,
          shape: 'points',
          labels: paths.map(({ gainDb }) => `${name}, ${gainDb.toFixed(1)} dB`),
        };
        return cluster ? [{ ...shown, isFaint: true, width: 1 }, points] : [points];
      }),
    };
  },
};

export const STATISTICS_FIGURES = [
  PATH_LOSS,
  distribution('delay-spread', 'delay spread', 'ns', 'delaySpreadNs', 'lgDs.mean'),
  distribution('k-factor', 'K-factor', 'dB', 'kFactorDb', 'kDb.mean'),
  distribution('azimuth-spread', 'azimuth spread', '°', 'azimuthSpreadDeg', 'lgAsa.mean'),
  distribution('zenith-spread', 'zenith spread', '°', 'zenithSpreadDeg', 'lgZsa.mean'),
  THRESHOLD_EFFECT,
  CLUSTERS,
];
