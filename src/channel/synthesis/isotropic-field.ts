// A random field that is white in delay and comes from all directions alike. It is a sum of plane waves, so two places
// d apart have the correlation sinc(2 d / wavelength) at every tone, and each place can be worked out by itself.
import { clamp } from '../../dsp/clamp.js';
import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import type { Random } from '../../dsp/random.js';
import { sumRays } from '../../dsp/ray-sum.js';
import { binNsOf, type Tones } from '../../dsp/tones.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import type { Vector } from '../../dsp/vector.js';

/** So many waves of equal power make a bin Gaussian to within 2 % of its fourth moment. Long sweeps get fewer. */
const [WAVES_PER_BIN, FEWEST_PER_BIN, MOST_WAVES] = [16, 4, 2 ** 18];

/** Draws a field, and returns what gives its taps, of unit mean power, at an offset in metres. */
export function isotropicField(tones: Tones, random: Random): (offset: Vector) => ComplexArray {
  const perBin = clamp(Math.floor(MOST_WAVES / tones.count), FEWEST_PER_BIN, WAVES_PER_BIN);
  const count = perBin * tones.count;
  const gains = complexArray(count);
  const [delaysNs, x, y, z] = [0, 1, 2, 3].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const [phase, bearing] = [2 * Math.PI * random.uniform(), 2 * Math.PI * random.uniform()];
    z[i] = 2 * random.uniform() - 1;
    x[i] = Math.sqrt(1 - z[i] * z[i]) * Math.cos(bearing);
    y[i] = Math.sqrt(1 - z[i] * z[i]) * Math.sin(bearing);
    gains.re[i] = Math.cos(phase) / Math.sqrt(perBin);
    gains.im[i] = Math.sin(phase) / Math.sqrt(perBin);
    delaysNs[i] = ((i + random.uniform()) / perBin) * binNsOf(tones);
  }
  return ([atX, atY, atZ]) => {
    const moved = delaysNs.map((delayNs, i) => delayNs - (x[i] * atX + y[i] * atY + z[i] * atZ) / LIGHT_M_PER_NS);
    // With a carrier of zero, a wave's delay alone turns its phase.
    return inverseDft(sumRays({ ...gains, delaysNs: moved, carrierHz: 0 }, tones));
  };
}
