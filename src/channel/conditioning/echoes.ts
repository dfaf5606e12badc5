// A stale calibration multiplies every sweep by a ripple, 1 + a exp(j 2 pi f D) + b exp(-j 2 pi f D), which puts copies
// of the channel D before and after it. No room makes the earlier copy, so that one gives the ripple away.
import { clamp } from '../../dsp/clamp.js';
import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import { dft } from '../../dsp/dft.js';
import { argMax, median } from '../../dsp/statistics.js';
import { correlate, cyclic, unrolled } from '../../dsp/circular.js';
import { isSettled, type TimeGate } from '../delays/cliff.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { commonScore, dividedBy, profileOf, residualOf, weightsOf, type Channel } from './ensemble.js';

/** A copy that is nearer lies within the taper's skirt. */
const LEAST_LEAD_BINS = 8;
/** A copy must account for this many bins. One weak path before a strong one accounts for the three of its main lobe. */
const FEWEST_BINS = 5;
const CHANCE_BINS = 20;
/** A deeper ripple has notches that cannot be divided out. */
const GREATEST_RIPPLE = 0.9;
/** The variance of the tone number under the squared taper, over the squared number of tones. */
const TONE_VARIANCE = 1 / 12 - 5 / (8 * Math.PI ** 2);
const MOST_ROUNDS = 16;

type Complex = readonly [re: number, im: number];

export interface Echo {
  leadBins: number;
  /** The amplitudes a and b, with their phases at the middle of the band. */
  before: Complex;
  after: Complex;
}

export function responseOfEcho({ leadBins, before, after }: Echo, count: number): ComplexArray {
  const response = complexArray(count);
  for (let k = 0; k < count; k++) {
    const angle = 2 * Math.PI * leadBins * ((k + 0.5) / count - 0.5);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    response.re[k] = 1 + (before[0] + after[0]) * cos - (before[1] - after[1]) * sin;
    response.im[k] = (before[1] + after[1]) * cos + (before[0] - after[0]) * sin;
  }
  return response;
}

function scoreOf(channels: readonly Channel[], weights: Float64Array): ComplexArray {
  return commonScore(
    channels,
    channels.map((channel) => residualOf(channel, weights)),
  );
}

/** The score of a copy at any lead, and that of moving it (order 1). */
function scoreAt({ re, im }: ComplexArray, leadBins: number, order = 0): Complex {
  let [real, imaginary] = [0, 0];
  for (let k = 0; k < re.length; k++) {
    const fromCentre = (k + 0.5) / re.length - 0.5;
    const [angle, weight] = [2 * Math.PI * leadBins * fromCentre, fromCentre ** order / re.length];
    real += weight * (re[k] * Math.cos(angle) + im[k] * Math.sin(angle));
    imaginary += weight * (im[k] * Math.cos(angle) - re[k] * Math.sin(angle));
  }
  return [real, imaginary];
}

/** One Gauss-Newton step, from the channels with the present estimate divided out. */
function improved(echo: Echo, channels: readonly Channel[], profile: Float64Array, weights: Float64Array): Echo {
  const score = scoreOf(channels, weights);
  const informationAt = (lead: number): number =>
    channels.length * weights.reduce((total, weight, n) => total + weight * cyclic(profile, n + Math.round(lead)), 0);
  const stepped = ([re, im]: Complex, lead: number): Complex => {
    const [[byRe, byIm], information] = [scoreAt(score, lead), informationAt(lead)];
    return [re + byRe / information, im + byIm / information];
  };
  const { leadBins } = echo;
  const [before, after] = [stepped(echo.before, leadBins), stepped(echo.after, -leadBins)];
  const [slopeRe, slopeIm] = scoreAt(score, leadBins, 1);
  const shift =
    (slopeIm * before[0] - slopeRe * before[1]) /
    (2 * Math.PI * TONE_VARIANCE * informationAt(leadBins) * (before[0] ** 2 + before[1] ** 2));
  // The later copy lies under the channel, and is taken out only where it shows.
  const isAfterSeen =
    (after[0] ** 2 + after[1] ** 2) * informationAt(-leadBins) > channels.length + 10 &&
    Math.hypot(...after) < 2 * Math.hypot(...before);
  return { leadBins: leadBins + clamp(shift, -0.5, 0.5), before, after: isAfterSeen ? after : [0, 0] };
}

/** 1 / P for the bins before the strongest path that stand above the noise, and 0 for all others. */
function precursorWeights(
  profile: Float64Array,
  weights: Float64Array,
  positions: number,
  gate?: TimeGate,
): Float64Array {
  const { length } = profile;
  const last = argMax(profile) - MAIN_LOBE - (positions < 5 ? 4 : 1);
  const before = unrolled(weights, last - (length >> 1), length >> 1);
  const ofNoise = gate ? Infinity : median(before.toSorted().subarray(before.length >> 1));
  const zone = new Float64Array(length);
  for (let bin = last - before.length; bin < last; bin++) {
    const weight = cyclic(weights, bin);
    if (weight < ofNoise / 3 && (!gate || bin >= gate.settled)) zone[(bin + length) % length] = weight;
  }
  return zone;
}

/** The strongest earlier copy of the channel that is left in the sweeps, if any. */
export function findEcho(channels: readonly Channel[], weights: Float64Array, gate?: TimeGate): Echo | undefined {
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
    ...improved({ leadBins: lead, before: [0, 0], after: [0, 0] }, channels, profile, zone),
    after: [0, 0],
  };
  for (let round = 0; Math.hypot(...echo.before) + Math.hypot(...echo.after) < GREATEST_RIPPLE; round++) {
    const response = responseOfEcho(echo, count);
    const cleaned = dividedBy(channels, response, gate);
    const after = profileOf(cleaned);
    const next = improved(echo, cleaned, after, weightsOf(after, channels.length, gate));
    const change = Math.hypot(
      ...[0, 1].flatMap((i) => [next.before[i] - echo.before[i], next.after[i] - echo.after[i]]),
    );
    if (round < MOST_ROUNDS && (round < 2 || change > 0.002)) {
      echo = next;
      continue;
    }
    let lowered = 0;
    for (let bin = 0; bin < count; bin++) {
      if (!isSettled(gate, bin, count) || Math.max(profile[bin], after[bin]) * weights[bin] < 0.1) continue;
      lowered += Number(after[bin] < profile[bin] / 3) - Number(after[bin] > 3 * profile[bin]);
    }
    return lowered >= fewestBins ? echo : undefined;
  }
  return undefined;
}
