// Interference is unrelated to the tones around it, so it stands out in the residual even when it is far under the signal.
import { meanPower, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { mean, median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Span } from '../delays/time-gate.js';
import type { TaperedSweep } from './ensemble.js';

/** A Rayleigh residual passes this many times its mean once in 1e11. */
const OUTLIER = 25;
/** A burst reaches as far as its residual stays above this many times the mean, with gaps of a few tones. */
const [EDGE, LONGEST_GAP] = [5, 3];
/** Tones at which the taper is smaller do no harm, and their residual is mostly that of other tones. */
const LEAST_TAPER = 0.05;
/** The usual level is a median of 50 tones or so, in each eighth of the band or 64 tones. */
const [BLOCKS, NARROWEST_BLOCK, SAMPLED] = [8, 64, 50];
/** A burst's core is within 13 dB of its peak, and its body within 10 dB. So are the bursts of one round. */
const [CORE, BODY] = [20, 10];
/** A fade seldom lifts a stretch of tones 5 dB over its sweep. */
const RAISED = 3;
/** A burst matters if it raises the quiet bins of its sweep by this part of the mean profile. */
const LEAST_RISE = 0.3;
/** A spike of fewer tones may be noise on a notch of the calibration, unless the other sweeps are quite free of it. */
const [FEWEST_TONES, SPIKE_OUTLIER] = [4, 100];

/** The residual power of each tone, with the taper divided out. */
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

function outlyingStretches(power: Float64Array): Span[] {
  const levels = usualLevels(power);
  const width = Math.max(NARROWEST_BLOCK, power.length / BLOCKS);
  const stretches: Span[] = [];
  const isOutlier = (k: number): boolean => power[k] > OUTLIER * levels[Math.floor(k / width)];
  const outlierFrom = (k: number): number => {
    while (k < power.length && !isOutlier(k)) k++;
    return k;
  };
  for (let k = outlierFrom(0); k < power.length; k = outlierFrom(k + 1)) {
    const level = levels[Math.floor(k / width)];
    let [start, last] = [k, k];
    for (let next = k; next >= Math.max(0, start - LONGEST_GAP - 1); next--)
      if (power[next] > EDGE * level) start = next;
    for (let next = k; next <= last + LONGEST_GAP + 1; next++) if (power[next] > EDGE * level) last = next;
    // A strong burst has skirts in the residual, which go when its core is filled.
    const core = power.subarray(start, last + 1).reduce((most, each) => (each > most ? each : most), 0) / CORE;
    k = last;
    while (!(power[start] > core)) start++;
    while (!(power[last] > core)) last--;
    stretches.push({ start, stop: last + 1 });
  }
  return stretches;
}

/** Whether a stretch of a sweep is clearly stronger than the sweep as a whole. */
function isRaised({ spectrum }: TaperedSweep, { start, stop }: Span): boolean {
  const taper = hannTaper(spectrum.re.length).subarray(start, stop);
  const within = meanPower({ re: spectrum.re.subarray(start, stop), im: spectrum.im.subarray(start, stop) });
  return within > RAISED * meanPower(spectrum) * mean(taper.map((weight) => weight * weight));
}

function energyOf({ re, im }: ComplexArray, { start, stop }: Span): number {
  return (stop - start) * meanPower({ re: re.subarray(start, stop), im: im.subarray(start, stop) });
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
  const powers = residuals.map(untapered);
  const isBurst = (p: number, stretch: Span): boolean => {
    const own = powers[p].subarray(stretch.start, stretch.stop);
    const peak = own.reduce((most, each) => Math.max(most, each));
    const others = powers
      .toSpliced(p, 1)
      .map((each) => mean(each.subarray(stretch.start, stretch.stop)))
      .sort((a, b) => a - b);
    if (own.filter((each) => each > peak / BODY).length < FEWEST_TONES)
      return others.length >= 2 && mean(own) > SPIKE_OUTLIER * median(others);
    return mean(own) > 2 * EDGE * others[others.length >> 2] || isRaised(channels[p], stretch);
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
