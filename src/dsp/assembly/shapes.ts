// A program writes its numbers in a few shapes, such as -00.0000 or 0.000000e-00. What follows from a shape is worked out
// once, and each later number of that shape needs no more than its digits. The bits are those of number.ts.
import { convertNumber, digitAt, MINUS, powersOfTen, wholeOf, ZEROS } from './number';

/** A longer cell has no shape: the last byte of a vector holds the decimal mark. */
export const LONGEST_SHAPE = 15;
const NINE: u8 = 0x39;
const INDEX_BITS = 10;
const SHAPE_BITS = 6;

class Shape {
  /** The cell with a 0 for each digit. */
  firstHalf: u64;
  secondHalf: u64;
  /** The shuffle that moves the digits before any exponent to the right, and drops all else. */
  digitLanes: v128;
  /** -1 or 1, and that times 10 to the number of decimals. */
  sign: f64;
  divisor: f64;
  decimals: i32;
  /** 0 if it has no exponent. */
  exponentSign: i32;
}

const SHAPES = memory.data(1 << (INDEX_BITS + SHAPE_BITS), 64);
const NINES = memory.data<u64>([0x0909090909090909, 0x0909090909090909], 16);
/** Sixteen bytes from 16 - n on keep the first n of a vector. */
const KEEP = memory.data<i64>([-1, -1, 0, 0], 16);
const DISCARDED = memory.data(8, 8);

function patternOf(bytes: v128, length: i32): v128 {
  const values = i8x16.sub(bytes, v128.load(ZEROS));
  const digits = v128.and(values, i8x16.eq(i8x16.min_u(values, v128.load(NINES)), values));
  return v128.and(i8x16.sub(bytes, digits), v128.load(usize(16 - length), KEEP));
}

/** Fibonacci hashing. Of two shapes with one place, the later takes it. */
function placeOf(firstHalf: u64, secondHalf: u64): Shape {
  const hash = (firstHalf + rotl<u64>(secondHalf, 29)) * 0x9e3779b97f4a7c15;
  return changetype<Shape>(SHAPES + (usize(hash >>> (64 - INDEX_BITS)) << SHAPE_BITS));
}

/** Stores at `out` the number in the first `length` of some bytes, which end at `end`. False if its shape is not known. */
export function convertShaped(bytes: v128, length: i32, end: usize, mark: u32, out: usize): bool {
  const pattern = inline.always(patternOf(bytes, length));
  const firstHalf = u64(i64x2.extract_lane(pattern, 0));
  const secondHalf = u64(i64x2.extract_lane(pattern, 1)) | (u64(mark) << 56);
  const shape = inline.always(placeOf(firstHalf, secondHalf));
  if ((shape.firstHalf ^ firstHalf) | (shape.secondHalf ^ secondHalf)) return false;
  const digits = i8x16.swizzle(i8x16.sub(bytes, v128.load(ZEROS)), shape.digitLanes);
  const mantissa = inline.always(wholeOf(digits));
  if (shape.exponentSign == 0) {
    store<f64>(out, mantissa / shape.divisor);
    return true;
  }
  const power = shape.exponentSign * i32(digitAt(end - 2) * 10 + digitAt(end - 1)) - shape.decimals;
  if (power < 0) store<f64>(out, (shape.sign * mantissa) / load<f64>(powersOfTen() - (power << 3)));
  else store<f64>(out, shape.sign * mantissa * load<f64>(powersOfTen() + (power << 3)));
  return true;
}

/** Learns the shape of a cell, if it is a number with no exponent or one of two digits. */
export function learnShape(at: usize, length: i32, mark: u32): void {
  if (!convertNumber(at, at + length, mark, DISCARDED)) return;
  let letter = 0;
  while (letter < length && load<u8>(at + letter) <= NINE) letter++;
  if (letter < length && length - letter != 3 + i32(digitAt(at + letter + 1) > 9)) return;

  const pattern = patternOf(v128.load(at), length);
  const firstHalf = u64(i64x2.extract_lane(pattern, 0));
  const secondHalf = u64(i64x2.extract_lane(pattern, 1)) | (u64(mark) << 56);
  const shape = placeOf(firstHalf, secondHalf);
  shape.firstHalf = firstHalf;
  shape.secondHalf = secondHalf;
  shape.digitLanes = i8x16.splat(-1);
  shape.decimals = 0;
  for (let from = letter - 1, digits = 0; from >= 0; from--) {
    if (digitAt(at + from) <= 9)
      store<u8>(changetype<usize>(shape) + 15 - digits++, from, offsetof<Shape>('digitLanes'));
    else if (u32(load<u8>(at + from)) == mark) shape.decimals = digits;
  }
  shape.sign = load<u8>(at) == MINUS ? -1 : 1;
  shape.divisor = shape.sign * load<f64>(powersOfTen() + (shape.decimals << 3));
  shape.exponentSign = letter == length ? 0 : load<u8>(at + letter + 1) == MINUS ? -1 : 1;
}
