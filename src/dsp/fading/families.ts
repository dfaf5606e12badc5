import { bisectRight } from 'd3-array';
import { sum } from '../statistics.js';
import { dbToPower } from '../units.js';
import { CELL_DB, cellDb, CELLS, cumulative } from './histogram.js';

export const FAMILIES = ['rayleigh', 'nakagami', 'weibull', 'lognormal'] as const;

export interface Fading {
  family: (typeof FAMILIES)[number];
  /** Nakagami's m, Weibull's k (of the amplitude), or the lognormal's s.d. in dB. Null for Rayleigh. */
  shape: number | null;
}

/** The logarithm of the density of the level in dB, but for a constant. */
function logDensity({ family, shape }: Fading, levelDb: number): number {
  const logPower = (levelDb * Math.LN10) / 10;
  if (family === 'rayleigh' || shape === null) return logPower - Math.exp(logPower);
  if (family === 'nakagami') return shape * (logPower + 1 - Math.exp(logPower));
  if (family === 'weibull') return (shape * logPower) / 2 - Math.exp((shape * logPower) / 2);
  return -((levelDb / shape) ** 2) / 2;
}

/** The probability of each cell of the histogram. Normalising by the sum spares each family its special function. */
export function cellProbabilities(fading: Fading, scaleDb: number): Float64Array {
  const weights = new Float64Array(CELLS).map((_, cell) => Math.exp(logDensity(fading, cellDb(cell) - scaleDb)));
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Turns uniform numbers into powers of mean 1, by inverting the cumulative distribution. */
export function powerSampler(fading: Fading): (uniform: number) => number {
  const probabilities = cellProbabilities(fading, 0);
  const upTo = cumulative(probabilities);
  const meanPower = sum(probabilities.map((probability, cell) => probability * dbToPower(cellDb(cell))));
  return (uniform) => {
    const cell = Math.min(CELLS - 1, bisectRight(upTo, uniform));
    const belowTop = (upTo[cell] - uniform) / probabilities[cell];
    return dbToPower(cellDb(cell) + (0.5 - belowTop) * CELL_DB) / meanPower;
  };
}
