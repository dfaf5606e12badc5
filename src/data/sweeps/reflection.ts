import { meanPower, type ComplexArray } from '../../dsp/complex.js';
import { dataFault } from '../../input/errors.js';
import { FILLER_POWER, type SweepFile } from '../sweep-file.js';
import { evenSweeps } from './even.js';

/** -25 dB and 1.5 m: an antenna's mismatch is stronger and earlier than this, and a radio channel seldom is. */
const [LEAST_REFLECTED_POWER, LATEST_REFLECTION_NS] = [10 ** -2.5, 5];

/** What the values of a trace make it look like, for one that has no telling name. */
export function looksLike(file: SweepFile): 'channel' | 'reflection' | 'nothing' {
  try {
    const sweep = evenSweeps(file, {}).sweep(0);
    const power = meanPower(sweep);
    if (power <= FILLER_POWER) return 'nothing';
    // The phase turns from tone to tone by the mean delay.
    const turn = productOf(sweep, sweep, 1);
    const delayNs = (1e9 * Math.abs(Math.atan2(turn.im, turn.re))) / (2 * Math.PI * sweep.tones.stepHz);
    const isCoherent = Math.hypot(turn.re, turn.im) > 0.8 * power;
    return power > LEAST_REFLECTED_POWER && isCoherent && delayNs < LATEST_REFLECTION_NS ? 'reflection' : 'channel';
  } catch (error) {
    dataFault(error);
    return 'nothing';
  }
}

/** Whether two traces are one channel, measured both ways. */
export function areReciprocal(one: SweepFile, other: SweepFile): boolean {
  const [a, b] = [one.values(0), other.values(0)];
  return a.re.length === b.re.length && productOf(a, b, 0).re > 0.45 * (meanPower(a) + meanPower(b));
}

/** The mean of a[n + lag] times the conjugate of b[n]. */
function productOf(a: ComplexArray, b: ComplexArray, lag: number): { re: number; im: number } {
  const count = a.re.length - lag;
  let [re, im] = [0, 0];
  for (let n = 0; n < count; n++) {
    re += a.re[n + lag] * b.re[n] + a.im[n + lag] * b.im[n];
    im += a.im[n + lag] * b.re[n] - a.re[n + lag] * b.im[n];
  }
  return { re: re / count, im: im / count };
}
