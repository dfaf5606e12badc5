import { norm, minus, plus, type Vector } from '../../dsp/vector.js';
import { extentsOf, type Aperture } from './aperture.js';

/** Between neighbouring beams the phase over the core differs by this much, rms. A path between them loses 0.7 dB. */
const PHASE_STEP = 0.8;
const WIDEST_STEP = 0.4;

/** The point of the unit sphere on the line from a point inside it to one outside. */
function onSphere(inside: Vector, outside: Vector): Vector {
  let [low, high] = [inside, outside];
  for (let halving = 0; halving < 24; halving++) {
    const middle = plus(low, minus(high, low), 0.5);
    if (norm(middle) > 1) high = middle;
    else low = middle;
  }
  return low;
}

/** Cosines that cover every direction which the core can tell apart: one for each cell of a lattice that holds any. */
export function beamsOf(aperture: Aperture): Vector[] {
  const { dimensions, carrier, core } = aperture;
  const [first, second, third] = extentsOf(aperture, core).map((extent, axis) => {
    if (axis >= dimensions) return [{ middle: 0, near: 0, far: 0 }];
    const step = Math.min(WIDEST_STEP, PHASE_STEP / (carrier * extent));
    const most = Math.round(1 / step);
    return Array.from({ length: 2 * most + 1 }, (_, i) => {
      const [middle, half] = [(i - most) * step, ((Math.sign(i - most) || 1) * step) / 2];
      return { middle, near: i === most ? 0 : middle - half, far: middle + half };
    });
  });
  const beams: Vector[] = [];
  for (const a of first) {
    for (const b of second) {
      for (const c of third) {
        const [middle, near, far] = (['middle', 'near', 'far'] as const).map((key): Vector => [a[key], b[key], c[key]]);
        if (norm(near) > 1) continue;
        if (norm(middle) > 1) beams.push(onSphere(near, middle));
        else if (dimensions < 3) beams.push(middle);
        else if (norm(far) > 1) beams.push(onSphere(middle, far));
      }
    }
  }
  return beams;
}
