import type { Look, Range, Series } from '../../results/figure.js';

const STEPS = 200;

export function evenly([from, to]: Range): Float64Array {
  return new Float64Array(STEPS + 1).map((_, i) => from + ((to - from) * i) / STEPS);
}

export interface EstimatePoint {
  name: string;
  x: number;
  y: number;
  interval?: Range;
  isDoubted?: boolean;
}

/** A point for each estimate, over its 95 % interval where it has one. */
export function estimateSeries(
  points: EstimatePoint[],
  colour: Look['colour'] = 'blue',
  name = 'transmitter',
  intervalName = '95 % interval',
): Series[] {
  const bars = points.flatMap(({ x, interval }) => (interval ? [...interval, NaN].map((y) => ({ x, y })) : []));
  const along = (list: { x: number; y: number }[]): Pick<Series, 'x' | 'y'> => ({
    x: list.map(({ x }) => x),
    y: list.map(({ y }) => y),
  });
  const doubted = points.some(({ isDoubted }) => isDoubted) && {
    doubted: points.map(({ isDoubted = false }) => isDoubted),
  };
  const all: Series[] = [
    { name: intervalName, colour, shape: 'bars', width: 1.2, ...along(bars) },
    { name, colour, shape: 'points', labels: points.map((point) => point.name), ...along(points), ...doubted },
  ];
  return all.filter(({ x }) => x.length > 0);
}
