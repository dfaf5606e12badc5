// Interference is unrelated to the tones around it, so it stands out in the residual even when it is far under the signal.
import { rangeOf } from '../../dsp/arrays.js';
import { powerOf, powerRangeOf, sliceOf, type ComplexArray } from '../../dsp/complex.js';
import { mean, median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Span } from '../delays/time-gate.js';
import type { TaperedSweep } from './ensemble.js';

/** A burst is taken to be this many times the usual residual. One tone of 25 times that, 1e-11 by chance, is evidence enough. */
const [BURST_RATIO, LEAST_EVIDENCE] = [12, 20];
/** It stands 10 dB over the other sweeps' residual there. */
const OVER_OTHERS = 10;
/** Tones at which the taper is smaller do no harm, and their residual is mostly that of other tones. */
const LEAST_TAPER = 0.05;
/** The usual level is a median of 50 tones or so, in each eighth of the band or 64 tones. */
const [BLOCKS, NARROWEST_BLOCK, SAMPLED] = [8, 64, 50];
/** A burst's core is within 13 dB of its peak, and its body within 10 dB. So are the bursts of one round. */
const [CORE, BODY] = [20, 10];
/** One Rayleigh tone in 250 is this many times the median. */
const BLARING = 8;
/** A burst matters if it raises the quiet bins of its sweep by this part of the mean profile. */
const LEAST_RISE = 0.3;
/** A spike of fewer tones may be noise on a notch of the calibration, unless the other sweeps are quite free of it. */
const [FEWEST_TONES, SPIKE_OUTLIER] = [4, 100];

/** The power of each tone, with the taper divided out. */
function untapered(residual: ComplexArray): Float64Array {
  const taper = hannTaper(residual.re.length);
  const power = powerOf(residual);
  for (let k = 0; k < power.length; k++) power[k] = taper[k] > LEAST_TAPER ? power[k] / taper[k] ** 2 : NaN;
  return power;
}

/** The usual residual power in each part of the band, since antennas and noise change over it. */
function usualLevels(power: Float64Array): number[] {
  const width = Math.max(NARROWEST_BLOCK, power.length / BLOCKS);
  const blocks = Math.ceil(power.length / width);
  const medians = Array.from({ length: blocks }, (_, block) => {
    const start = Math.max(0, Math.min(Math.round(block * width), power.length - Math.round(width)));
    const values = [];
    for (let k = start; k < start + width; k += Math.ceil(width / SAMPLED)) if (power[k] >= 0) values.push(power[k]);
    return median(values) / Math.LN2;
  });
  // A wide burst may fill a block, and then its neighbours tell.
  return medians.map((own, i) => median([medians[i - 1] ?? medians[i + 1] ?? own, own, medians[i + 1] ?? own]));
}

/** The residual power of each tone, over what is usual in that sweep there. */
function relativePower(residual: ComplexArray): Float64Array {
  const power = untapered(residual);
  const levels = usualLevels(power);
  const width = Math.max(NARROWEST_BLOCK, power.length / BLOCKS);
  for (let k = 0; k < power.length; k++) power[k] /= levels[Math.floor(k / width)];
  return power;
}

function outlyingStretches(power: Float64Array): Span[] {
  const stretches: Span[] = [];
  // Page's cumulative sum of the log-likelihood ratio.
  let run = { start: 0, last: 0, best: 0 };
  for (let k = 0, total = 0; k <= power.length; k++) {
    const ratio = k < power.length ? power[k] : NaN;
    total += ratio * (1 - 1 / BURST_RATIO) - Math.log(BURST_RATIO);
    if (total > run.best) {
      run.best = total;
      run.last = k;
    }
    if (total > Math.max(0, run.best - LEAST_EVIDENCE / 2)) continue;
    if (run.best > LEAST_EVIDENCE) stretches.push(coreOf(power, run.start, run.last));
    run = { start: k + 1, last: k + 1, best: (total = 0) };
  }
  return stretches;
}

/** A strong burst has skirts in the residual, which go when its core is filled. */
function coreOf(power: Float64Array, start: number, last: number): Span {
  const core = rangeOf(power.subarray(start, last + 1)).max / CORE;
  while (!(power[start] > core)) start++;
  while (!(power[last] > core)) last--;
  return { start, stop: last + 1 };
}

/** Whether a stretch is so much stronger than its sweep that neither fading nor a step can be the cause. */
export function isBlaring({ spectrum }: TaperedSweep, { start, stop }: Span): boolean {
  const power = untapered(spectrum);
  return mean(power.subarray(start, stop)) > BLARING * median(power.filter((each) => each >= 0));
}

function energyOf(residual: ComplexArray, { start, stop }: Span): number {
  return powerRangeOf(sliceOf(residual, start, stop)).total;
}

/**
 * The stretches of each sweep that hold interference: they stand out against the other positions, or above the signal.
 * Only the strongest are given. What is weaker can be judged, and told from a joint, once they are out.
 */
export function findBursts(
  channels: readonly TaperedSweep[],
  residuals: readonly ComplexArray[],
  weights: Float64Array,
): Span[][] {
  const powers = residuals.map(relativePower);
  const isBurst = (p: number, stretch: Span): boolean => {
    const own = powers[p].subarray(stretch.start, stretch.stop);
    const peak = own.reduce((most, each) => Math.max(most, each));
    const others = powers
      .toSpliced(p, 1)
      .map((each) => mean(each.subarray(stretch.start, stretch.stop)))
      .sort((a, b) => a - b);
    if (own.filter((each) => each > peak / BODY).length < FEWEST_TONES)
      return others.length >= 2 && mean(own) > SPIKE_OUTLIER * median(others);
    return mean(own) > OVER_OTHERS * Math.max(1, others[others.length >> 2]) || isBlaring(channels[p], stretch);
  };
  // A burst that doubled the quiet bins would have this much residual.
  const doubling = weights.length * sum(weights);
  const found = powers.map((power, p) =>
    outlyingStretches(power)
      .map((stretch) => ({ ...stretch, energy: energyOf(residuals[p], stretch) }))
      .filter((stretch) => stretch.energy > LEAST_RISE * doubling && isBurst(p, stretch)),
  );
  const strongest = Math.max(...found.flat().map(({ energy }) => energy));
  return found.map((stretches) => stretches.filter(({ energy }) => energy > strongest / BODY));
}
