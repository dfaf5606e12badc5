type Numbers = readonly number[] | Float64Array;

/** The upper quartile of the standard normal distribution: the median absolute deviation over the standard one. */
export const QUARTILE_Z = 0.6745;

export function sum(values: Numbers): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: Numbers): number {
  return sum(values) / values.length;
}

/** The sample standard deviation (N - 1), or null for fewer than two values. */
export function standardDeviation(values: Numbers): number | null {
  if (values.length < 2) return null;
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

/** Making an array for a short list costs more than sorting it. */
const sorting = new Float64Array(2048);

export function median(values: Numbers): number {
  const sorted = values.length > sorting.length ? new Float64Array(values.length) : sorting.subarray(0, values.length);
  sorted.set(values);
  sorted.sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The index of the first largest value. */
export function argMax(values: Numbers): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export interface Line {
  slope: number;
  intercept: number;
  r2: number;
}

/** The least-squares line through the points. R² is 0 where y is constant. */
export function fitLine(x: Numbers, y: Numbers): Line {
  const [meanX, meanY] = [mean(x), mean(y)];
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let i = 0; i < x.length; i++) {
    xx += (x[i] - meanX) ** 2;
    xy += (x[i] - meanX) * (y[i] - meanY);
    yy += (y[i] - meanY) ** 2;
  }
  const slope = xy / xx;
  return { slope, intercept: meanY - slope * meanX, r2: yy > 0 ? (xy * xy) / (xx * yy) : 0 };
}
