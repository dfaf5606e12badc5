// Complex numbers, each one vector: the real part, then the imaginary. That is how fft.js lays them out.

function times(a: v128, b: v128): v128 {
  const straight = f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0));
  const crossed = f64x2.mul(v128.shuffle<f64>(a, a, 1, 0), v128.shuffle<f64>(b, b, 1, 1));
  return v128.shuffle<f64>(f64x2.sub(straight, crossed), f64x2.add(straight, crossed), 0, 3);
}

/** out = (re + j im) factors. */
export function weave(re: usize, im: usize, factors: usize, out: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count << 3); at += 8) {
    const value = f64x2(load<f64>(re + at), load<f64>(im + at));
    v128.store(out + 2 * at, inline.always(times(value, v128.load(factors + 2 * at))));
  }
}

/** out = values factors, with its parts swapped. */
export function multiplySwapping(values: usize, factors: usize, out: usize, count: i32): void {
  for (let at: usize = 0; at < usize(count << 4); at += 16) {
    const product = inline.always(times(v128.load(values + at), v128.load(factors + at)));
    v128.store(out + at, v128.shuffle<f64>(product, product, 1, 0));
  }
}

/** re + j im += scale values factors. */
export function unweaveAdding(values: usize, factors: usize, re: usize, im: usize, count: i32, scale: f64): void {
  for (let at: usize = 0; at < usize(count << 3); at += 8) {
    const product = inline.always(times(v128.load(values + 2 * at), v128.load(factors + 2 * at)));
    store<f64>(re + at, load<f64>(re + at) + scale * f64x2.extract_lane(product, 0));
    store<f64>(im + at, load<f64>(im + at) + scale * f64x2.extract_lane(product, 1));
  }
}
