// One user's channels to all the antennas, in single precision: a campaign's are all in memory at once.
import type { ComplexArray } from '../../dsp/complex.js';
import type { Tones } from '../../dsp/tones.js';

/** Tone after tone; within a tone, antenna after antenna; and for each the real and the imaginary part. */
export type Channels = Float32Array;

type Sweep = Record<keyof ComplexArray, ArrayLike<number>>;

/** However many antennas and users there are, a distribution gets so many tones. */
const FEWEST_TONES = 32;

/** Every how many tones are kept of so many sweeps. It is a power of two, so a coarser choice is part of a finer one. */
export function strideFor(sweeps: number, tones: number, mostValues: number): number {
  let stride = 1;
  while ((sweeps * tones) / stride > mostValues && tones / stride >= 2 * FEWEST_TONES) stride *= 2;
  return stride;
}

export function thinned({ startHz, stepHz, count }: Tones, stride: number): Tones {
  return { startHz, stepHz: stepHz * stride, count: Math.ceil(count / stride) };
}

/** So many tones of each antenna's sweep, from the tone `first` on. */
export function stacked(sweeps: readonly Sweep[], tones: number, stride = 1, first = 0): Channels {
  const channels = new Float32Array(2 * sweeps.length * tones);
  sweeps.forEach(({ re, im }, antenna) => {
    for (let tone = 0, at = 2 * antenna; tone < tones; tone++, at += 2 * sweeps.length) {
      channels[at] = re[first + tone * stride];
      channels[at + 1] = im[first + tone * stride];
    }
  });
  return channels;
}

/** Some of so many antennas, at every `stride`th tone. */
export function picked(channels: Channels, of: number, antennas: readonly number[], stride: number): Channels {
  const tones = channels.length / (2 * of);
  const out = new Float32Array(2 * antennas.length * Math.ceil(tones / stride));
  for (let tone = 0, at = 0; tone < tones; tone += stride) {
    for (const antenna of antennas) {
      out[at++] = channels[2 * (tone * of + antenna)];
      out[at++] = channels[2 * (tone * of + antenna) + 1];
    }
  }
  return out;
}
