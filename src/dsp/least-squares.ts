import { clamp } from './clamp.js';
import { choleskySolver } from './cholesky.js';

export interface LeastSquares {
  /** The misfits, each over its standard deviation. The unknowns should be of order one. */
  residualsAt: (x: Float64Array) => Float64Array;
  /** The indices of the unknowns that may change, and the limits of all. */
  free: readonly number[];
  limits: readonly (readonly [low: number, high: number])[];
}

const DIFFERENCE = 1e-3;
const MOST_STEPS = 12;
/** A fall in chi-squared of this much, or of this part of it, is not worth another step. */
const [LEAST_GAIN, LEAST_PART] = [0.05, 2e-4];

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const squaresOf = (residuals: Float64Array): number => dot(residuals, residuals);

/** JᵀJ by rows, and Jᵀr, over the free unknowns. The Jacobian J is by finite differences. */
export function normalEquations(
  { residualsAt, free }: LeastSquares,
  x: Float64Array,
): Record<'information' | 'gradient', Float64Array> {
  const here = residualsAt(x);
  const columns = free.map((i) =>
    residualsAt(x.with(i, x[i] + DIFFERENCE)).map((value, row) => (value - here[row]) / DIFFERENCE),
  );
  const { length } = free;
  const information = new Float64Array(length * length);
  for (let a = 0; a < length; a++)
    for (let b = 0; b <= a; b++)
      information[a * length + b] = information[b * length + a] = dot(columns[a], columns[b]);
  return { information, gradient: Float64Array.from(columns, (column) => dot(column, here)) };
}

/** The nearest minimum within the limits, by Levenberg and Marquardt's method. */
export function minimised(problem: LeastSquares, start: Float64Array): Float64Array {
  const { residualsAt, free, limits } = problem;
  const { length } = free;
  let [x, cost, damping] = [start, squaresOf(residualsAt(start)), 0.1];
  for (let step = 0; step < MOST_STEPS; step++) {
    const { information, gradient } = normalEquations(problem, x);
    const isHeld = free.map((i, a) => (gradient[a] > 0 ? x[i] <= limits[i][0] : x[i] >= limits[i][1]));
    const before = cost;
    for (let attempt = 0; attempt < 8 && cost === before; attempt++) {
      const damped = information.slice();
      for (let a = 0; a < length; a++)
        damped[a * (length + 1)] += isHeld[a] ? 1e12 : damping * Math.sqrt(1 + information[a * (length + 1)]);
      const moves = choleskySolver(damped, length)(gradient);
      const trial = x.slice();
      for (const [a, i] of free.entries()) trial[i] = clamp(x[i] - moves[a], ...limits[i]);
      const trialCost = squaresOf(residualsAt(trial));
      if (trialCost < cost) [x, cost, damping] = [trial, trialCost, damping / 4];
      else damping *= 6;
    }
    if (before - cost < Math.max(LEAST_GAIN, LEAST_PART * cost)) break;
  }
  return x;
}

/** A misfit whose square is the negative log-likelihood of Student's t, doubled: an outlier pulls less the further it lies. */
export function softened(misfit: number, freedom: number): number {
  return Math.sign(misfit) * Math.sqrt((freedom + 1) * Math.log1p((misfit * misfit) / freedom));
}
