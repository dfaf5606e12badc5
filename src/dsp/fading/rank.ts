import { sum } from '../statistics.js';
import { dbToPower, powerToDb } from '../units.js';
import { cellProbabilities, type Fading } from './families.js';
import { CELL_DB, cellDb, cumulative } from './histogram.js';

export interface RankedFading extends Fading {
  deltaBic: number;
  ksDistance: number;
  cdf: Float64Array;
}

type Fitted = Fading & { scaleDb: number };

/** The maximum-likelihood fit of each family, to the fraction of the powers that lies in each cell. */
function fitFamilies(fractions: Float64Array): Fitted[] {
  const meanOf = (of: (levelDb: number) => number): number => {
    let total = 0;
    for (let cell = 0; cell < fractions.length; cell++)
      if (fractions[cell] > 0) total += fractions[cell] * of(cellDb(cell));
    return total;
  };
  const meanDb = meanOf((levelDb) => levelDb);
  const meanPowerDb = powerToDb(meanOf(dbToPower));
  const sdDb = Math.max(0.25, Math.sqrt(meanOf((levelDb) => (levelDb - meanDb) ** 2)));

  // Minka's approximation to the Gamma shape, within 1.5 %, and one fixed-point step on its likelihood equation.
  const gap = Math.max(1e-3, ((meanPowerDb - meanDb) * Math.LN10) / 10);
  const rough = (3 - gap + Math.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap);
  const m = (rough * logLessDigamma(rough)) / gap;

  // The likelihood equation of the Weibull shape rises steadily, so bisection finds its root.
  let [low, high] = [0.2, 40];
  for (let i = 0; i < 16; i++) {
    const k = Math.sqrt(low * high);
    const tiltedDb = meanOf((db) => db * dbToPower((db * k) / 2)) / meanOf((db) => dbToPower((db * k) / 2));
    if (((tiltedDb - meanDb) * Math.LN10 * k) / 20 > 1) high = k;
    else low = k;
  }
  const k = Math.sqrt(low * high);
  return [
    { family: 'rayleigh', shape: null, scaleDb: meanPowerDb },
    { family: 'nakagami', shape: m, scaleDb: meanPowerDb },
    { family: 'weibull', shape: k, scaleDb: (2 / k) * powerToDb(meanOf((db) => dbToPower((db * k) / 2))) },
    { family: 'lognormal', shape: sdDb, scaleDb: meanDb },
  ];
}

/** ln m - digamma(m), by recurrence up to where the asymptotic series holds. */
function logLessDigamma(m: number): number {
  if (m < 6) return logLessDigamma(m + 1) + 1 / m - Math.log1p(1 / m);
  return 1 / (2 * m) + 1 / (12 * m ** 2) - 1 / (120 * m ** 4);
}

/** The deviations, in dB, by which the fitted mean profile is allowed to miss the true one. */
const MISFITS_DB = [0.7, 1, 1.5, 2, 2.5, 3, 4, 5];
/** A diffuse field is Rayleigh unless the evidence against is strong, on the scale of Kass and Raftery (1995). */
const STRONG_BIC = 6;

/** Rayleigh fading round a mean that is itself off by a lognormal error (Suzuki, 1977). It keeps Rayleigh's deep fades. */
function rayleighWithMisfit(misfitDb: number, meanDb: number): Float64Array {
  // The mean level of a Rayleigh power lies 2.51 dB under its mean power.
  const plain = cellProbabilities({ family: 'rayleigh', shape: null }, meanDb + 2.507);
  const reach = Math.ceil((4 * misfitDb) / CELL_DB);
  const blurred = new Float64Array(plain.length);
  for (let by = -reach; by <= reach; by++) {
    const weight = Math.exp(-(((by * CELL_DB) / misfitDb) ** 2) / 2);
    for (let cell = Math.max(0, by); cell < Math.min(plain.length, plain.length + by); cell++)
      blurred[cell] += weight * plain[cell - by];
  }
  const total = sum(blurred);
  return blurred.map((weight) => weight / total);
}

/**
 * The four families, best first by the Bayesian information criterion. Nakagami and Weibull contain Rayleigh, so they
 * must earn their extra parameter; `independent` is what the correlated samples are worth. Rayleigh may earn one
 * too, for a mean profile that the model does not follow, which would otherwise pass for a wider fading.
 */
export function rankFading(counts: Float64Array, independent: number): RankedFading[] {
  const total = sum(counts);
  const fractions = counts.map((count) => count / total);
  const measured = cumulative(counts);
  const score = (
    fading: Fading,
    probabilities: Float64Array,
    parameters: number,
  ): Omit<RankedFading, 'deltaBic' | keyof Fading> & { fading: Fading; bic: number } => {
    const logLikelihood = sum(fractions.map((fraction, cell) => fraction * Math.log(probabilities[cell] + 1e-300)));
    const cdf = cumulative(probabilities);
    const bic = parameters * Math.log(independent) - 2 * independent * logLikelihood;
    return { fading, bic, cdf, ksDistance: Math.max(...cdf.map((value, cell) => Math.abs(value - measured[cell]))) };
  };
  const scored = fitFamilies(fractions).map(({ scaleDb, ...fading }) => {
    const plain = score(fading, cellProbabilities(fading, scaleDb), fading.shape === null ? 1 : 2);
    if (fading.family !== 'rayleigh') return plain;
    const meanDb = sum(fractions.map((fraction, cell) => fraction * cellDb(cell)));
    const withMisfit = MISFITS_DB.map((misfitDb) => score(fading, rayleighWithMisfit(misfitDb, meanDb), 2));
    const rayleigh = withMisfit.reduce((best, each) => (each.bic < best.bic ? each : best), plain);
    return { ...rayleigh, bic: rayleigh.bic - STRONG_BIC };
  });
  scored.sort((a, b) => a.bic - b.bic);
  return scored.map(({ fading, bic, ksDistance, cdf }) => ({
    ...fading,
    deltaBic: bic - scored[0].bic,
    ksDistance,
    cdf,
  }));
}
