import { mean } from '../statistics.js';
import { powerToDb } from '../units.js';
import type { Fit } from './fit.js';
import { tailPower, type Aftermath } from './model.js';
import { BINS_PER_LOOK } from './uncertainty.js';

export interface Quality {
  /** Of the whole model (tail, noise and rays) against the measurement, in dB over the window. */
  r2: number;
  /** The fraction of the window that holds paths which the model does not have. */
  unexplained: number;
  /** How far the middle of the window lies above its ends after the fit, and that in standard errors. */
  bendDb: number;
  bendErrors: number;
  /** How far even the valleys of the first decay time lie above the model. A faster early decay shows here. */
  earlyExcessDb: number;
  /** The elements of the aftermath in which the tail outweighs noise and rays together, and no path was found. */
  diffuseBins: number[];
}

function earlyExcessDb({ measured, traced, firstX, rangeBins }: Aftermath, { tail, end }: Fit, looks: number): number {
  const ratios = measured
    .slice(0, Math.min(end, Math.max(8, 1 / tail.decayPerBin)))
    .map((power, i) => power / (tailPower({ ...tail, onsetBins: 0 }, i + firstX, rangeBins) + tail.noise + traced[i]))
    .sort();
  const fadedQuartile = (1 - 1 / (9 * looks) - 0.6745 / (3 * Math.sqrt(looks))) ** 3;
  return powerToDb(ratios[ratios.length >> 2] / fadedQuartile);
}

export function qualityOf(data: Aftermath, fit: Fit, looks: number): Quality {
  const { measured, tracedNearby } = data;
  const { start, end, ordinary, precision, expected, diffuse, tail } = fit;
  const levels = measured.subarray(start, end).map(Math.log);
  const errors = levels.map((level, i) => level - Math.log(expected[start + i]));
  const varianceOf = (values: Float64Array): number => {
    const centre = mean(values);
    return mean(values.map((value) => (value - centre) ** 2));
  };

  const weights = [1e-9, 1e-9, 1e-9];
  const sums = [0, 0, 0];
  const diffuseBins = [];
  for (let i = start; i < end; i++) {
    const third = Math.floor((3 * (i - start)) / (end - start));
    weights[third] += ordinary[i] * precision[i];
    sums[third] += ordinary[i] * precision[i] * (measured[i] / expected[i] - 1);
    if (ordinary[i] > 0.5 && diffuse[i] > tail.noise + tracedNearby[i]) diffuseBins.push(i);
  }
  const [early, middle, late] = sums.map((total, third) => Math.log(Math.max(1e-3, 1 + total / weights[third])));
  const bend = middle - (early + late) / 2;
  return {
    r2: Math.max(0, 1 - varianceOf(errors) / varianceOf(levels)) || 0,
    unexplained: 1 - mean(ordinary.subarray(start, end)),
    bendDb: powerToDb(Math.exp(bend)),
    bendErrors: Math.abs(bend) / Math.sqrt(BINS_PER_LOOK * (1 / weights[1] + (1 / weights[0] + 1 / weights[2]) / 4)),
    earlyExcessDb: earlyExcessDb(data, fit, looks),
    diffuseBins,
  };
}
