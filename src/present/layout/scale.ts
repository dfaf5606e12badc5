import { extent } from 'd3-array';
import type { Axis, Range } from '../../results/figure.js';
import { significant } from '../../results/format.js';

/** Of the data's span, at each end of an axis that has no range of its own. */
const [PADDING, PADDING_OF_PLAN] = [0.07, 0.03];

export interface Tick {
  value: number;
  text: string;
}

/** An axis with its range settled. */
export type Scale = Axis & { range: Range };

/** Where a value lies along an axis, from 0 to 1. NaN where it has no place. */
export function shareOf(value: number, { range: [from, to], isLog }: Scale): number {
  const share = isLog ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  return Number.isFinite(share) ? share : NaN;
}

export function valueAt(share: number, { range: [from, to], isLog }: Scale): number {
  return isLog ? from * (to / from) ** share : from + share * (to - from);
}

/** Gives an axis a range that holds the values, unless it has one that can be drawn. */
export function scaleOf(axis: Axis, values: number[], isToScale = false): Scale {
  if (axis.names) return { ...axis, range: [-0.5, Math.max(1, axis.names.length) - 0.5] };
  if (axis.range && shareOf(axis.range[1], { ...axis, range: axis.range }) === 1) return { ...axis, range: axis.range };
  const even = (axis.isLog ? values.map(Math.log10) : values).filter(Number.isFinite);
  const [low = 0, high = 0] = extent(even);
  const margin =
    high - low > 1e-9 * Math.abs(high)
      ? (isToScale ? PADDING_OF_PLAN : PADDING) * (high - low)
      : Math.abs(high) / 10 || 1;
  const [from, to] = [low - margin, high + margin].map((end) => (axis.isLog ? 10 ** end : end));
  return { ...axis, range: [from, to] };
}

function multiples(step: number, [from, to]: Range): number[] {
  const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step || 0);
}

/** Sets of round values in a range, from the finest. */
function roundValues({ range: ends, isLog, names, unit }: Scale): number[][] {
  const range: Range = [Math.min(...ends), Math.max(...ends)];
  if (names) return names.map((_, skipped) => multiples(skipped + 1, range));
  if (isLog && range[1] > 5 * range[0]) {
    const decades: Range = [Math.log10(range[0]) - 1, Math.log10(range[1])];
    const within = (value: number): boolean => value > 0.999 * range[0] && value < 1.001 * range[1];
    const powers = (step: number): number[] => multiples(step, decades).map((exponent) => 10 ** exponent);
    const finest = range[1] < 100 * range[0] ? [powers(1).flatMap((power) => [power, 2 * power, 5 * power])] : [];
    return [...finest, ...[1, 2, 3, 5, 10, 20, 50].map(powers)].map((values) => values.filter(within));
  }
  const decade = 10 ** Math.floor(Math.log10((range[1] - range[0]) / 12));
  const steps = unit === '°' && range[1] - range[0] >= 90 ? [15, 30, 45, 90, 180] : [];
  return [...steps, ...[1, 2, 5, 10, 20, 50, 100].map((factor) => factor * decade)]
    .map((step) => multiples(step, range))
    .filter((values) => values.length <= 13);
}

/** The most ticks that leave each label the room that it asks for, on an axis of this length. */
export function ticksOf(scale: Scale, length: number, roomFor: (text: string) => number): Tick[] {
  const sets = roundValues(scale).map((values) =>
    values
      .filter((value) => !scale.isCount || Number.isInteger(value))
      .map((value) => ({ value, text: scale.names ? scale.names[value] : significant(value, 12) })),
  );
  const fits = (ticks: Tick[]): boolean =>
    ticks.slice(1).every(({ value, text }, i) => {
      const gap = length * Math.abs(shareOf(value, scale) - shareOf(ticks[i].value, scale));
      return gap >= (roomFor(text) + roomFor(ticks[i].text)) / 2;
    });
  return sets.find(fits) ?? [];
}
