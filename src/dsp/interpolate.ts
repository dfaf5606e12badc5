import { bisectRight } from 'd3-array';

/** Linear interpolation in a table with rising x. Outside it, the nearest end holds. */
export function interpolate(xs: Float64Array, ys: Float64Array, x: number): number {
  const high = bisectRight(xs, x);
  const low = high - 1;
  if (low < 0 || high === xs.length) return ys[Math.max(0, low)];
  return ys[low] + ((x - xs[low]) * (ys[high] - ys[low])) / (xs[high] - xs[low]);
}
