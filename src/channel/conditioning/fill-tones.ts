import { copyOf } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { cyclic } from '../../dsp/circular.js';
import type { TimeGate } from '../delays/time-gate.js';
import { channelOf, profileOf, residualOf, weightsOf, type TaperedSweep } from './ensemble.js';

/** So many sound positions give P to about 2 dB. Without them it is learnt, and settles within so many rounds. */
const [FEWEST_SOUND, ROUNDS] = [5, 8];

/** Solves T c = -z for the changes c of these tones, as real equations. T is the Toeplitz matrix of the weights. */
function solverFor(tones: readonly number[], weights: Float64Array): (right: number[]) => Float64Array {
  const { length } = weights;
  const { re, im } = dft({ re: weights, im: new Float64Array(length) });
  const size = 2 * tones.length;
  const matrix = new Float64Array(size * size);
  for (const [i, row] of tones.entries()) {
    for (const [j, column] of tones.entries()) {
      const [real, imaginary] = [cyclic(re, row - column) / length, cyclic(im, row - column) / length];
      matrix[2 * i * size + 2 * j] = matrix[(2 * i + 1) * size + 2 * j + 1] = real * (i === j ? 1 + 1e-10 : 1);
      matrix[2 * i * size + 2 * j + 1] = -imaginary;
      matrix[(2 * i + 1) * size + 2 * j] = imaginary;
    }
  }
  return choleskySolver(matrix, size);
}

/** Replaces spoilt tones by their Wiener estimate from the sound ones, given 1 / P. `spoilt` has the tones of each channel. */
export function filledWith(
  channels: readonly TaperedSweep[],
  spoilt: readonly (readonly number[])[],
  weights: Float64Array,
  gate?: TimeGate,
): TaperedSweep[] {
  const solvers = new Map<string, ReturnType<typeof solverFor>>();
  return channels.map((channel, p) => {
    const tones = spoilt[p];
    if (tones.length === 0) return channel;
    const solve = solvers.get(tones.join()) ?? solverFor(tones, weights);
    solvers.set(tones.join(), solve);
    const residual = residualOf(channel, weights);
    const change = solve(tones.flatMap((k) => [-residual.re[k], -residual.im[k]]));
    if (!change.every(Number.isFinite)) return channel;
    const spectrum = copyOf(channel.spectrum);
    for (const [i, k] of tones.entries()) {
      spectrum.re[k] += change[2 * i];
      spectrum.im[k] += change[2 * i + 1];
    }
    return channelOf(spectrum, gate);
  });
}

/** The same, with P from the channels themselves. Setting the tones to zero would spread strong paths over all delays. */
export function fillTones(
  channels: TaperedSweep[],
  spoilt: readonly (readonly number[])[],
  gate?: TimeGate,
): TaperedSweep[] {
  const weightsFrom = (some: TaperedSweep[]): Float64Array => weightsOf(profileOf(some), some.length, gate);
  const sound = channels.filter((_, p) => spoilt[p].length === 0);
  if (sound.length >= FEWEST_SOUND) return filledWith(channels, spoilt, weightsFrom(sound), gate);
  // P is itself spoilt at first, and improves with each round (the missing-data iterative adaptive approach of Stoica,
  // Li and Ling, 2009). A few channels are enough to learn it from.
  const step = Math.ceil(channels.length / (2 * FEWEST_SOUND));
  const [some, theirs] = [channels.filter((_, p) => p % step === 0), spoilt.filter((_, p) => p % step === 0)];
  let weights = weightsFrom(some);
  for (let round = 0; round < ROUNDS; round++) weights = weightsFrom(filledWith(some, theirs, weights, gate));
  return filledWith(channels, spoilt, weights, gate);
}
