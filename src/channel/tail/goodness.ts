import { mean, QUARTILE_Z } from '../../dsp/statistics.js';
import { powerToDb } from '../../dsp/units.js';
import { gammaQuantile } from '../../dsp/gamma.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import type { Fit } from './likelihood.js';
import { tailPower } from './model.js';

/** The fewest early bins of which a quartile, and a share of outliers, are taken. */
const [FEWEST_FOR_QUARTILE, FEWEST_EARLY_BINS] = [8, 32];
/** In standard normal deviations: fading passes them once in 160 bins, and once in 30,000. */
const [HIGH_FADE, HIGHEST_FADE] = [2.5, 4];
/** Either side. So many that one position's own fading hardly moves their mean. */
const LOCAL_BINS = 60;
/** Over fewer, a bin's mean is high mostly because its positions faded up. */
const FEW_POSITIONS = 4;

/** How well the model fits. */
export interface Goodness {
  /** Of the whole model (tail, noise and rays) against the measurement, in dB over the window. */
  r2: number;
  /** The fraction of the window that holds paths which the model does not have. */
  unexplained: number;
  /** How far the middle of the window lies above its ends after the fit, and that in standard errors. */
  bendDb: number;
  bendErrors: number;
  /** How far the lowest quarter of the first decay time lies above the model. */
  earlyExcessDb: number;
  /** The part of the first decay time that is over twice the model, and higher than it would fade. */
  earlyUnexplained: number;
  /** The elements of the excess profile in which the tail outweighs noise and rays together, and no path was found. */
  diffuseBins: number[];
  /** The same with every bin that fading could have raised, since leaving those out would narrow its distribution. */
  fadingBins: number[];
}

/** Measured over modelled power in the first decay time, with the field taken as built up. */
function earlyRatios(data: ExcessProfile, { tail, end }: Fit, traced: Float64Array, fewestBins: number): Float64Array {
  const atOnce = { ...tail, onsetBins: 0 };
  return data.measured
    .slice(0, Math.min(end, Math.max(fewestBins, 1 / tail.slopes[0].decayPerBin)))
    .map((power, i) => power / (tailPower(atOnce, Math.max(1e-9, data.x[i]), data.rangeBins) + tail.noise + traced[i]));
}

/** The mean power that each of some bins has: the model's, times how far the bins round it lie from the model. */
export function localMeans({ measured }: ExcessProfile, { expected }: Fit, bins: readonly number[]): number[] {
  const sums = [0];
  for (const i of bins) sums.push(sums[sums.length - 1] + measured[i] / expected[i]);
  return bins.map((i, n) => {
    const [from, to] = [Math.max(0, n - LOCAL_BINS), Math.min(bins.length, n + LOCAL_BINS + 1)];
    return (expected[i] * (sums[to] - sums[from])) / (to - from);
  });
}

export function goodnessOf(data: ExcessProfile, fit: Fit, looks: number): Goodness {
  const { measured, tracedNearby } = data;
  const { start, end, inlier, precision, expected, diffuse, tail } = fit;
  const levels = measured.subarray(start, end).map(Math.log);
  const errors = levels.map((level, i) => level - Math.log(expected[start + i]));
  const varianceOf = (values: Float64Array): number => {
    const centre = mean(values);
    return mean(values.map((value) => (value - centre) ** 2));
  };

  const weights = [1e-9, 1e-9, 1e-9];
  const sums = [0, 0, 0];
  const [diffuseBins, fadingBins]: number[][] = [[], []];
  const highestFade = gammaQuantile(looks, HIGHEST_FADE);
  for (let i = start; i < end; i++) {
    const third = Math.floor((3 * (i - start)) / (end - start));
    weights[third] += inlier[i] * precision[i];
    sums[third] += inlier[i] * precision[i] * (measured[i] / expected[i] - 1);
    if (diffuse[i] <= tail.noise + tracedNearby[i]) continue;
    if (inlier[i] > 1 / 2) diffuseBins.push(i);
    if (inlier[i] > 1 / 2 || (looks < FEW_POSITIONS && measured[i] < highestFade * expected[i])) fadingBins.push(i);
  }
  const [first, middle, last] = sums.map((total, third) => Math.log(Math.max(1e-3, 1 + total / weights[third])));
  const bend = middle - (first + last) / 2;
  const early = earlyRatios(data, fit, data.traced, FEWEST_FOR_QUARTILE).sort();
  const generous = earlyRatios(data, fit, tracedNearby, FEWEST_EARLY_BINS);
  return {
    r2: Math.max(0, 1 - varianceOf(errors) / varianceOf(levels)) || 0,
    unexplained: 1 - mean(inlier.subarray(start, end)),
    bendDb: powerToDb(Math.exp(bend)),
    bendErrors: Math.abs(bend) / Math.sqrt(BINS_PER_SAMPLE * (1 / weights[1] + (1 / weights[0] + 1 / weights[2]) / 4)),
    earlyExcessDb: powerToDb(early[early.length >> 2] / gammaQuantile(looks, -QUARTILE_Z)),
    earlyUnexplained:
      generous.filter((ratio) => ratio > Math.max(2, gammaQuantile(looks, HIGH_FADE))).length / generous.length,
    diffuseBins,
    fadingBins,
  };
}
