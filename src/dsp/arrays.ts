/** NaN is passed over. Without values, the least is Infinity and the greatest -Infinity. */
export function rangeOf(values: Float64Array): { min: number; max: number; hasNaN: boolean } {
  let min = Infinity;
  let max = -Infinity;
  let hasNaN = false;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    if (value !== value) hasNaN = true;
  }
  return { min, max, hasNaN };
}

/** out = a + factor b. */
export function addScaled(out: Float64Array, a: Float64Array, b: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}

export function addTo(totals: Float64Array, values: Float64Array): Float64Array {
  return addScaled(totals, totals, values, 1);
}

export function multiplied(values: Float64Array, factor: number): Float64Array {
  return addScaled(new Float64Array(values.length), new Float64Array(values.length), values, factor);
}

export function innerProduct(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** sums[n] is that of the values before n. */
export function runningSums(values: Float64Array): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
  return sums;
}
