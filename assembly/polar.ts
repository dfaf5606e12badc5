/** Beyond this an angle is first reduced by a slow, exact remainder. */
const MOST_DEGREES: f64 = 1e12;
/** Adding this rounds a double to a whole number, and leaves that in its low bits. */
const ROUNDER: f64 = 6755399441055744;

function step(sum: v128, square: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, square), f64x2.splat(coefficient));
}

// Taylor series, which are exact to the last place within 45 degrees.
function sine(x: v128, square: v128): v128 {
  let sum = f64x2.splat(-1.0 / 1307674368000);
  sum = inline.always(step(sum, square, 1.0 / 6227020800));
  sum = inline.always(step(sum, square, -1.0 / 39916800));
  sum = inline.always(step(sum, square, 1.0 / 362880));
  sum = inline.always(step(sum, square, -1.0 / 5040));
  sum = inline.always(step(sum, square, 1.0 / 120));
  sum = inline.always(step(sum, square, -1.0 / 6));
  return f64x2.mul(x, inline.always(step(sum, square, 1)));
}

function cosine(square: v128): v128 {
  let sum = f64x2.splat(1.0 / 20922789888000);
  sum = inline.always(step(sum, square, -1.0 / 87178291200));
  sum = inline.always(step(sum, square, 1.0 / 479001600));
  sum = inline.always(step(sum, square, -1.0 / 3628800));
  sum = inline.always(step(sum, square, 1.0 / 40320));
  sum = inline.always(step(sum, square, -1.0 / 720));
  sum = inline.always(step(sum, square, 1.0 / 24));
  sum = inline.always(step(sum, square, -1.0 / 2));
  return inline.always(step(sum, square, 1));
}

/** Stores at `re` and `im` two magnitudes times the cosines and sines of two angles. Right angles are exact. */
export function storePhasors(magnitudes: v128, degrees: v128, re: usize, im: usize): void {
  const rounded = f64x2.add(f64x2.mul(degrees, f64x2.splat(1.0 / 90)), f64x2.splat(ROUNDER));
  const rightAngles = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const x = f64x2.mul(f64x2.sub(degrees, f64x2.mul(rightAngles, f64x2.splat(90))), f64x2.splat(Math.PI / 180));
  const square = f64x2.mul(x, x);
  const sin = inline.always(sine(x, square));
  const cos = inline.always(cosine(square));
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
