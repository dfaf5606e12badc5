// Fits the model of model.ts by Gamma quasi-likelihood (Wedderburn, 1974), inside an expectation-maximisation that
// weighs each bin by the probability that it holds no path which the tracer missed.
import { clamp } from '../../dsp/clamp.js';
import { dbToPower } from '../../dsp/units.js';
import { choleskySolver } from '../cholesky.js';
import { MAIN_LOBE } from '../hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { FIRST_RATE, firstPathRates, TRIMMED, updatePathRates, type PathRates } from './missed-paths.js';
import { builtUp, delayAtPower, startLevel, wrappedPart, type Slope, type Tail } from './model.js';
import { fadingVariance, inlierDensity, inlierVariance, missedPathDensity, type Scatter } from './scatter.js';

const MOST_NOISE_BINS = 256;
const MOST_STEPS = 30;
/** Information that outweighs any data. */
const HELD = 1e12;
/** The errors that all bins share: as parts of the hidden paths, of the tracer's error, and of the tail. */
const SHARED_ERRORS = { hidden: 0.7, traced: 0.2, tail: 0.015 };

/** How deep the fit goes, and the user's own limits in bins of excess delay. */
export interface Window {
  depthDb: number;
  start?: number;
  stop?: number;
  /** Keeps the noise as it was guessed. */
  holdsNoise?: boolean;
  /** Takes every bin for an inlier, so that the fit follows the paths too. */
  keepsPaths?: boolean;
}

/** What a room's other transmitters say of two slopes: the mean and the precision of each of `shapeOf`'s numbers. */
export interface ShapePrior {
  means: number[];
  precisions: number[];
}

/** How `shapeOf`'s numbers depend on the parameters of a fit. */
export const SHAPE_GRADIENTS = [
  [0, 1, 0, 0, 0],
  [0, 0, 0, 1, 0],
  [-1, 0, 1, 0, 0],
];

/** The logarithms of two slopes' rates, and of the second's level over the first's. */
export function shapeOf([fast, slow]: readonly Slope[]): number[] {
  return [fast.decayPerBin, slow.decayPerBin, slow.level / fast.level].map(Math.log);
}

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

/** From past the onset to the wanted depth, or until the tail is lost 6 dB under the noise. */
function windowOf({ slopes, onsetBins, noise }: Tail, { length, x }: ExcessProfile, window: Window): [number, number] {
  const lowest = Math.max(startLevel(slopes) / dbToPower(window.depthDb), noise / 4);
  const end = Math.min(
    length,
    window.stop === undefined
      ? Math.max(delayAtPower(slopes, lowest), 1.5 * (window.start ?? 0))
      : Math.floor(window.stop - x[0]) + 1,
  );
  const ownStart = Math.max(MAIN_LOBE + 1, Math.min(end / 8, Math.max(0.2 / slopes[0].decayPerBin, onsetBins)));
  return [
    window.start === undefined ? Math.round(ownStart) : Math.max(1, Math.ceil(window.start - x[0])),
    Math.round(end),
  ];
}

/** The window, and the bins that tell the noise. Those just past the window are skipped: a slower slope may fill them. */
function binsToWeigh({ measured, length }: ExcessProfile, { start, end }: Fit): number[] {
  const bins = [];
  for (let i = start; i < end; i++) bins.push(i);
  const lateStart = Math.ceil((end + length) / 2);
  const stride = Math.ceil((measured.length - lateStart + 1) / MOST_NOISE_BINS);
  for (let i = lateStart; i < measured.length; i += stride) bins.push(i);
  return bins;
}

/** The expectation step: weighs every bin against the present tail, and returns the score. */
function weigh(
  data: ExcessProfile,
  { effectivePositions, tracerError }: Scatter,
  fit: Fit,
  rates?: PathRates,
): Float64Array {
  const { x, measured, traced, tracedNearby, rangeBins, positions } = data;
  const { end, information, sharedScore } = fit;
  const { slopes, onsetBins, noise } = fit.tail;
  const size = 2 * slopes.length + 1;
  const [score, derivative] = [new Float64Array(size), new Float64Array(size)];
  const wrapped = slopes.map(({ decayPerBin }) => wrappedPart(decayPerBin, rangeBins));
  // With few positions a path looks just like a bin that has faded up, so the prior is then kept low, and
  // high bins are no sign of hidden paths.
  const distinctness = 1 - 1 / Math.sqrt(effectivePositions);
  const [fewest, most] = [0.03 + 0.2 * distinctness, 0.4 + 0.5 * distinctness];
  const hiding = Math.min(1, 1.5 * distinctness);
  information.fill(0);
  sharedScore.fill(0);
  for (const i of binsToWeigh(data, fit)) {
    const built = builtUp(x[i], onsetBins);
    let diffuse = 0;
    for (let s = 0; s < slopes.length; s++) {
      const { level, decayPerBin } = slopes[s];
      const power = level * Math.exp(-decayPerBin * x[i]) * (built + wrapped[s]);
      diffuse += power;
      derivative[2 * s] = i < end ? power : 0;
      derivative[2 * s + 1] = -decayPerBin * x[i] * derivative[2 * s];
    }
    derivative[size - 1] = noise;
    const hidden = rates && i < end ? hiding * rates.hidden[i] : 0;
    const expected = diffuse * (1 + hidden - TRIMMED) + noise + traced[i];
    const tracing = tracerError * tracedNearby[i];
    const variance =
      (fadingVariance(diffuse, traced[i], noise, effectivePositions, positions) + tracing * tracing) /
      (expected * expected);
    const ratio = measured[i] / expected;
    const root = Math.cbrt(ratio);
    const spread = inlierVariance(variance, effectivePositions);
    const odds = !rates ? 0 : i < end ? clamp(rates.missed[i], fewest, most) : FIRST_RATE;
    const missed = odds * missedPathDensity(root, spread);
    const inlier = root <= 0.5 ? 1 : 1 - missed / (missed + (1 - odds) * inlierDensity(root, spread) + 1e-300);
    fit.inlier[i] = inlier;
    fit.precision[i] = 1 / variance;
    fit.expected[i] = expected;
    fit.diffuse[i] = diffuse;
    const weight = inlier / (variance * expected);
    const shared =
      (diffuse * (SHARED_ERRORS.hidden * hidden + SHARED_ERRORS.tail) + SHARED_ERRORS.traced * tracing) / expected;
    for (let a = 0; a < size; a++) {
      const weighted = weight * derivative[a];
      score[a] += weighted * (ratio - 1);
      sharedScore[a] += weighted * shared;
      for (let b = 0; b <= a; b++) information[a * size + b] += (weighted * derivative[b]) / expected;
    }
  }
  return score;
}

function addPrior({ tail, information }: Fit, score: Float64Array, { means, precisions }: ShapePrior): void {
  for (const [n, value] of shapeOf(tail.slopes).entries()) {
    for (const [a, byA] of SHAPE_GRADIENTS[n].entries()) {
      score[a] += precisions[n] * (means[n] - value) * byA;
      for (const [b, byB] of SHAPE_GRADIENTS[n].entries())
        information[a * score.length + b] += precisions[n] * byA * byB;
    }
  }
}

/** The maximisation step: one of Fisher scoring, held to a size at which it is safe. */
function improved({ tail, information }: Fit, score: Float64Array, quietest: number): Tail {
  const size = score.length;
  const last = size - 1;
  // A little damping keeps two slopes of nearly one rate from running apart.
  const solve = choleskySolver(
    information.map((value, i) => (i % (size + 1) === 0 ? value * (1 + 1e-4) : value)),
    size,
  );
  const free = solve(score);
  // The noise may tend to zero, so its step is limited, and the others are solved again for the step that it took.
  const noise = Math.max(quietest, tail.noise * (1 + clamp(free[last] || 0, -0.75, 3)));
  const byNoise = solve(score.map((_, i) => Number(i === last)));
  const steps = free.map((step, i) => step + ((noise / tail.noise - 1 - free[last]) * byNoise[i]) / byNoise[last]);
  const scale = Math.min(1, ...steps.subarray(0, last).map((step, i) => (i % 2 === 0 ? 1 : 0.4) / Math.abs(step)));
  const slopes = tail.slopes.map(({ level, decayPerBin }, s) => ({
    level: level * Math.exp(scale * steps[2 * s]),
    decayPerBin: decayPerBin * (1 + scale * steps[2 * s + 1]),
  }));
  return { ...tail, slopes: slopes.sort((a, b) => b.decayPerBin - a.decayPerBin), noise };
}

/**
 * Fits the slopes and the noise, choosing the window as it goes. Undefined if the window shrinks to nothing. Traced
 * paths count for little and missed ones for nothing, so the fit rests on the bins between the paths.
 */
export function fitTail(
  data: ExcessProfile,
  scatter: Scatter,
  guess: Tail,
  window: Window,
  shape?: ShapePrior,
): Fit | undefined {
  const column = (): Float64Array => new Float64Array(data.measured.length);
  const hasRays = data.traced.some((power) => power > 0);
  const rates = window.keepsPaths ? undefined : firstPathRates(data.measured.length);
  const fit: Fit = {
    tail: guess,
    start: 0,
    end: 0,
    inlier: column(),
    precision: column(),
    expected: column(),
    diffuse: column(),
    sharedScore: new Float64Array(2 * guess.slopes.length + 1),
    information: new Float64Array((2 * guess.slopes.length + 1) ** 2),
  };
  for (let step = 0; ; step++) {
    // A window that moved for ever could keep the fit swinging between two answers.
    if (step < MOST_STEPS / 2) [fit.start, fit.end] = windowOf(fit.tail, data, window);
    if (!(fit.end - fit.start >= 8 * guess.slopes.length)) return undefined;
    const score = weigh(data, scatter, fit, rates);
    if (window.holdsNoise) fit.information[fit.information.length - 1] += HELD;
    if (shape) addPrior(fit, score, shape);
    const next = improved(fit, score, startLevel(guess.slopes) * 1e-15);
    if (!next.slopes.every(({ level, decayPerBin }) => level > 0 && decayPerBin > 0)) return undefined;
    const changes = next.slopes.map(
      ({ level, decayPerBin }, s) =>
        Math.abs(decayPerBin / fit.tail.slopes[s].decayPerBin - 1) + Math.abs(level / fit.tail.slopes[s].level - 1) / 4,
    );
    if (step === MOST_STEPS || (step > 3 && Math.max(...changes) < 5e-4 * changes.length ** 3)) return fit;
    fit.tail = next;
    if (rates) updatePathRates(rates, data.measured, fit, hasRays);
  }
}
