// Every correction of the sweeps rests on one fact: a room's response is confined in delay, and a fault spreads power
// into the delays that should be quiet. Each is the change that minimises
//
//   sum over positions p and bins n of |h_p[n]|² / P[n],
//
// with P the mean profile. That is the Whittle likelihood of uncorrelated scattering.
import {
  addCrossSpectrum,
  complexArray,
  copyOf,
  difference,
  fromEach,
  meanPower,
  powerOf,
  product,
  scaled,
  sliceOf,
  valueAt,
  type ComplexArray,
} from '../../dsp/complex.js';
import { innerProduct } from '../../dsp/arrays.js';
import { dft, inverseDft } from '../../dsp/dft.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { hannTaper } from '../../dsp/taper.js';
import { argMax } from '../../dsp/statistics.js';
import { movingMean } from '../../dsp/circular.js';
import type { Span, TimeGate } from '../delays/time-gate.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { ONE } from '../../dsp/complex-number.js';

/** A fault that stays 60 dB under the peak changes no result. */
const DEEPEST = 1e-6;
/** A sweep whose weighted power is this many times the others' holds a fault of its own. Fading gives a tenth more. */
export const SUSPECT = 1.4;
/** Restoring ends when a round changes under this part of the power. Large steps need many. */
const [RESTORED, MOST_RESTORING_ROUNDS] = [1e-7, 30];

export interface SweepSet {
  /** Untapered, and the Hann-tapered power profile of each. */
  sweeps: ComplexArray[];
  powers: Float64Array[];
}

/** One position's sweep under the Hann taper, and its impulse response. */
export interface TaperedSweep {
  spectrum: ComplexArray;
  response: ComplexArray;
}

/** A correction puts nothing into the bins that a time gate has emptied. */
export function channelOf(spectrum: ComplexArray, gate?: TimeGate): TaperedSweep {
  const response = inverseDft(spectrum);
  if (!gate) return { spectrum, response };
  const { length } = response.re;
  for (let bin = gate.closed.start; bin < gate.closed.stop; bin++)
    response.re[bin % length] = response.im[bin % length] = 0;
  return { spectrum: dft(response), response };
}

/** Some of the tones, as sweeps of their own. */
export function excerptOf(channels: readonly TaperedSweep[], { start, stop }: Span): readonly TaperedSweep[] {
  const { length } = channels[0].spectrum.re;
  if (stop - start === length) return channels;
  const whole = hannTaper(length);
  const retaper = hannTaper(stop - start).map((weight, k) => weight / whole[start + k]);
  return channels.map(({ spectrum }) => channelOf(scaled(sliceOf(spectrum, start, stop), retaper)));
}

export function profileOf(channels: readonly TaperedSweep[]): Float64Array {
  return meanOf(channels.map(({ response }) => powerOf(response)));
}

/** P is averaged along the delay too, to five independent samples or so, lest fading decide a bin's weight. */
export function smoothingReach(positions: number): number {
  return positions < 5 ? 4 : 1;
}

/** 1 / P. Behind a time gate, and on its edges, anything may have been, so those bins weigh least. */
export function weightsOf(profile: Float64Array, positions: number, gate?: TimeGate): Float64Array {
  const peak = profile[argMax(profile)];
  const weights = movingMean(profile, smoothingReach(positions));
  for (let bin = 0; bin < weights.length; bin++) weights[bin] = 1 / Math.max(weights[bin], peak * DEEPEST);
  if (gate)
    for (let bin = gate.open.stop; bin < gate.settled + weights.length; bin++) weights[bin % weights.length] = 1 / peak;
  return weights;
}

/** The sum of |h|² / P. */
export function weightedPower({ response }: TaperedSweep, weights: Float64Array): number {
  return innerProduct(powerOf(response), weights);
}

/** The spectrum of h / P: at each tone, what the other tones do not predict. */
export function residualOf({ response }: TaperedSweep, weights: Float64Array): ComplexArray {
  return dft(response, weights);
}

/** The slope of the likelihood, tone by tone, for a factor that is common to all positions. */
export function commonScore(channels: readonly TaperedSweep[], residuals: readonly ComplexArray[]): ComplexArray {
  const score = complexArray(residuals[0].re.length);
  for (const [p, residual] of residuals.entries()) addCrossSpectrum(score, residual, channels[p].spectrum);
  return score;
}

export function scoreOf(channels: readonly TaperedSweep[], weights: Float64Array): ComplexArray {
  return commonScore(
    channels,
    channels.map((channel) => residualOf(channel, weights)),
  );
}

/**
 * The channels with an instrument's frequency response divided out. A time gate has cut off part of what that response
 * spread, so that part is first restored from the channel as it emerges (Papoulis, 1975; Gerchberg, 1974).
 */
export function dividedBy(channels: readonly TaperedSweep[], factor: ComplexArray, gate?: TimeGate): TaperedSweep[] {
  const inverse = fromEach(factor.re.length, (k) => ONE.over(valueAt(factor, k)));
  return channels.map(({ spectrum, response }) => {
    let divided = channelOf(product(spectrum, inverse), gate);
    for (let round = 0; gate && round < MOST_RESTORING_ROUNDS; round++) {
      const spread = inverseDft(product(divided.spectrum, factor));
      const restored = copyOf(response);
      const { length } = restored.re;
      for (let bin = gate.open.stop; bin < gate.settled - MAIN_LOBE + length; bin++) {
        restored.re[bin % length] = spread.re[bin % length];
        restored.im[bin % length] = spread.im[bin % length];
      }
      const last = divided.response;
      divided = channelOf(product(dft(restored), inverse), gate);
      const change = meanPower(difference(divided.response, last));
      if (change < RESTORED * meanPower(last)) break;
    }
    return divided;
  });
}
