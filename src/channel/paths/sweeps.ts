// From sweeps to the responses that paths are fitted to, and from the paths back to what is left of the sweeps.
import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { sumRays, type Rays } from '../../dsp/ray-sum.js';
import { binNsOf, centreHzOf, type Tones } from '../../dsp/tones.js';
import type { Vector } from '../../dsp/vector.js';
import type { Responses } from './responses.js';
import { lagAt, type Wave } from './wave.js';

/** The pulse is divided out only down to this power, so that the noise of a weak band edge stays small. */
const WEAKEST_TONE = 0.1;

/** A sweep without the delay that turned its carrier by `phase`. `carrier` is in radians per bin. */
export function withoutDrift(sweep: ComplexArray, phase: number, carrier: number): ComplexArray {
  if (phase === 0) return sweep;
  const count = sweep.re.length;
  const out = complexArray(count);
  const turn = (-2 * Math.PI * phase) / carrier / count;
  const first = -phase - (turn * (count - 1)) / 2;
  const [turnCos, turnSin] = [Math.cos(turn), Math.sin(turn)];
  for (let k = 0, cos = Math.cos(first), sin = Math.sin(first); k < count; k++) {
    out.re[k] = sweep.re[k] * cos - sweep.im[k] * sin;
    out.im[k] = sweep.im[k] * cos + sweep.re[k] * sin;
    const next = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = next;
  }
  return out;
}

function equalised({ re, im }: ComplexArray, pulse: ComplexArray): ComplexArray {
  const out = complexArray(re.length);
  for (let k = 0; k < re.length; k++) {
    const power = Math.max(WEAKEST_TONE, pulse.re[k] ** 2 + pulse.im[k] ** 2);
    out.re[k] = (re[k] * pulse.re[k] + im[k] * pulse.im[k]) / power;
    out.im[k] = (im[k] * pulse.re[k] - re[k] * pulse.im[k]) / power;
  }
  return out;
}

/** The sweeps in the layout of `responses`, with their drift and the pulse's shape taken out. */
export function responsesOf(
  sweeps: readonly ComplexArray[],
  { aperture, start, length, toneCount }: Responses,
  drift: Float64Array,
  pulse: ComplexArray,
): ComplexArray {
  const out = complexArray(sweeps.length * length);
  // The DFT refers its phases to the first tone.
  const angles = Float64Array.from({ length }, (_, n) => (-Math.PI * (toneCount - 1) * (start + n)) / toneCount);
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)];
  const bins = Int32Array.from({ length }, (_, n) => (((start + n) % toneCount) + toneCount) % toneCount);
  for (const [p, given] of aperture.order.entries()) {
    const { re, im } = inverseDft(equalised(withoutDrift(sweeps[given], drift[given], aperture.carrier), pulse));
    for (let n = 0; n < length; n++) {
      out.re[p * length + n] = re[bins[n]] * cos[n] - im[bins[n]] * sin[n];
      out.im[p * length + n] = im[bins[n]] * cos[n] + re[bins[n]] * sin[n];
    }
  }
  return out;
}

/** The paths as rays at one position, with their gains at the middle of the band. */
export function raysAt(waves: readonly Wave[], offset: Vector, carrier: number, tones: Tones): Rays {
  const rays = {
    ...complexArray(waves.length),
    delaysNs: new Float64Array(waves.length),
    carrierHz: centreHzOf(tones),
  };
  for (const [i, wave] of waves.entries()) {
    const lag = lagAt(wave, offset);
    const [cos, sin] = [Math.cos(carrier * lag), Math.sin(carrier * lag)];
    rays.delaysNs[i] = (wave.delay + lag) * binNsOf(tones);
    rays.re[i] = wave.re * cos + wave.im * sin;
    rays.im[i] = wave.im * cos - wave.re * sin;
  }
  return rays;
}

/** A sweep less some rays, each with the shape of the pulse. */
export function withoutRays(sweep: ComplexArray, rays: Rays, pulse: ComplexArray, tones: Tones): ComplexArray {
  const out = sumRays(rays, tones);
  for (let k = 0; k < tones.count; k++) {
    const re = out.re[k] * pulse.re[k] - out.im[k] * pulse.im[k];
    out.im[k] = sweep.im[k] - (out.im[k] * pulse.re[k] + out.re[k] * pulse.im[k]);
    out.re[k] = sweep.re[k] - re;
  }
  return out;
}
