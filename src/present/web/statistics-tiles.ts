import { doubtsOn } from '../../results/findings.js';
import { plural } from '../../results/format.js';
import type { Results } from '../../results/results.js';
import { hasValue, type StatisticKey } from '../../results/statistics.js';
import { describeArray } from '../display/mimo.js';
import { doubtsOf, SIGHT_NAMES } from '../display/statistics-rows.js';
import type { Tile } from './headline.js';

/** Of the main set's larger part, with line of sight or without. Nothing where the run has none of these numbers. */
export function statisticsTiles(results: Results): Tile[] | undefined {
  const { statistics, mimo } = results;
  if (!statistics) return undefined;
  const [main] = statistics.sets;
  const sight = main.links.los >= main.links.nlos ? 'los' : 'nlos';
  const tileOf = (
    label: string,
    key: StatisticKey,
    show: (value: number) => string,
    unit?: string,
    basis = '',
  ): Tile[] => {
    const statistic = main[sight]?.[key];
    if (!hasValue(statistic)) return [];
    const detail = `${plural(statistic.links, `${SIGHT_NAMES[sight]} link`)}${basis}`;
    const interval = `95 %: ${statistic.ci95.map(show).join(' to ')}`;
    return [
      { label, value: show(statistic.value), unit, interval, detail, doubts: doubtsOf(results, main, sight, key) },
    ];
  };
  const tiles = [
    ...tileOf('Path-loss exponent', 'closeIn.exponent', (value) => value.toFixed(2), undefined, ', close-in'),
    ...tileOf(
      'Delay spread',
      'lgDs.mean',
      (lg) => (10 ** (lg + 9)).toFixed(1),
      'ns',
      `, within ${statistics.underPeakDb} dB`,
    ),
    ...(mimo
      ? [
          {
            label: 'Capacity',
            value: mimo.measured.capacity.mean.toFixed(1),
            unit: 'bit/s/Hz',
            detail: describeArray(mimo),
            doubts: doubtsOn(results, 'mimo'),
          },
        ]
      : []),
  ];
  return tiles.length > 0 ? tiles : undefined;
}
