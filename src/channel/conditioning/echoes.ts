// A stale calibration multiplies every sweep by a ripple, 1 + a exp(j 2 pi f D) + b exp(-j 2 pi f D), which puts copies
// of the channel D before and after it. No room makes the earlier copy, so that one gives the ripple away.
import { clamp } from '../../dsp/clamp.js';
import { fromEach, phaseRamp, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { argMax, median } from '../../dsp/statistics.js';
import { correlate, cyclic, unrolled } from '../../dsp/circular.js';
import { isSettled, type TimeGate } from '../delays/time-gate.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { dividedBy, profileOf, scoreOf, smoothingReach, weightsOf, type TaperedSweep } from './ensemble.js';
import { Complex, ONE, ZERO } from '../../dsp/complex-number.js';

/** A copy that is nearer lies within the taper's skirt. */
const LEAST_LEAD_BINS = 8;
/** A copy must account for this many bins. One weak path before a strong one accounts for the three of its main lobe. */
const FEWEST_BINS = 5;
const CHANCE_BINS = 20;
/** In bins. A shorter record is searched whole. */
const SHORTEST_RECORD = 2048;
/** A deeper ripple has notches that cannot be divided out. */
const GREATEST_RIPPLE = 0.9;
/** The variance of the tone number under the squared taper, over the squared number of tones. */
const TONE_VARIANCE = 1 / 12 - 5 / (8 * Math.PI ** 2);
/** The amplitudes have settled when they change by 54 dB under the channel. */
const [TOLERANCE, MOST_ROUNDS] = [0.002, 16];
/** A bin has changed, or stands above the noise, by this factor (5 dB). The later copy needs a chi-square of 20. */
const [CHANGED, LEAST_EVIDENCE] = [3, 10];

export interface Echo {
  leadBins: number;
  /** The amplitudes a and b, with their phases at the middle of the band. */
  before: Complex;
  after: Complex;
}

export function responseOfEcho({ leadBins, before, after }: Echo, count: number): ComplexArray {
  const turns = phaseRamp(count, leadBins);
  return fromEach(count, (k) => {
    const turn = valueAt(turns, k);
    return ONE.plus(before.times(turn)).plus(after.times(turn.conjugate()));
  });
}

/** The score of a copy at any lead, and that of moving it (order 1). */
function scoreAt(score: ComplexArray, leadBins: number, order = 0): Complex {
  const { length } = score.re;
  const turns = phaseRamp(length, -leadBins);
  let re = 0;
  let im = 0;
  for (let k = 0; k < length; k++) {
    const weight = (order === 0 ? 1 : (k + 0.5) / length - 0.5) / length;
    re += weight * (score.re[k] * turns.re[k] - score.im[k] * turns.im[k]);
    im += weight * (score.im[k] * turns.re[k] + score.re[k] * turns.im[k]);
  }
  return new Complex(re, im);
}

/** One Gauss-Newton step, from the channels with the present estimate divided out. */
function improved(echo: Echo, channels: readonly TaperedSweep[], profile: Float64Array, weights: Float64Array): Echo {
  const score = scoreOf(channels, weights);
  const informationAt = (lead: number): number =>
    channels.length * weights.reduce((total, weight, n) => total + weight * cyclic(profile, n + Math.round(lead)), 0);
  const stepped = (amplitude: Complex, lead: number): Complex =>
    amplitude.plus(scoreAt(score, lead).scaled(1 / informationAt(lead)));
  const { leadBins } = echo;
  const [before, after] = [stepped(echo.before, leadBins), stepped(echo.after, -leadBins)];
  const shift = scoreAt(score, leadBins, 1).over(before).im / (2 * Math.PI * TONE_VARIANCE * informationAt(leadBins));
  // The later copy lies under the channel, and is taken out only where it shows.
  const isAfterSeen =
    after.power() * informationAt(-leadBins) > channels.length + LEAST_EVIDENCE && after.abs() < 2 * before.abs();
  return { leadBins: leadBins + clamp(shift, -0.5, 0.5), before, after: isAfterSeen ? after : ZERO };
}

/** 1 / P for the bins before the strongest path that stand above the noise, and 0 for all others. */
function precursorWeights(
  profile: Float64Array,
  weights: Float64Array,
  positions: number,
  gate?: TimeGate,
): Float64Array {
  const { length } = profile;
  const last = argMax(profile) - MAIN_LOBE - smoothingReach(positions);
  const before = unrolled(weights, last - (length >> 1), length >> 1);
  const ofNoise = gate ? Infinity : median(before.toSorted().subarray(before.length >> 1));
  const zone = new Float64Array(length);
  for (let bin = last - before.length; bin < last; bin++) {
    const weight = cyclic(weights, bin);
    if (weight < ofNoise / CHANGED && (!gate || bin >= gate.settled)) zone[(bin + length) % length] = weight;
  }
  return zone;
}

function strongestEcho(channels: readonly TaperedSweep[], weights: Float64Array, gate?: TimeGate): Echo | undefined {
  const count = weights.length;
  const profile = profileOf(channels);
  // One position's bins agree with a copy by chance more often than those of several do.
  const fewestBins = FEWEST_BINS + CHANCE_BINS / channels.length ** 2;
  const zone = precursorWeights(profile, weights, channels.length, gate);
  if (zone.filter((weight) => weight > 0).length < fewestBins) return undefined;
  const [{ re, im }, information] = [dft(scoreOf(channels, zone)), correlate(profile, zone)];
  // Half the range away, an earlier copy could not be told from a later one.
  const explainedBins = information
    .subarray(0, Math.floor(count / 3))
    .map((each, lead) =>
      lead < LEAST_LEAD_BINS ? 0 : (re[lead] ** 2 + im[lead] ** 2) / (count * channels.length) ** 2 / each,
    );
  const lead = argMax(explainedBins);
  if (!(explainedBins[lead] > fewestBins / 2)) return undefined;

  let echo: Echo = {
    ...improved({ leadBins: lead, before: ZERO, after: ZERO }, channels, profile, zone),
    after: ZERO,
  };
  for (let round = 0; echo.before.abs() + echo.after.abs() < GREATEST_RIPPLE; round++) {
    const response = responseOfEcho(echo, count);
    const cleaned = dividedBy(channels, response, gate);
    const after = profileOf(cleaned);
    const next = improved(echo, cleaned, after, weightsOf(after, channels.length, gate));
    const change = Math.hypot(next.before.minus(echo.before).abs(), next.after.minus(echo.after).abs());
    if (round < MOST_ROUNDS && (round < 2 || change > TOLERANCE)) {
      echo = next;
      continue;
    }
    let lowered = 0;
    for (let bin = 0; bin < count; bin++) {
      if (!isSettled(gate, bin, count) || Math.max(profile[bin], after[bin]) * weights[bin] < 0.1) continue;
      lowered += Number(after[bin] < profile[bin] / CHANGED) - Number(after[bin] > CHANGED * profile[bin]);
    }
    return lowered >= fewestBins ? echo : undefined;
  }
  return undefined;
}

/**
 * The strongest earlier copy of the channel that is left in the sweeps, if any. Most of a long record is noise, so the
 * search keeps to the delays round the peak that reach twice as far as anything that comes before it.
 */
export function findEcho(channels: readonly TaperedSweep[], weights: Float64Array, gate?: TimeGate): Echo | undefined {
  const count = weights.length;
  if (gate || count <= 2 * SHORTEST_RECORD) return strongestEcho(channels, weights, gate);
  const profile = profileOf(channels);
  const peak = argMax(profile);
  const before = unrolled(weights, peak - (count >> 1), count >> 1);
  const ofNoise = median(before);
  const lead =
    before.length - before.findIndex((weight, n) => weight < ofNoise / CHANGED ** 2 || n === before.length - 1);
  const length = 2 ** Math.ceil(Math.log2(Math.max(SHORTEST_RECORD, 4 * lead)));
  if (length >= count) return strongestEcho(channels, weights);

  const near = (values: Float64Array): Float64Array => unrolled(values, peak - length / 2, length);
  const responses = channels.map(({ response }) => ({ re: near(response.re), im: near(response.im) }));
  const echo = strongestEcho(
    responses.map((response) => ({ response, spectrum: dft(response) })),
    near(weights),
  );
  if (!echo) return undefined;
  // The middles of the two bands differ by half the difference of their steps.
  const turn = Complex.polar(1, Math.PI * echo.leadBins * (1 / length - 1 / count));
  return { ...echo, before: echo.before.times(turn), after: echo.after.over(turn) };
}
