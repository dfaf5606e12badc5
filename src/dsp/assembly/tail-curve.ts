import { builtUp } from '../../channel/tail/build-up';
import { Doubles } from './doubles';
import { slopePower, Tail } from './tail-likelihood';

/** The diffuse power at each bin. Unless it `wraps`, there is none before the first arrival. */
export function tailCurve(tail: Tail, arrivalBin: f64, wraps: bool, curve: Doubles, bins: i32): void {
  for (let bin = 0; bin < bins; bin++) {
    let x = bin - arrivalBin;
    if (wraps) x -= bins * floor(x / bins);
    else if (!(x > 0)) continue;
    const built = builtUp(x, tail.onsetBins);
    for (let s = 0; s < i32(tail.slopes); s++) curve[bin] += slopePower(tail, s, x) * (built + tail.wrappedParts[s]);
  }
}
