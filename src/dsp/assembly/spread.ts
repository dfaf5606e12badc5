import { storePhasors } from './polar';

// As in src/dsp/kernels/spread-rays.ts.
const WIDTH = 10;
const ROW_BITS = 8;

const PHASORS = memory.data(32, 16);

/** Multiplies each gain by exp(-j 2 pi shift delay). */
function shiftGains(delays: usize, re: usize, im: usize, count: i32, shiftGHz: f64): void {
  for (let at: usize = 0; at < usize(count << 3); at += 16) {
    const turns = f64x2.mul(v128.load(delays + at), f64x2.splat(shiftGHz));
    const degrees = f64x2.mul(f64x2.sub(f64x2.nearest(turns), turns), f64x2.splat(360));
    inline.always(storePhasors(f64x2.splat(1), degrees, PHASORS, PHASORS + 16));
    const cos = v128.load(PHASORS);
    const sin = v128.load(PHASORS, 16);
    const real = v128.load(re + at);
    const imaginary = v128.load(im + at);
    v128.store(re + at, f64x2.sub(f64x2.mul(real, cos), f64x2.mul(imaginary, sin)));
    v128.store(im + at, f64x2.add(f64x2.mul(real, sin), f64x2.mul(imaginary, cos)));
  }
}

/** Adds a gain to two neighbouring grid points, each weighted by its parabola at `part`. */
function addPair(grid: usize, parabolas: usize, part: v128, gain: v128): void {
  const slopes = f64x2.add(v128.load(parabolas, 16), f64x2.mul(part, v128.load(parabolas, 32)));
  const weights = f64x2.add(v128.load(parabolas), f64x2.mul(part, slopes));
  v128.store(grid, f64x2.add(v128.load(grid), f64x2.mul(v128.shuffle<f64>(weights, weights, 0, 0), gain)));
  v128.store(grid, f64x2.add(v128.load(grid, 16), f64x2.mul(v128.shuffle<f64>(weights, weights, 1, 1), gain)), 16);
}

/**
 * Adds each ray to WIDTH points of a grid of `size` + WIDTH complex numbers; `size` is a power of two. The four arrays
 * have room for an even count of doubles, and are overwritten.
 */
export function spreadRays(
  delays: usize,
  re: usize,
  im: usize,
  places: usize,
  count: i32,
  shiftGHz: f64,
  stepGHz: f64,
  table: usize,
  grid: usize,
  size: i32,
): void {
  if (shiftGHz != 0) shiftGains(delays, re, im, count, shiftGHz);
  // The places come first, in a pass of their own, so that no store waits for its address.
  const finePoints = f64x2.splat(f64(size) * f64(1 << ROW_BITS));
  for (let at: usize = 0; at < usize(count << 3); at += 16) {
    const ranges = f64x2.mul(v128.load(delays + at), f64x2.splat(stepGHz));
    const fine = f64x2.mul(f64x2.sub(ranges, f64x2.floor(ranges)), finePoints);
    v128.store(delays + at, f64x2.sub(fine, f64x2.floor(fine)));
    // The low bits of a whole number plus 2^52 are that number.
    v128.store(places + at, f64x2.add(f64x2.floor(fine), f64x2.splat(4503599627370496)));
  }
  for (let at: usize = 0; at < usize(count << 3); at += 8) {
    const whole = load<u64>(places + at);
    const part = v128.load64_splat(delays + at);
    const gain = f64x2(load<f64>(re + at), load<f64>(im + at));
    const from = table + (u32(whole) & ((1 << ROW_BITS) - 1)) * (WIDTH * 24);
    const to = grid + ((u32(whole >> ROW_BITS) & (size - 1)) << 4);
    inline.always(addPair(to, from, part, gain));
    inline.always(addPair(to + 32, from + 48, part, gain));
    inline.always(addPair(to + 64, from + 96, part, gain));
    inline.always(addPair(to + 96, from + 144, part, gain));
    inline.always(addPair(to + 128, from + 192, part, gain));
  }
}

/** Delays are circular, so what overhangs the grid's two ends is added to it. Returns the address of its point 0. */
export function foldGrid(grid: usize, size: i32): usize {
  const first = grid + ((WIDTH / 2 - 1) << 4);
  const end = first + (size << 4);
  for (let at = grid; at < grid + ((size + WIDTH) << 4); at = at + 16 == first ? end : at + 16) {
    const to = at < first ? at + (size << 4) : at - (size << 4);
    v128.store(to, f64x2.add(v128.load(to), v128.load(at)));
  }
  return first;
}

/** Takes `count` tones round the middle one out of the grid's spectrum, each times its correction. */
export function pickTones(spectrum: usize, size: i32, corrections: usize, count: i32, re: usize, im: usize): void {
  for (let k = 0; k < count; k++) {
    const at = spectrum + (((k - (count >> 1)) & (size - 1)) << 4);
    store<f64>(re + (k << 3), load<f64>(at) * load<f64>(corrections + (k << 3)));
    store<f64>(im + (k << 3), load<f64>(at, 8) * load<f64>(corrections + (k << 3)));
  }
}
