// Calls src/dsp/assembly/tail-likelihood.ts and src/dsp/assembly/missed-paths.ts. The keys here are in the order of the fields there.
import { callKernel, type Fields } from '../../dsp/kernels/call.js';
import type { ExcessProfile } from './excess-profile.js';
import { wrappedPart, type Tail } from './model.js';
import { FIRST_RATE, type Scatter } from './scatter.js';

/** A tail, and the bins of an excess profile weighed against it. */
export interface Fit {
  tail: Tail;
  /** The fitted elements of the excess profile: from `start` up to, not including, `end`. */
  start: number;
  end: number;
  /** For each of them, the probability that it holds no path that the tracer missed. */
  inlier: Float64Array;
  /** The inverse of each one's variance, as a fraction of its expected power squared. */
  precision: Float64Array;
  expected: Float64Array;
  diffuse: Float64Array;
  /** The Fisher information, by rows, of the logarithms of each slope's level and rate, and last of the noise. */
  information: Float64Array;
  /** The score that the errors which all bins share would give. */
  sharedScore: Float64Array;
}

/** What each bin's neighbours say of the paths that the tracer missed. */
export type PathRates = Record<'missed' | 'hidden', Float64Array>;

function observed(data: ExcessProfile, { effectivePositions, tracerError }: Scatter): Fields {
  const { x, measured, traced, tracedNearby, length, positions } = data;
  return {
    x,
    measured,
    traced,
    tracedNearby,
    bins: measured.length,
    length,
    positions,
    effectivePositions,
    tracerError,
  };
}

/** As the class Tail there. */
export function modelled({ slopes, onsetBins, noise }: Tail, rangeBins: number): Fields {
  return {
    levels: slopes.map(({ level }) => level),
    decaysPerBin: slopes.map(({ decayPerBin }) => decayPerBin),
    wrappedParts: slopes.map(({ decayPerBin }) => wrappedPart(decayPerBin, rangeBins)),
    slopes: slopes.length,
    onsetBins,
    noise,
  };
}

/** The expectation step: weighs every bin against the present tail, and returns the score. */
export function weigh(data: ExcessProfile, scatter: Scatter, fit: Fit, rates?: PathRates): Float64Array {
  const { inlier, precision, expected, diffuse, information, sharedScore, start, end } = fit;
  const score = new Float64Array(sharedScore.length);
  information.fill(0);
  sharedScore.fill(0);
  const sums = { inlier, precision, expected, diffuse, information, sharedScore, score, start, end };
  callKernel(
    'weighBins',
    [observed(data, scatter), modelled(fit.tail, data.rangeBins), sums, rates ?? 0],
    [inlier, precision, expected, diffuse, information, sharedScore, score],
  );
  return score;
}

export function firstPathRates(length: number): PathRates {
  return { missed: new Float64Array(length).fill(FIRST_RATE), hidden: new Float64Array(length) };
}

export function updatePathRates(rates: PathRates, { measured }: ExcessProfile, fit: Fit, hasRays: boolean): void {
  const { expected, inlier, start, end } = fit;
  // Any array as long as the profile serves as room to work in.
  const args = [rates, measured, expected, inlier, start, end, Number(hasRays), measured, measured];
  callKernel('updatePathRates', args, [rates.missed, rates.hidden]);
}

/** The log-likelihood of the bins of the first decay time, as if they were independent, for each of some onsets. */
export function onsetLikelihoods(
  data: ExcessProfile,
  scatter: Scatter,
  tail: Tail,
  onsetsBins: Float64Array,
): Float64Array {
  const totals = new Float64Array(onsetsBins.length);
  const args = [observed(data, scatter), modelled(tail, data.rangeBins), onsetsBins, totals.length, totals];
  callKernel('addOnsetLikelihoods', args, [totals]);
  return totals;
}
