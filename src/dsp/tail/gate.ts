import { argMax } from '../statistics.js';
import { aftermathLength } from './aftermath.js';
import { chanceFactor, cyclic, MAIN_LOBE } from './first-arrival.js';
import { tailPower, type Tail } from './model.js';

/** Bins more than 60 dB under the peak are left out, as in the classic method. */
const DEEPEST = 1e-6;

/** The bins of a transmitter's profiles that hold signal: `isOpen[i]` is of the bin `start + i`. */
export interface Gate {
  start: number;
  isOpen: Uint8Array;
  noise: number;
}

/** Opens where the mean profile stands clear of the noise, or the fitted tail is still above it. */
export function gateOf(mean: Float64Array, positions: number, arrivalBin: number, noise: number, tail?: Tail): Gate {
  const start = Math.round(arrivalBin) - MAIN_LOBE - 1;
  const length = Math.min(mean.length, aftermathLength(mean.length, arrivalBin) + MAIN_LOBE + 1);
  const deepest = mean[argMax(mean)] * DEEPEST;
  const clear = Math.max(deepest, noise * chanceFactor(positions));
  const isOpen = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    const x = start + i - arrivalBin;
    const isInTail = tail !== undefined && x > 0 && tailPower(tail, x, mean.length) > Math.max(noise, deepest);
    if (isInTail || Math.abs(x) < MAIN_LOBE || cyclic(mean, start + i) > clear) isOpen[i] = 1;
  }
  return { start, isOpen: isOpen.slice(0, isOpen.lastIndexOf(1) + 1), noise };
}

/** The stretch of a profile behind the gate, less the noise. */
export function gated(profile: Float64Array, { start, isOpen, noise }: Gate): Float64Array {
  const power = new Float64Array(isOpen.length);
  for (let i = 0; i < power.length; i++) if (isOpen[i]) power[i] = Math.max(0, cyclic(profile, start + i) - noise);
  return power;
}
