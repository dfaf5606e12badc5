// Rice's K by the moment method (L. J. Greenstein, D. G. Michelson and V. Erceg, IEEE Commun. Lett. 3(6), 1999). With
// the power P over tones and positions, the steady part is sqrt(2 E[P]² - E[P²]), and the rest of E[P] is scattered.
import { clamp } from '../../dsp/clamp.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { mean, sum } from '../../dsp/statistics.js';
import type { Tones } from '../../dsp/tones.js';
import { powerToDb } from '../../dsp/units.js';
import type { KFactor } from '../../results/statistics.js';
import { jackknife } from './estimates.js';

/** Free space has -2, and each antenna's gain may add as much again. A steeper trend is fading. */
const STEEPEST_EXPONENT = 6;
/** The interval leaves out each of so many stretches of the band. */
const STRETCHES = 8;
/** Noise passes for scattered power. If it is more than this part of it, too little is left to tell. */
const MOST_NOISE = 0.75;
/** An analyser's own ripple gives about this. */
const GREATEST_DB = 40;

/** Sums over some tones, of the positions' mean P and P² and of the noise. */
interface Moments {
  tones: number;
  power: number;
  square: number;
  noise: number;
}

function joined(parts: readonly Moments[]): Moments {
  const total = (key: keyof Moments): number => sum(parts.map((part) => part[key]));
  return { tones: total('tones'), power: total('power'), square: total('square'), noise: total('noise') };
}

/** The square of the steady part's share. Unlike K, it has a value for any sample. */
function squaredShare({ tones, power, square, noise }: Moments): number {
  return (2 * power ** 2 - square * tones) / (power - noise) ** 2;
}

function inDb(squared: number): number | null {
  const levelDb = powerToDb(Math.sqrt(squared) / (1 - Math.sqrt(squared)));
  return Math.abs(levelDb) < GREATEST_DB ? levelDb : null;
}

/** What flattens the power of f that fits best, by Newton's method on the likelihood of exponential powers. */
function flattening(power: Float64Array, { startHz, stepHz }: Tones): Float64Array {
  const logs = power.map((_, k) => Math.log(startHz + k * stepHz));
  const middle = mean(logs);
  let exponent = 0;
  for (let step = 0; step < 5; step++) {
    let [slope, curvature] = [0, 0];
    for (let k = 0; k < power.length; k++) {
      const weighted = power[k] * Math.exp(-exponent * (logs[k] - middle)) * (logs[k] - middle);
      slope += weighted;
      curvature += weighted * (logs[k] - middle);
    }
    exponent = clamp(exponent + slope / curvature || 0, -STEEPEST_EXPONENT, STEEPEST_EXPONENT);
  }
  return logs.map((log) => Math.exp(-exponent * (log - middle)));
}

/**
 * How many times too small the jackknife's error is, for neighbouring stretches fade alike. Under a tail of decay time T,
 * the power at tones df apart has the correlation 1 / (1 + (2 pi T df)²) (W. C. Jakes, 1974).
 */
function widening(decayBins: number): number {
  const varianceOver = (x: number): number => (2 * x * Math.atan(x) - Math.log1p(x * x)) / (x * x);
  const [whole, stretch] = [1, STRETCHES].map((parts) => varianceOver((2 * Math.PI * decayBins) / parts));
  return Math.sqrt((whole * (STRETCHES - 1)) / (stretch - whole));
}

/** `noise` is its power in one tone. A band that starts at 0 Hz is unknown, and keeps its trend. */
export function kFactorOf(sweeps: readonly ComplexArray[], tones: Tones, noise: number, decayBins: number): KFactor {
  const [power, square] = [new Float64Array(tones.count), new Float64Array(tones.count)];
  for (const { re, im } of sweeps) {
    for (let k = 0; k < tones.count; k++) {
      const own = re[k] * re[k] + im[k] * im[k];
      power[k] += own / sweeps.length;
      square[k] += (own * own) / sweeps.length;
    }
  }
  const rawKFactorDb = inDb(squaredShare({ tones: tones.count, power: sum(power), square: sum(square), noise: 0 }));
  const weights = tones.startHz > 0 ? flattening(power, tones) : new Float64Array(tones.count).fill(1);
  const stretches = Array.from({ length: STRETCHES }, (): Moments => ({ tones: 0, power: 0, square: 0, noise: 0 }));
  weights.forEach((weight, k) => {
    const stretch = stretches[Math.floor((k * STRETCHES) / tones.count)];
    stretch.tones++;
    stretch.power += weight * power[k];
    stretch.square += weight * weight * square[k];
    stretch.noise += weight * noise;
  });
  const { value, ci95 } = jackknife(stretches, (some) => squaredShare(joined(some)));
  const [low, high] = ci95.map((end) => inDb(value + (end - value) * widening(decayBins)));
  const whole = joined(stretches);
  const scattered = (whole.power - whole.noise) * (1 - Math.sqrt(Math.max(0, value)));
  const isTold = scattered > 0 && whole.noise < MOST_NOISE * (scattered + whole.noise);
  return isTold
    ? { kFactorDb: inDb(value), kFactorCi95: [low, high], rawKFactorDb }
    : { kFactorDb: null, kFactorCi95: null, rawKFactorDb };
}
