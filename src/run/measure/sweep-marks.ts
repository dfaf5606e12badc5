// The few numbers by which a sweep is judged as it arrives.
import { digestOf } from '../../data/campaign/files.js';
import type { Sweep } from '../../data/sweep-file.js';
import { meanPower, powerOf, sumOf, valueAt, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { argMax, median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { powerToDb } from '../../dsp/units.js';

/** A floor this far under the peak is the taper's leakage or rounding, and tells nothing. */
const DEEPEST_FLOOR = 1e-7;
/** Noise alone has a peak this many times its mean, beyond the logarithm of the bins, once in 1,000 sweeps. */
const NOISE_PEAK_EXCESS = 7;
/** Fewer bins are too few for a median that is of noise. */
const FEWEST_BINS = 64;
const PRINTED_DIGITS = 6;

export interface Marks {
  levelDb: number;
  /** The median of the delay profile. */
  floorDb: number;
  /** Whether any delay stands out of the noise. */
  hasSignal: boolean;
  /** Equal only for copies of a sweep, also when one was read from its file. */
  print: string;
}

function responseOf(sweep: Sweep): ComplexArray & { power: Float64Array; floor: number; noisePeak: number } {
  const response = inverseDft(sweep, hannTaper(sweep.tones.count));
  const power = powerOf(response);
  const floor = Math.max(median(power), DEEPEST_FLOOR * power[argMax(power)]);
  // The power of noise is exponential, and its median is ln 2 times its mean.
  const noisePeak = power.length < FEWEST_BINS ? 0 : (floor / Math.LN2) * (Math.log(power.length) + NOISE_PEAK_EXCESS);
  return { ...response, power, floor, noisePeak };
}

export function marksOf(sweep: Sweep): Marks {
  const { power, floor, noisePeak } = responseOf(sweep);
  return {
    levelDb: powerToDb(meanPower(sweep)),
    floorDb: powerToDb(floor),
    hasSignal: power[argMax(power)] > noisePeak,
    print: digestOf(
      Array.from(sweep.re, (value) => Number(value.toExponential(8)).toExponential(PRINTED_DIGITS)).join(),
    ),
  };
}

export interface Change {
  gainDb: number;
  phaseDeg: number;
  /** 1 if the two differ by that gain and phase alone. */
  correlation: number;
}

/** How a position's sweep has changed, over the delays at which the first stands out of the noise. */
export function changeBetween(first: Sweep, second: Sweep): Change {
  const [a, b] = [responseOf(first), responseOf(second)];
  const least = Math.min(a.noisePeak, a.power[argMax(a.power)]);
  const bins = [...a.power.keys()].filter((bin) => a.power[bin] >= least);
  const cross = sumOf(0, bins.length, (n) => valueAt(b, bins[n]).times(valueAt(a, bins[n]).conjugate()));
  const [firstPower, secondPower] = [a, b].map(({ power }) => sum(bins.map((bin) => power[bin])));
  return {
    gainDb: powerToDb(secondPower / firstPower),
    phaseDeg: (Math.atan2(cross.im, cross.re) * 180) / Math.PI,
    correlation: cross.abs() / Math.sqrt(firstPower * secondPower),
  };
}
