const LANES = 8;
/** The last two terms of each lane's recurrence. */
const TERMS = memory.data(16 * LANES, 16);

function next(values: usize, twiceCos: v128, last: v128, beforeLast: v128): v128 {
  return f64x2.add(f64x2.sub(v128.load(values), beforeLast), f64x2.mul(twiceCos, last));
}

/**
 * |sum of x[n] exp(-j angle n)|, given the angle's cosine and sine. Zeros pad the values to a multiple of 8. Goertzel's
 * recurrence waits for each step, so eight run side by side, each on every eighth value.
 */
export function spectrumAt(values: usize, count: i32, cos: f64, sin: f64): f64 {
  let strideCos = cos;
  let strideSin = sin;
  for (let stride = 1; stride < LANES; stride *= 2) {
    const doubledSin = 2 * strideCos * strideSin;
    strideCos = 1 - 2 * strideSin * strideSin;
    strideSin = doubledSin;
  }
  const twiceCos = f64x2.splat(2 * strideCos);
  const zero = f64x2.splat(0);
  let a = zero,
    b = zero,
    c = zero,
    d = zero;
  let earlierA = zero,
    earlierB = zero,
    earlierC = zero,
    earlierD = zero;
  for (let at = (count - LANES) << 3; at >= 0; at -= LANES << 3) {
    const nextA = inline.always(next(values + at, twiceCos, a, earlierA));
    const nextB = inline.always(next(values + at + 16, twiceCos, b, earlierB));
    const nextC = inline.always(next(values + at + 32, twiceCos, c, earlierC));
    const nextD = inline.always(next(values + at + 48, twiceCos, d, earlierD));
    earlierA = a;
    earlierB = b;
    earlierC = c;
    earlierD = d;
    a = nextA;
    b = nextB;
    c = nextC;
    d = nextD;
  }
  v128.store(TERMS, a);
  v128.store(TERMS, b, 16);
  v128.store(TERMS, c, 32);
  v128.store(TERMS, d, 48);
  v128.store(TERMS, earlierA, 64);
  v128.store(TERMS, earlierB, 80);
  v128.store(TERMS, earlierC, 96);
  v128.store(TERMS, earlierD, 112);

  // Horner's rule in exp(-j angle) joins the lanes.
  let re: f64 = 0;
  let im: f64 = 0;
  for (let lane = LANES - 1; lane >= 0; lane--) {
    const earlier = load<f64>(TERMS + (lane << 3), 64);
    const turnedIm = im * cos - re * sin;
    re = re * cos + im * sin + load<f64>(TERMS + (lane << 3)) - strideCos * earlier;
    im = turnedIm - strideSin * earlier;
  }
  return sqrt(re * re + im * im);
}
