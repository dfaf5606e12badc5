// A cable that bends or warms delays a whole sweep, so all its paths turn by one phase. That phase is measured against
// the paths of the whole array, and smoothed as a random walk from sweep to sweep. A drift that is linear across the
// grid looks like a turn of all directions, and cannot be seen.
import type { ComplexArray } from '../../dsp/complex.js';
import { argMax, fitLine, mean } from '../../dsp/statistics.js';
import type { Aperture } from './aperture.js';
import type { Responses } from './responses.js';
import type { Wave } from './wave.js';

/** No bin counts as more than 25 dB above its clutter, so that an error in one strong path does not pass for drift. */
const MODEL_ERROR = 0.003;
/** The phases must vary this many times as much as the clutter explains. */
const LEAST_EXCESS = 2;
/** A phase whose variance is larger, in radians², could not be unwrapped. */
const MOST_VARIANCE = 0.1;

export interface Drift {
  /** Each sweep's phase at the carrier, in radians and in the order of measurement. All zero where none shows. */
  phases: Float64Array;
  /** The standard error of one sweep's phase before smoothing. */
  error: number;
}

/** The Kalman smoother of a random walk seen in white noise, with the log-likelihood of the observations. */
function smoothed(seen: Float64Array, noise: number, step: number): { walk: Float64Array; likelihood: number } {
  const walk = seen.slice();
  const variances = new Float64Array(seen.length).fill(noise);
  let likelihood = 0;
  for (let i = 1; i < seen.length; i++) {
    const [predicted, surprise] = [variances[i - 1] + step, seen[i] - walk[i - 1]];
    likelihood -= (Math.log(predicted + noise) + surprise ** 2 / (predicted + noise)) / 2;
    walk[i] = walk[i - 1] + (surprise * predicted) / (predicted + noise);
    variances[i] = (predicted * noise) / (predicted + noise);
  }
  for (let i = seen.length - 2; i >= 0; i--)
    walk[i] += ((walk[i + 1] - walk[i]) * variances[i]) / (variances[i] + step);
  return { walk, likelihood };
}

/** Less their mean and their slope along each axis, which belong to the paths' phases and directions. */
function withoutTilt(phases: Float64Array, { offsets, order, dimensions }: Aperture): Float64Array {
  const middle = mean(phases);
  const rest = phases.map((phase) => phase - middle);
  for (let axis = 0; axis < dimensions; axis++) {
    const { slope } = fitLine(
      offsets.map((offset) => offset[axis]),
      order.map((given) => rest[given]),
    );
    order.forEach((given, p) => (rest[given] -= slope * offsets[p][axis]));
  }
  return rest;
}

/** `data` are the responses before the paths were subtracted, with the drift `known` already taken out. */
export function estimateDrift(
  data: ComplexArray,
  residual: Responses,
  waves: readonly Wave[],
  known: Float64Array,
): Drift {
  const { length, values, aperture } = residual;
  const count = aperture.order.length;
  const paths = new Float64Array(length);
  for (let p = 0, i = 0; p < count; p++) {
    for (let n = 0; n < length; n++, i++)
      paths[n] += ((data.re[i] - values.re[i]) ** 2 + (data.im[i] - values.im[i]) ** 2) / count;
  }
  const clutter = residual.profile(count);
  // Side lobes are left out. They are all made by the band's two edges, and would count those many times over.
  const isOnPath = (n: number): boolean => waves.some(({ delay }) => Math.abs(n + residual.start - delay) < 1);
  const weights = paths.map((power, n) => (isOnPath(n) ? 1 / (clutter[n] + MODEL_ERROR * power) : 0));
  let [information, scatter] = [0, 0];
  for (let n = 0; n < length; n++) {
    information += weights[n] * paths[n];
    scatter += weights[n] ** 2 * paths[n] * clutter[n];
  }
  const noise = scatter / (2 * information ** 2);
  const none = { phases: new Float64Array(count), error: Math.sqrt(noise) };
  if (!(noise < MOST_VARIANCE)) return none;

  const seen = known.slice();
  for (let p = 0, i = 0; p < count; p++) {
    let re = 0;
    let im = 0;
    for (let n = 0; n < length; n++, i++) {
      const pathRe = data.re[i] - values.re[i];
      const pathIm = data.im[i] - values.im[i];
      re += weights[n] * (pathRe * data.re[i] + pathIm * data.im[i]);
      im += weights[n] * (pathRe * data.im[i] - pathIm * data.re[i]);
    }
    seen[aperture.order[p]] += Math.atan2(im, re);
  }
  const visible = withoutTilt(seen, aperture);
  if (mean(visible.map((phase) => phase * phase)) < LEAST_EXCESS * noise) return none;
  const fits = Array.from({ length: 24 }, (_, i) => smoothed(visible, noise, noise * 2 ** (i - 6)));
  return { ...none, phases: withoutTilt(fits[argMax(fits.map(({ likelihood }) => likelihood))].walk, aperture) };
}
