// Numbers as text, for the profiles' CSV files.
import { Doubles } from './doubles';

const ZERO: u64 = 0x30;
/** Multiplying by this splits a double into two halves, whose products with a small number are exact (Dekker, 1971). */
const SPLITTER: f64 = 134217729;

/** The whole number nearest to fraction × scale, exactly, and upwards at a tie. */
function rounded(fraction: f64, scale: f64): f64 {
  const product = fraction * scale;
  const rest = product - floor(product);
  if (rest != 0.5) return floor(product) + f64(rest > 0.5);
  const high = SPLITTER * fraction - (SPLITTER * fraction - fraction);
  return floor(product) + f64(high * scale - product + (fraction - high) * scale >= 0);
}

function writeDigits(end: usize, value: u64, digits: i32): void {
  for (; digits > 0; digits--, value /= 10) store<u8>(--end, u8(ZERO + (value % 10)));
}

/** Writes what JavaScript's toFixed gives, or NaN for a size of 1e19 or more. Returns where it ends. */
function writeFixed(at: usize, value: f64, decimals: i32, scale: f64): usize {
  const size = abs(value);
  if (!(size < 1e19)) {
    store<u32>(at, 0x4e614e);
    return at + 3;
  }
  if (value < 0) store<u8>(at++, 0x2d);
  const fraction = rounded(size - floor(size), scale);
  const whole = u64(size) + u64(fraction == scale);
  let digits = 1;
  for (let rest = whole; rest >= 10; rest /= 10) digits++;
  writeDigits(at + digits, whole, digits);
  store<u8>(at + digits, 0x2e);
  at += digits + 1 + decimals;
  writeDigits(at, u64(fraction), decimals);
  return at;
}

/** Writes lines of a delay, to 6 decimals, and of each column's level, to 4. Returns where they end. */
export function writeProfileRows(
  at: usize,
  firstRow: i32,
  rows: i32,
  binNs: f64,
  levelsDb: Doubles,
  columns: i32,
): usize {
  for (let row = 0; row < rows; row++) {
    at = writeFixed(at, (firstRow + row) * binNs, 6, 1e6);
    for (let column = 0; column < columns; column++) {
      store<u8>(at, 0x2c);
      at = writeFixed(at + 1, levelsDb[column * rows + row], 4, 1e4);
    }
    store<u8>(at++, 0x0a);
  }
  return at;
}
