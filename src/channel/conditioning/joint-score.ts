// Proposes the tones at which the sweeps may step. The score of a step is the common score above it less that below.
// How many tones show it depends on the noise, so it is summed over several widths; that also cancels the spectrum's trend.
import { runningSums } from '../../dsp/arrays.js';
import { addPower, type ComplexArray } from '../../dsp/complex.js';
import { median, QUARTILE_Z } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { TimeGate } from '../delays/time-gate.js';
import type { TaperedSweep } from './ensemble.js';
import { NEARBY } from './joint-step.js';

/** Standard errors of the score. Chance reaches about four over a band. */
export const SIGNIFICANT = 6;
/** A time gate leaves few quiet bins to show a step, so this part of that is then enough. */
const GATED_PART = 0.7;
/** The ends of the band are not searched. A time gate distorts them further in. */
const LEAST_TAPER = { plain: 0.05, gated: 0.4 };
/** The score scales with the squared taper, but for this part, which leaks in from the middle of the band. */
const LEAKED = 0.2;
/** Each width is so many times the last, up to this part of the band. Its standard error is taken from so many tones. */
const [WIDENING, WIDEST, SAMPLED] = [4, 1 / 16, 200];

export interface Candidate {
  tone: number;
  /** The score, in standard errors. */
  errors: number;
}

function typicalSize(values: Float64Array): number {
  const sizes = [];
  for (let i = 0; i < values.length; i += Math.ceil(values.length / SAMPLED)) sizes.push(Math.abs(values[i]));
  return median(sizes) / QUARTILE_Z;
}

/** The likeliest first. */
export function likeliestTones(channels: readonly TaperedSweep[], score: ComplexArray, gate?: TimeGate): Candidate[] {
  const { length } = score.re;
  const taper = hannTaper(length);
  const leastErrors = gate ? SIGNIFICANT * GATED_PART : SIGNIFICANT;
  const first = Math.max(
    1,
    taper.findIndex((weight) => weight >= (gate ? LEAST_TAPER.gated : LEAST_TAPER.plain)),
  );
  const power = runningSums(
    channels.reduce<Float64Array>((total, { spectrum }) => addPower(total, spectrum), new Float64Array(length)),
  );
  const re = runningSums(score.re);
  const im = runningSums(score.im);
  const gains = new Float64Array(length - 2 * first);
  const phases = new Float64Array(gains.length);
  const peaks: Candidate[] = [];
  for (let width = 1; width <= Math.min(first, WIDEST * length); width *= WIDENING) {
    for (let i = 0, k = first; i < gains.length; i++, k++) {
      const deviation = (taper[k] + LEAKED / taper[k]) * Math.sqrt(power[k + width] - power[k - width]);
      gains[i] = (re[k + width] - 2 * re[k] + re[k - width]) / deviation;
      phases[i] = (im[k + width] - 2 * im[k] + im[k - width]) / deviation;
    }
    const gainError = typicalSize(gains);
    const phaseError = typicalSize(phases);
    const found = [];
    for (let i = 0; i < gains.length; i++) {
      const squared = (gains[i] / gainError) ** 2 + (phases[i] / phaseError) ** 2;
      if (squared > leastErrors * leastErrors) found.push({ tone: first + i, errors: Math.sqrt(squared) });
    }
    // A narrower sum has placed a step better, and a wide one has side lobes.
    for (const each of found.sort((a, b) => b.errors - a.errors)) {
      const same = peaks.find(({ tone }) => Math.abs(tone - each.tone) <= NEARBY + 1.5 * (width - 1));
      if (same) same.errors = Math.max(same.errors, each.errors);
      else peaks.push(each);
    }
  }
  return peaks.sort((a, b) => b.errors - a.errors);
}
