// Plain loops over arrays of doubles. JavaScript runs them nearly as fast, but only after each thread has spent longer on
// compiling them than a small campaign spends in them.

/** What the summaries carry from one call to the next. The host sets it first, and reads it last. */
const TALLY = memory.data(32, 8);

export function tally(): usize {
  return TALLY;
}

function powerAt(re: usize, im: usize, at: i32): f64 {
  return load<f64>(re + at) * load<f64>(re + at) + load<f64>(im + at) * load<f64>(im + at);
}

/** Tallies the least and the greatest value, which pass NaN over, and 1 if there is a NaN. */
export function tallyRange(count: i32, values: usize): void {
  let least = v128.load64_splat(TALLY);
  let greatest = v128.load64_splat(TALLY, 8);
  let nans = i64x2.splat(0);
  store<f64>(values + (count << 3), load<f64>(values));
  for (let at = 0; at < count << 3; at += 16) {
    least = f64x2.pmin(least, v128.load(values + at));
    greatest = f64x2.pmax(greatest, v128.load(values + at));
    nans = v128.or(nans, f64x2.ne(v128.load(values + at), v128.load(values + at)));
  }
  if (v128.any_true(nans)) store<f64>(TALLY, 1, 16);
  store<f64>(TALLY, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
  store<f64>(TALLY, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
}

function powersAt(re: usize, im: usize, at: i32): v128 {
  const real = v128.load(re + at);
  const imaginary = v128.load(im + at);
  return f64x2.add(f64x2.mul(real, real), f64x2.mul(imaginary, imaginary));
}

/** Tallies the total, the greatest and the least of |z|². The even and the odd values are summed apart. */
export function tallyPower(count: i32, re: usize, im: usize): void {
  let total = v128.load64_zero(TALLY);
  let greatest = v128.load64_splat(TALLY, 8);
  let least = v128.load64_splat(TALLY, 16);
  for (let at = 0; at < (count & ~1) << 3; at += 16) {
    const powers = inline.always(powersAt(re, im, at));
    total = f64x2.add(total, powers);
    greatest = f64x2.pmax(greatest, powers);
    least = f64x2.pmin(least, powers);
  }
  if (count & 1) {
    const last = powerAt(re, im, (count - 1) << 3);
    total = f64x2.add(total, f64x2(last, 0));
    greatest = f64x2.pmax(greatest, f64x2.splat(last));
    least = f64x2.pmin(least, f64x2.splat(last));
  }
  store<f64>(TALLY, f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1));
  store<f64>(TALLY, max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)), 8);
  store<f64>(TALLY, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)), 16);
}

/** Tallies the least value whose |z|² reaches `level`. */
export function tallyLeastAbove(count: i32, values: usize, re: usize, im: usize, level: f64): void {
  let least = load<f64>(TALLY);
  for (let at = 0; at < count << 3; at += 8) {
    if (load<f64>(values + at) < least) {
      if (inline.always(powerAt(re, im, at)) >= level) least = load<f64>(values + at);
    }
  }
  store<f64>(TALLY, least);
}

export function dotProduct(count: i32, a: usize, b: usize): f64 {
  let total: f64 = 0;
  for (let at = 0; at < count << 3; at += 8) total += load<f64>(a + at) * load<f64>(b + at);
  return total;
}

// The rest overwrite their first array, which has room for an even count.

export function addPower(count: i32, totals: usize, re: usize, im: usize): void {
  for (let at = 0; at < count << 3; at += 16)
    v128.store(totals + at, f64x2.add(v128.load(totals + at), inline.always(powersAt(re, im, at))));
}

export function addScaled(count: i32, totals: usize, values: usize, factor: f64): void {
  for (let at = 0; at < count << 3; at += 16)
    v128.store(totals + at, f64x2.add(v128.load(totals + at), f64x2.mul(v128.load(values + at), f64x2.splat(factor))));
}

export function scale(count: i32, values: usize, factor: f64): void {
  for (let at = 0; at < count << 3; at += 16)
    v128.store(values + at, f64x2.mul(v128.load(values + at), f64x2.splat(factor)));
}

export function multiply(count: i32, values: usize, factors: usize): void {
  for (let at = 0; at < count << 3; at += 16)
    v128.store(values + at, f64x2.mul(v128.load(values + at), v128.load(factors + at)));
}

/** Each power becomes the nearest number of steps by which it lies below `peak`, `most` at most. */
export function stepsBelow(count: i32, powers: usize, peak: f64, stepsPerNeper: f64, most: f64): void {
  for (let at = 0; at < count << 3; at += 8)
    store<f64>(powers + at, min(most, floor(stepsPerNeper * Math.log(peak / load<f64>(powers + at)) + 0.5)));
}

/** Each value becomes its natural logarithm, times a factor. */
export function logarithms(count: i32, values: usize, factor: f64): void {
  for (let at = 0; at < count << 3; at += 8) store<f64>(values + at, factor * Math.log(load<f64>(values + at)));
}
