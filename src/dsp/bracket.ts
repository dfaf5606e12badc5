/** The entries of a rising table on either side of x, and the share of the way between them. Outside it, the nearest end. */
export function bracket(xs: ArrayLike<number>, x: number): [low: number, high: number, share: number] {
  let [low, high] = [0, xs.length - 1];
  if (x <= xs[low]) return [low, low, 0];
  if (x >= xs[high]) return [high, high, 0];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return [low, high, (x - xs[low]) / (xs[high] - xs[low])];
}
