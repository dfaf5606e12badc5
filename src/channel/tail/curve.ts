import { callKernel } from '../../dsp/kernels/call.js';
import { addScaled, rangeOf } from '../../dsp/kernels/vectors.js';
import { modelled } from './likelihood.js';
import type { Diffuse } from './model.js';

/** A tail at every bin of the delay range. Before the first arrival there is only what has wrapped round, if it does. */
export function tailCurve(tail: Diffuse, arrivalBin: number, rangeBins: number, wraps = true): Float64Array {
  const curve = new Float64Array(rangeBins);
  const model = modelled({ ...tail, noise: 0 }, wraps ? rangeBins : Infinity);
  callKernel('tailCurve', [model, arrivalBin, Number(wraps), curve, rangeBins], [curve]);
  return curve;
}

/** For plotting: undefined before the first arrival, and where it has long ceased to matter. */
export function shownFrom(curve: Float64Array, arrivalBin: number): Float64Array {
  const least = rangeOf(curve).max * 1e-12;
  return curve.map((power, bin) => (bin > arrivalBin && power > least ? power : NaN));
}

export function added(a: Float64Array, b: Float64Array): Float64Array {
  return addScaled(new Float64Array(a.length), a, b, 1);
}
