// The checks that look at every tone of every sweep.
import { Doubles } from './doubles';

/** Whether the frequencies are finite, not negative, and each above the last. */
export function areRising(frequencies: Doubles, count: i32): bool {
  for (let n = 1; n < count; n++) if (!(frequencies[n] > frequencies[n - 1])) return false;
  return count == 0 || (frequencies[0] >= 0 && frequencies[count - 1] < Infinity);
}

/** The farthest that a frequency lies from its place on an even grid from the first. */
export function worstOffGrid(frequencies: Doubles, count: i32, step: f64): f64 {
  let worst: f64 = 0;
  for (let n = 0; n < count; n++) {
    const off = abs(frequencies[n] - frequencies[0] - n * step);
    if (off > worst) worst = off;
  }
  return worst;
}

/** Adds the power of the step to the next tone to each of `count` totals. */
export function addStepPowers(totals: Doubles, count: i32, re: Doubles, im: Doubles): void {
  for (let k = 0; k < count; k++) {
    const real = re[k + 1] - re[k];
    const imaginary = im[k + 1] - im[k];
    totals[k] += real * real + imaginary * imaginary;
  }
}
