// A random field that is white in delay, and leaves and arrives in all directions alike. It is a sum of plane waves, so
// moving either end by d leaves the correlation sinc(2 d / wavelength) at every tone, and each link can be worked out by itself.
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

/** A unit vector for each wave, one after the other. */
type Directions = Float64Array;

function drawDirection(directions: Directions, wave: number, random: Random): void {
  const [bearing, z] = [2 * Math.PI * random.uniform(), 2 * random.uniform() - 1];
  directions[3 * wave] = Math.sqrt(1 - z * z) * Math.cos(bearing);
  directions[3 * wave + 1] = Math.sqrt(1 - z * z) * Math.sin(bearing);
  directions[3 * wave + 2] = z;
}

/** The waves' delays once an end has moved so many metres. */
function moved(delaysNs: Float64Array, towards: Directions, [x, y, z]: Vector): Float64Array {
  const movedNs = new Float64Array(delaysNs.length);
  for (let i = 0; i < movedNs.length; i++)
    movedNs[i] = delaysNs[i] - (towards[3 * i] * x + towards[3 * i + 1] * y + towards[3 * i + 2] * z) / LIGHT_M_PER_NS;
  return movedNs;
}

/** Draws a field, and returns what gives its taps, of unit mean power, at a place. They are those of a transmitter at `from`. */
export function isotropicField(tones: Tones, random: Random, from?: Vector): (at: Vector) => ComplexArray {
  const perBin = clamp(Math.floor(MOST_WAVES / tones.count), FEWEST_PER_BIN, WAVES_PER_BIN);
  const count = perBin * tones.count;
  const gains = complexArray(count);
  const arrivals = new Float64Array(3 * count);
  let delaysNs: Float64Array = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    const phase = 2 * Math.PI * random.uniform();
    drawDirection(arrivals, i, random);
    gains.re[i] = Math.cos(phase) / Math.sqrt(perBin);
    gains.im[i] = Math.sin(phase) / Math.sqrt(perBin);
    delaysNs[i] = ((i + random.uniform()) / perBin) * binNsOf(tones);
  }
  if (from) {
    const departures = new Float64Array(3 * count);
    for (let i = 0; i < count; i++) drawDirection(departures, i, random);
    delaysNs = moved(delaysNs, departures, from);
  }
  // With a carrier of zero, a wave's delay alone turns its phase.
  return (at) => inverseDft(sumRays({ ...gains, delaysNs: moved(delaysNs, arrivals, at), carrierHz: 0 }, tones));
}
