import { logarithmsOf } from './kernels/vectors.js';

/** `powerToDb` of a whole array. Apart from units.ts, which the browser loads too, and without the kernels. */
export function levelsDbOf(power: Float64Array): Float64Array {
  return logarithmsOf(power, 10 / Math.LN10);
}
