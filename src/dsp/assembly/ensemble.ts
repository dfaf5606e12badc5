// One position's terms of the sums in src/channel/conditioning, which has their meaning.
import { Doubles } from './doubles';

/** sum += conj(a) b. */
export function addCrossSpectrum(
  count: i32,
  aRe: Doubles,
  aIm: Doubles,
  bRe: Doubles,
  bIm: Doubles,
  sumRe: Doubles,
  sumIm: Doubles,
): void {
  for (let k = 0; k < count; k++) {
    sumRe[k] += aRe[k] * bRe[k] + aIm[k] * bIm[k];
    sumIm[k] += aRe[k] * bIm[k] - aIm[k] * bRe[k];
  }
}

/** The impulse responses of a whole sweep, and of its tones above a joint. */
class Sides {
  wholeRe!: Doubles;
  wholeIm!: Doubles;
  upperRe!: Doubles;
  upperIm!: Doubles;
}

/** Adds to four sums, weighted: the real and imaginary parts of -upper conj(lower), and the powers of upper and lower. */
export function addSideProducts(count: i32, sides: Sides, weights: Doubles, sums: Doubles): void {
  let crossRe = sums[0];
  let crossIm = sums[1];
  let upper = sums[2];
  let lower = sums[3];
  for (let n = 0; n < count; n++) {
    const re = sides.upperRe[n];
    const im = sides.upperIm[n];
    const lowerRe = sides.wholeRe[n] - re;
    const lowerIm = sides.wholeIm[n] - im;
    crossRe -= weights[n] * (re * lowerRe + im * lowerIm);
    crossIm -= weights[n] * (im * lowerRe - re * lowerIm);
    upper += weights[n] * (re * re + im * im);
    lower += weights[n] * (lowerRe * lowerRe + lowerIm * lowerIm);
  }
  sums[0] = crossRe;
  sums[1] = crossIm;
  sums[2] = upper;
  sums[3] = lower;
}

/** profile += |scale whole + (byRe + j byIm) upper|² / positions. */
export function addMixedPower(
  count: i32,
  sides: Sides,
  scale: f64,
  byRe: f64,
  byIm: f64,
  positions: f64,
  profile: Doubles,
): void {
  for (let n = 0; n < count; n++) {
    const re = scale * sides.wholeRe[n] + byRe * sides.upperRe[n] - byIm * sides.upperIm[n];
    const im = scale * sides.wholeIm[n] + byRe * sides.upperIm[n] + byIm * sides.upperRe[n];
    profile[n] += (re * re + im * im) / positions;
  }
}
