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

/** Tallies the total, the greatest and the least of |z|². */
export function tallyPower(count: i32, re: usize, im: usize): void {
  let total = load<f64>(TALLY);
  let greatest = v128.load64_splat(TALLY, 8);
  let least = v128.load64_splat(TALLY, 16);
  for (let at = 0; at < count << 3; at += 8) {
    const power = inline.always(powerAt(re, im, at));
    total += power;
    greatest = f64x2.pmax(greatest, f64x2.splat(power));
    least = f64x2.pmin(least, f64x2.splat(power));
  }
  store<f64>(TALLY, total);
  store<f64>(TALLY, f64x2.extract_lane(greatest, 0), 8);
  store<f64>(TALLY, f64x2.extract_lane(least, 0), 16);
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

/** Tallies the sums of w, of w x and of w x², where x counts up from `first`. */
export function tallyMoments(count: i32, weights: usize, first: f64): void {
  let total = load<f64>(TALLY);
  let linear = load<f64>(TALLY, 8);
  let square = load<f64>(TALLY, 16);
  for (let at = 0, x = first; at < count << 3; at += 8, x += 1) {
    const weight = load<f64>(weights + at);
    total += weight;
    linear += weight * x;
    square += weight * x * x;
  }
  store<f64>(TALLY, total);
  store<f64>(TALLY, linear, 8);
  store<f64>(TALLY, square, 16);
}

// The rest overwrite their first array, which has room for an even count.

export function addPower(count: i32, totals: usize, re: usize, im: usize): void {
  for (let at = 0; at < count << 3; at += 16) {
    const real = v128.load(re + at);
    const imaginary = v128.load(im + at);
    const power = f64x2.add(f64x2.mul(real, real), f64x2.mul(imaginary, imaginary));
    v128.store(totals + at, f64x2.add(v128.load(totals + at), power));
  }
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
