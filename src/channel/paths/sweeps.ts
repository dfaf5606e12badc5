// From sweeps to the responses that paths are fitted to, and from the paths back to what is left of the sweeps.
import { Complex } from '../../dsp/complex-number.js';
import { complexArray, fromEach, product, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { type Rays } from '../../dsp/ray-sum.js';
import { binNsOf, centreHzOf, type Tones } from '../../dsp/tones.js';
import type { Vector } from '../../dsp/vector.js';
import type { Responses } from './responses.js';
import { gainOf, lagAt, type Wave } from './wave.js';

/** The pulse is divided out only down to this power, so that the noise of a weak band edge stays small. */
const WEAKEST_TONE = 0.1;

/** A sweep without the delay that turned its carrier by `phase`. `carrier` is in radians per bin. */
export function withoutDrift(sweep: ComplexArray, phase: number, carrier: number): ComplexArray {
  if (phase === 0) return sweep;
  const count = sweep.re.length;
  const turn = (-2 * Math.PI * phase) / carrier / count;
  return fromEach(count, (k) => valueAt(sweep, k).times(Complex.polar(1, turn * (k - (count - 1) / 2) - phase)));
}

/** The sweeps in the layout of `responses`, with their drift and the pulse's shape taken out. */
export function responsesOf(
  sweeps: readonly ComplexArray[],
  { aperture, start, length, toneCount }: Responses,
  drift: Float64Array,
  pulse: ComplexArray,
): ComplexArray {
  const out = complexArray(sweeps.length * length);
  const equaliser = fromEach(toneCount, (k) => {
    const gain = valueAt(pulse, k);
    return gain.conjugate().scaled(1 / Math.max(WEAKEST_TONE, gain.power()));
  });
  // The DFT refers its phases to the first tone.
  const angles = Float64Array.from({ length }, (_, n) => (-Math.PI * (toneCount - 1) * (start + n)) / toneCount);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const bins = Int32Array.from({ length }, (_, n) => (((start + n) % toneCount) + toneCount) % toneCount);
  for (const [p, given] of aperture.order.entries()) {
    const { re, im } = inverseDft(product(withoutDrift(sweeps[given], drift[given], aperture.carrier), equaliser));
    for (let n = 0; n < length; n++) {
      out.re[p * length + n] = re[bins[n]] * cos[n] - im[bins[n]] * sin[n];
      out.im[p * length + n] = im[bins[n]] * cos[n] + re[bins[n]] * sin[n];
    }
  }
  return out;
}

/** The paths as rays at one position, with their gains at the middle of the band. */
export function raysAt(waves: readonly Wave[], offset: Vector, carrier: number, tones: Tones): Rays {
  const lags = waves.map((wave) => lagAt(wave, offset));
  return {
    ...fromEach(waves.length, (i) => gainOf(waves[i]).times(Complex.polar(1, -carrier * lags[i]))),
    delaysNs: Float64Array.from(waves, ({ delay }, i) => (delay + lags[i]) * binNsOf(tones)),
    carrierHz: centreHzOf(tones),
  };
}
