import { argMax } from '../dsp/statistics.js';
import { cyclic } from '../dsp/circular.js';
import { chanceFactor } from '../dsp/gamma.js';
import { MAIN_LOBE } from '../dsp/hann.js';
import { channelLength } from './tail/excess-profile.js';
import { tailPower, type Tail } from './tail/model.js';

/** Bins more than 60 dB under the peak are left out, as in the classic method. */
const DEEPEST = 1e-6;

/** The bins of a transmitter's profiles that hold signal: `isOpen[i]` is of the bin `start + i`. */
export interface SignalMask {
  start: number;
  isOpen: Uint8Array;
  noise: number;
}

/** Keeps the bins up to `stop` where the mean profile stands clear of the noise, or the fitted tail is still above it. */
export function signalMaskOf(
  mean: Float64Array,
  positions: number,
  arrivalBin: number,
  tail: Tail,
  stop = Infinity,
): SignalMask {
  const { noise } = tail;
  const start = Math.round(arrivalBin) - MAIN_LOBE - 1;
  const length = Math.min(
    mean.length,
    channelLength(mean.length, arrivalBin) + MAIN_LOBE + 1,
    Math.max(1, stop - start),
  );
  const deepest = mean[argMax(mean)] * DEEPEST;
  const clear = Math.max(deepest, noise * chanceFactor(positions));
  const isOpen = new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    const x = start + i - arrivalBin;
    const isClear = Math.abs(x) < MAIN_LOBE || cyclic(mean, start + i) > clear;
    if (isClear || (x > 0 && tailPower(tail, x, mean.length) > Math.max(noise, deepest))) isOpen[i] = 1;
  }
  return { start, isOpen: isOpen.slice(0, isOpen.lastIndexOf(1) + 1), noise };
}

/** The masked stretch of a profile, less the noise. `power` may be one that this mask gave before. */
export function masked(
  profile: Float64Array,
  { start, isOpen, noise }: SignalMask,
  power = new Float64Array(isOpen.length),
): Float64Array {
  for (let i = 0; i < power.length; i++) power[i] = isOpen[i] ? Math.max(0, cyclic(profile, start + i) - noise) : 0;
  return power;
}
