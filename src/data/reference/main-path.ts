// A reference is one strong path, the equipment's, and perhaps a room's echoes behind it.
import { complexArray, difference, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { dft, inverseDft } from '../../dsp/dft.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { argMax, median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { solveToeplitz, toeplitzTimes } from '../../dsp/toeplitz.js';
import { turnedBack } from '../../dsp/turned-back.js';
import type { Sweep } from '../sweep-file.js';

const OVERSAMPLING = 4;
/** A delay this late in the range is a slightly negative one, as a calibrated through has. */
const WRAPPED_SHARE = 0.95;
/** It keeps the equations of a reference without noise well conditioned. */
const LEAST_NOISE = 1e-10;
/** A broadband antenna's own response is over within this. */
const RINGING_NS = 2.5;
/** At this share of each tone's power, the noise lies far under that of any sweep. */
const HARMLESS_NOISE = 1e-6;
/** Times its mean, noise passes the first in one bin of 20,000, and the second in one tone of 500 million. */
const [CLEAR_OF_NOISE, NOISE_PEAK] = [10, 20];

export interface MainPath {
  delayNs: number;
  /** The sweep with that delay taken out, counted from its first tone, so that it varies slowly. */
  response: ComplexArray;
  /** Of each tone's power, the part that is noise. */
  noiseShare: number;
  /** Of the power in the gate, the part that is not of the path itself. */
  echoShare: number;
}

function fineProfile({ re, im }: ComplexArray): Float64Array {
  const [padded, taper] = [complexArray(OVERSAMPLING * re.length), hannTaper(re.length)];
  padded.re.set(re.map((value, k) => value * taper[k]));
  padded.im.set(im.map((value, k) => value * taper[k]));
  return powerOf(inverseDft(padded));
}

/**
 * Multiplying the impulse response by a gate would spoil the ends of the band. This is the Wiener estimate of what lies
 * at the wanted delays, with the measured profile as the prior, and holds to the last tone.
 */
function filtered(response: ComplexArray, power: Float64Array, isWanted: (bin: number) => boolean): ComplexArray {
  // The real part is the covariance of the profile made even, so the two parts of the response are filtered alike.
  const covarianceOf = (profile: Float64Array): Float64Array =>
    dft({ re: profile, im: new Float64Array(profile.length) }).re;
  const [whole, wanted] = [power, power.map((value, bin) => (isWanted(bin) ? value : 0))].map(covarianceOf);
  whole[0] *= 1 + LEAST_NOISE;
  const [re, im] = [response.re, response.im].map((part) => toeplitzTimes(wanted, solveToeplitz(whole, part)));
  return { re, im };
}

export function mainPathOf(sweep: Sweep, gateNs?: number): MainPath {
  const found = fineProfile(sweep);
  const { length } = found;
  const peak = argMax(found);
  const peakBin = peak > WRAPPED_SHARE * length ? peak - length : peak;
  const binNs = 1e9 / (sweep.tones.stepHz * length);
  const whole = turnedBack(sweep, (-2 * Math.PI * peakBin) / length);
  const power = found.map((_, bin) => found[(bin + peak) % length]);
  const within = (ns: number) => (bin: number) => Math.min(bin, length - bin) * binNs <= ns;
  const powerAt = (isWanted: (bin: number) => boolean): number => sum(power.filter((_, bin) => isWanted(bin)));
  // The power of noise is exponential, and its median is ln 2 times its mean.
  const noise = median(power) / Math.LN2;
  const pathNs = Math.max(RINGING_NS, MAIN_LOBE * OVERSAMPLING * binNs);
  const keeping = (isKept: (bin: number) => boolean, response: ComplexArray): MainPath => ({
    delayNs: peakBin * binNs,
    response,
    noiseShare: (noise * power.filter((_, bin) => isKept(bin)).length) / sum(power),
    echoShare: Math.max(0, 1 - powerAt(within(pathNs)) / powerAt(isKept)),
  });

  if (gateNs !== undefined) return keeping(within(gateNs), filtered(whole, power, within(gateNs)));
  const unfiltered = keeping(() => true, whole);
  if (unfiltered.noiseShare < HARMLESS_NOISE) return unfiltered;
  // A through keeps all that stands out of its noise. A step between an analyser's bands would be blurred, and is left.
  const isClear = (bin: number): boolean => power[bin] > CLEAR_OF_NOISE * noise;
  const smoothed = filtered(whole, power, isClear);
  const removed = powerOf(difference(whole, smoothed));
  const isOnlyNoise = removed[argMax(removed)] < (NOISE_PEAK * median(removed)) / Math.LN2;
  return isOnlyNoise && power.some((_, bin) => isClear(bin)) ? keeping(isClear, smoothed) : unfiltered;
}
