/** Beyond this an angle is first reduced by a slow, exact remainder. */
const MOST_DEGREES: f64 = 1e12;
/** Adding this rounds a double to a whole number, and leaves that in its low bits. */
const ROUNDER: f64 = 6755399441055744;

// Taylor series, which are exact to the last place within 45 degrees: pairs of terms of sin(x) / x and cos(x), from the
// highest. They are kept in memory, since V8 builds a constant vector anew at each use.
const TERMS = 9;
const SERIES = memory.data(32 * TERMS, 16);
for (let term = 0, coefficient: f64 = 1; term < TERMS; term++) {
  v128.store(SERIES + 32 * (TERMS - 1 - term), f64x2.splat(coefficient), 16);
  coefficient /= 2 * term + 1;
  v128.store(SERIES + 32 * (TERMS - 1 - term), f64x2.splat(coefficient));
  coefficient /= -(2 * term + 2);
}

function step(sum: v128, square: v128, term: usize): v128 {
  return f64x2.add(f64x2.mul(sum, square), v128.load(term));
}

/** The two halves are summed side by side, which halves the wait. */
function series(square: v128, terms: usize): v128 {
  let high = inline.always(step(v128.load(terms), square, terms + 32));
  high = inline.always(step(high, square, terms + 64));
  high = inline.always(step(high, square, terms + 96));
  high = inline.always(step(high, square, terms + 128));
  let low = inline.always(step(v128.load(terms + 160), square, terms + 192));
  low = inline.always(step(low, square, terms + 224));
  low = inline.always(step(low, square, terms + 256));
  const fourth = f64x2.mul(square, square);
  return f64x2.add(low, f64x2.mul(high, f64x2.mul(fourth, fourth)));
}

/** Stores at `re` and `im` two magnitudes times the cosines and sines of two angles. Right angles are exact. */
export function storePhasors(magnitudes: v128, degrees: v128, re: usize, im: usize): void {
  const rounded = f64x2.add(f64x2.mul(degrees, f64x2.splat(1.0 / 90)), f64x2.splat(ROUNDER));
  const rightAngles = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const x = f64x2.mul(f64x2.sub(degrees, f64x2.mul(rightAngles, f64x2.splat(90))), f64x2.splat(Math.PI / 180));
  const square = f64x2.mul(x, x);
  const sin = f64x2.mul(x, inline.always(series(square, SERIES)));
  const cos = inline.always(series(square, SERIES + 16));
  // An odd quadrant swaps the two. The sine is negative in quadrants 2 and 3, and the cosine in 1 and 2.
  const isOdd = i64x2.neg(v128.and(rounded, i64x2.splat(1)));
  const sineSign = v128.and(i64x2.shl(rounded, 62), f64x2.splat(-0.0));
  const cosineSign = v128.xor(sineSign, i64x2.shl(rounded, 63));
  const zero = f64x2.splat(0);
  // Adding zero keeps a negative one out of the results.
  v128.store(re, f64x2.mul(magnitudes, f64x2.add(v128.xor(v128.bitselect(sin, cos, isOdd), cosineSign), zero)));
  v128.store(im, f64x2.mul(magnitudes, f64x2.add(v128.xor(v128.bitselect(cos, sin, isOdd), sineSign), zero)));
}

/** Turns magnitudes and degrees into real and imaginary parts, in place. Both have room for an even count. */
export function fromPolar(magnitudes: usize, degrees: usize, count: i32): void {
  for (const end = degrees + (count << 3); degrees < end; magnitudes += 16, degrees += 16) {
    if (v128.any_true(f64x2.gt(f64x2.abs(v128.load(degrees)), f64x2.splat(MOST_DEGREES)))) {
      store<f64>(degrees, load<f64>(degrees) % 360);
      store<f64>(degrees, load<f64>(degrees, 8) % 360, 8);
    }
    inline.always(storePhasors(v128.load(magnitudes), v128.load(degrees), magnitudes, degrees));
  }
}
