// Whether the data demands a second slope.
import { powerToDb } from '../../dsp/units.js';
import type { ExcessProfile } from './excess-profile.js';
import type { Fit } from './likelihood.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { tailPower } from './model.js';

export interface Curvature {
  /** How much worse one slope over any noise would fit, as a chi-square. */
  chiSquare: number;
  /** The most that the two slopes lie from that one. */
  departureDb: number;
}

/** Regresses a fit of two slopes on the model with one, with the weights of that fit. */
export function curvatureOf({ x, measured, length }: ExcessProfile, fit: Fit, dispersion: number): Curvature {
  const { start, end, inlier, precision, expected, diffuse, tail } = fit;
  const bare = { slopes: tail.slopes, onsetBins: 0 };
  const levels = x.subarray(0, end).map((each) => Math.log(tailPower(bare, each) / tail.slopes[0].level));
  const [normal, right] = [new Float64Array(9), new Float64Array(3)];
  let squares = 0;
  for (let i = start; i < measured.length; i++) {
    const weight = inlier[i] * precision[i];
    if (!(weight > 0) || (i >= end && i < (end + length) / 2)) continue;
    const share = i < end ? diffuse[i] / expected[i] : 0;
    const row = [share, i < end ? share * x[i] : 0, tail.noise / expected[i]];
    const target = i < end ? share * levels[i] : 0;
    squares += weight * target * target;
    for (let a = 0; a < 3; a++) {
      right[a] += weight * row[a] * target;
      for (let b = 0; b <= a; b++) normal[3 * a + b] += weight * row[a] * row[b];
    }
  }
  const line = choleskySolver(normal, 3)(right);
  let departure = 0;
  for (let i = start; i < end; i++) {
    if (diffuse[i] > tail.noise) departure = Math.max(departure, Math.abs(levels[i] - line[0] - line[1] * x[i]));
  }
  const residual = squares - line.reduce((total, value, a) => total + value * right[a], 0);
  return { chiSquare: residual / dispersion, departureDb: powerToDb(Math.exp(departure)) };
}
