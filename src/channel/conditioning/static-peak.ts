// Crosstalk need not step at a joint as the channel does. It is then in the way when the step is measured, and gets a
// step of its own when that is taken out. So it is lifted off first, and put back whole.
import { difference, fromEach, powerOf, sumOf, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { argMax, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { cyclic } from '../../dsp/circular.js';
import { peakBetweenBins, strongestBin } from '../delays/first-arrival.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { channelOf, profileOf, type TaperedSweep } from './ensemble.js';
import { Complex } from '../../dsp/complex-number.js';
import { MOST_OF_DELAY, pathPowerAt } from '../delays/crosstalk.js';

/** Of fewer positions, a path too is common to all by chance. The peak is within 1 dB of static, and 6 dB proud. */
const [FEWEST_POSITIONS, LEAST_COHERENCE, LEAST_PROMINENCE] = [3, 0.8, 4];

/** Even positions a tenth of a wavelength apart differ by this part of the channel's power. */
const LEAST_VARYING = 0.02;

function meanPart(parts: readonly ComplexArray[]): ComplexArray {
  return { re: meanOf(parts.map(({ re }) => re)), im: meanOf(parts.map(({ im }) => im)) };
}

/** The delay, in bins, of a peak that is the same at all positions, and comes long before what differs between them. */
export function staticPeakBin(channels: readonly TaperedSweep[]): number | undefined {
  if (channels.length < FEWEST_POSITIONS) return undefined;
  const [profile, common] = [profileOf(channels), powerOf(meanPart(channels.map(({ response }) => response)))];
  const bin = strongestBin(
    common,
    0,
    Math.max(1, Math.floor(MOST_OF_DELAY * argMax(profile.map((power, n) => power - common[n])))),
  );
  // Positions that repeat each other have everything in common.
  if (sum(profile) - sum(common) < LEAST_VARYING * (sum(profile) - pathPowerAt(profile, bin))) return undefined;
  const isProminent = common[bin] > LEAST_PROMINENCE * cyclic(common, bin + MAIN_LOBE + 1);
  return isProminent && common[bin] > LEAST_COHERENCE * profile[bin] ? peakBetweenBins(common, bin) : undefined;
}

/** The tapered spectrum of that peak: as measured between the joints at these tones, and with one gain throughout. */
export function staticPeakOf(
  channels: readonly TaperedSweep[],
  bin: number,
  tones: number[],
): { measured: ComplexArray; whole: ComplexArray } {
  const common = meanPart(channels.map(({ spectrum }) => spectrum));
  const { length } = common.re;
  const taper = hannTaper(length);
  const edges = [0, ...tones.toSorted((a, b) => a - b), length];
  const gains = edges.slice(1).map((stop, side) => {
    const start = edges[side];
    // A window of its own keeps the channel's paths out of each side's gain.
    const window = taper.slice(start, stop).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / (stop - start)) ** 2);
    const total = sum(window.map((weight, i) => weight * taper[start + i]));
    return sumOf(start, stop, (k) =>
      valueAt(common, k).times(Complex.polar(window[k - start] / total, (2 * Math.PI * k * bin) / length)),
    );
  });
  const withGain = (sideOf: (k: number) => number): ComplexArray =>
    fromEach(length, (k) => gains[sideOf(k)].times(Complex.polar(taper[k], (-2 * Math.PI * k * bin) / length)));
  return { measured: withGain((k) => edges.findLastIndex((edge) => edge <= k)), whole: withGain(() => 0) };
}

export function withAdded(channels: readonly TaperedSweep[], { re, im }: ComplexArray, sign: 1 | -1): TaperedSweep[] {
  return channels.map(({ spectrum }) =>
    channelOf({
      re: spectrum.re.map((part, k) => part + sign * re[k]),
      im: spectrum.im.map((part, k) => part + sign * im[k]),
    }),
  );
}

/** The channels less all that they have in common. */
export function varyingParts(channels: readonly TaperedSweep[]): TaperedSweep[] {
  const [spectrum, response] = (['spectrum', 'response'] as const).map((key) =>
    meanPart(channels.map((each) => each[key])),
  );
  return channels.map((each) => ({
    spectrum: difference(each.spectrum, spectrum),
    response: difference(each.response, response),
  }));
}
