// Crosstalk need not step at a joint as the channel does. It is then in the way when the step is measured, and gets a
// step of its own when that is taken out. So it is lifted off first, and put back whole.
import { complexArray, powerOf, type ComplexArray } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { argMax } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { cyclic } from '../../dsp/circular.js';
import { peakBetweenBins, strongestBin } from '../delays/first-arrival.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { channelOf, profileOf, type Channel } from './ensemble.js';

const [FEWEST_POSITIONS, LEAST_COHERENCE, LEAST_PROMINENCE] = [3, 0.8, 4];

function meanPart(parts: readonly ComplexArray[]): ComplexArray {
  return { re: meanOf(parts.map(({ re }) => re)), im: meanOf(parts.map(({ im }) => im)) };
}

/** The delay, in bins, of a peak that is the same at all positions, and comes long before what differs between them. */
export function staticPeakBin(channels: readonly Channel[]): number | undefined {
  if (channels.length < FEWEST_POSITIONS) return undefined;
  const [profile, common] = [profileOf(channels), powerOf(meanPart(channels.map(({ response }) => response)))];
  const bin = strongestBin(
    common,
    0,
    Math.max(1, Math.floor(argMax(profile.map((power, n) => power - common[n])) / 3)),
  );
  const isProminent = common[bin] > LEAST_PROMINENCE * cyclic(common, bin + MAIN_LOBE + 1);
  return isProminent && common[bin] > LEAST_COHERENCE * profile[bin] ? peakBetweenBins(common, bin) : undefined;
}

/** The tapered spectrum of that peak: as measured between the joints at these tones, and with one gain throughout. */
export function staticPeakOf(
  channels: readonly Channel[],
  bin: number,
  tones: number[],
): { measured: ComplexArray; whole: ComplexArray } {
  const { re, im } = meanPart(channels.map(({ spectrum }) => spectrum));
  const taper = hannTaper(re.length);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => taper.map((_, k) => part((2 * Math.PI * k * bin) / re.length)));
  const [measured, whole] = [complexArray(re.length), complexArray(re.length)];
  const edges = [0, ...tones.toSorted((a, b) => a - b), re.length];
  for (let side = 0; side + 1 < edges.length; side++) {
    const [start, stop] = [edges[side], edges[side + 1]];
    let [real, imaginary, total] = [0, 0, 0];
    for (let k = start; k < stop; k++) {
      // A window of its own keeps the channel's paths out of each side's gain.
      const weight = Math.sin((Math.PI * (k - start + 0.5)) / (stop - start)) ** 2;
      real += weight * (re[k] * cos[k] - im[k] * sin[k]);
      imaginary += weight * (re[k] * sin[k] + im[k] * cos[k]);
      total += weight * taper[k];
    }
    const write = (out: ComplexArray, from: number, to: number): void => {
      for (let k = from; k < to; k++) {
        out.re[k] = (taper[k] * (real * cos[k] + imaginary * sin[k])) / total;
        out.im[k] = (taper[k] * (imaginary * cos[k] - real * sin[k])) / total;
      }
    };
    write(measured, start, stop);
    if (side === 0) write(whole, 0, re.length);
  }
  return { measured, whole };
}

export function withAdded(channels: readonly Channel[], { re, im }: ComplexArray, sign: 1 | -1): Channel[] {
  return channels.map(({ spectrum }) =>
    channelOf({
      re: spectrum.re.map((part, k) => part + sign * re[k]),
      im: spectrum.im.map((part, k) => part + sign * im[k]),
    }),
  );
}

/** The channels less all that they have in common. */
export function varyingParts(channels: readonly Channel[]): Channel[] {
  return withAdded(channels, meanPart(channels.map(({ spectrum }) => spectrum)), -1);
}
