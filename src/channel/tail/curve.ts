import { addScaled, rangeOf } from '../../dsp/arrays.js';
import { tailPower, type DiffuseTail } from './model.js';

/** A tail at every bin of the delay range. Before the first arrival there is only what has wrapped round, if it does. */
export function tailCurve(tail: DiffuseTail, arrivalBin: number, rangeBins: number, wraps = true): Float64Array {
  const curve = new Float64Array(rangeBins);
  for (let bin = 0; bin < rangeBins; bin++) {
    const x = bin - arrivalBin;
    if (wraps) curve[bin] = tailPower(tail, x - rangeBins * Math.floor(x / rangeBins), rangeBins);
    else if (x > 0) curve[bin] = tailPower(tail, x);
  }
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
