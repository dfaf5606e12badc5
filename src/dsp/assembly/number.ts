// The twin of scanNumber in src/data/text/number.ts: it gives the same bits, or declines.

const PLUS = 0x2b;
export const MINUS = 0x2d;
const ZERO = 0x30;
const MOST_DIGITS = 19;
const MOST_POWER = 280;

const POWERS_OF_TEN = memory.data(8 * (MOST_POWER + 1), 8);

/** The address of 1e0 to 1e280. The host fills them in, so that both readers scale by the same doubles. */
export function powersOfTen(): usize {
  return POWERS_OF_TEN;
}

/** By the digits before and after the mark: the shuffle that drops the mark, and moves the digits to the right. */
const ALIGNMENTS = memory.data(16 * 16 * 16, 16);
for (let before = 0; before < 16; before++) {
  for (let after = 0; after < 16; after++) {
    for (let lane = 0; lane < 16; lane++) {
      const digit = lane - (16 - before - after);
      store<i8>(ALIGNMENTS + (before << 8) + (after << 4) + lane, digit < 0 ? -1 : digit + i32(digit >= before));
    }
  }
}

// Vectors are kept in memory, since V8 builds a constant one anew at each use.
export const ZEROS = memory.data<u64>([0x3030303030303030, 0x3030303030303030], 16);
/** Adding this sets the top bit of a value above 9. */
const PAST_NINE = memory.data<u64>([0x7676767676767676, 0x7676767676767676], 16);
const TENS = memory.data<u8>([1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10, 1, 10], 16);
const HUNDREDS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const MYRIADS = memory.data<u16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);

/** Sixteen digit values as one number: pairs, then fours, then eights. */
export function wholeOf(digits: v128): f64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, v128.load(TENS)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, v128.load(HUNDREDS));
  const both = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(MYRIADS)), 0);
  return f64((both & 0xffffffff) * 100000000 + (both >>> 32));
}

export function digitAt(at: usize): u32 {
  return u32(load<u8>(at)) - ZERO;
}

/** Stores at `out` the number that fills the bytes from `at` to `end`. False if it is none, or an extreme one. */
export function convertNumber(at: usize, end: usize, mark: u32, out: usize): bool {
  const sign = u32(load<u8>(at));
  const isNegative = u32(sign == MINUS);
  at += isNegative | u32(sign == PLUS);

  const values = i8x16.sub(v128.load(at), v128.load(ZEROS));
  const others = i8x16.bitmask(i8x16.add_sat_u(values, v128.load(PAST_NINE))) | ~0xffff;
  const before = ctz(others);
  const hasMark = i32(u32(load<u8>(at + before)) == mark);
  const length = before + hasMark + ctz(others >> (before + hasMark));
  let digits = length - hasMark;
  let power = before - digits;
  let mantissa: f64 = 0;
  if (length < 16) {
    mantissa = inline.always(wholeOf(i8x16.swizzle(values, v128.load(ALIGNMENTS + (before << 8) - (power << 4)))));
    at += length;
  } else {
    // Past 15 digits each step rounds, so the steps must be the twin's.
    for (digits = power = 0; digitAt(at) < 10; at++, digits++) mantissa = mantissa * 10 + f64(digitAt(at));
    if (u32(load<u8>(at)) == mark) {
      for (at++; digitAt(at) < 10; at++, digits++, power--) mantissa = mantissa * 10 + f64(digitAt(at));
    }
    if (digits > MOST_DIGITS) return false;
  }
  if (digits == 0) return false;

  if (at != end) {
    // Masking two bits maps D, E, d and e to one value.
    if ((u32(load<u8>(at)) | 0x21) != 0x65) return false;
    const exponentSign = u32(load<u8>(at, 1));
    at += 1 + (u32(exponentSign == MINUS) | u32(exponentSign == PLUS));
    let exponent = digitAt(at) * 10 + digitAt(at + 1);
    if (end - at != 2 || max(digitAt(at), digitAt(at + 1)) > 9) {
      if (u32(end - at - 1) > 7) return false;
      for (exponent = 0; at < end; at++) {
        if (digitAt(at) > 9) return false;
        exponent = exponent * 10 + digitAt(at);
      }
    }
    power += select<i32>(-exponent, exponent, exponentSign == MINUS);
    if (u32(power + MOST_POWER) > 2 * MOST_POWER) return false;
  }
  const size =
    power < 0 ? mantissa / load<f64>(POWERS_OF_TEN - (power << 3)) : mantissa * load<f64>(POWERS_OF_TEN + (power << 3));
  store<u64>(out, reinterpret<u64>(size) | (u64(isNegative) << 63));
  return true;
}
