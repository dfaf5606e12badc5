// Fits the model of model.ts by Gamma quasi-likelihood (Wedderburn, 1974), inside an expectation-maximisation that
// weighs each bin by the probability that it holds no path which the tracer missed.
import { clamp } from '../../dsp/clamp.js';
import { dbToPower } from '../../dsp/units.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import type { ExcessProfile } from './excess-profile.js';
import { weigh, type Fit } from './likelihood.js';
import { firstPathRates, updatePathRates } from './missed-paths.js';
import { delayAtPower, startLevel, type Slope, type Tail } from './model.js';
import type { Fluctuation } from './mixture.js';
import { TUNED } from '../tuned.js';

/** The fit ends when a rate changes by less than this, far under its standard error. The mixture needs a few steps. */
const [TOLERANCE, FEWEST_STEPS, MOST_STEPS] = [5e-4, 4, 30];
/** Information that outweighs any data. */
const HELD = 1e12;
/** The longest steps that the linear model holds for: in a level's logarithm, and as parts of a rate and of the noise. */
const LONGEST_STEP = { level: 1, rate: 0.4, noiseDown: 0.75, noiseUp: 3 };
/** A little damping keeps two slopes of nearly one rate from running apart. */
const DAMPING = 1e-4;
/** Two independent samples for each of a slope's two parameters. */
const FEWEST_BINS_PER_SLOPE = 8;

/** How deep the fit goes, and the user's own limits in bins of excess delay. */
export interface FitWindow {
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

/** From past the onset to the wanted depth, or until the tail is lost under the noise. */
function windowOf(
  { slopes, onsetBins, noise }: Tail,
  { length, x }: ExcessProfile,
  window: FitWindow,
): [number, number] {
  const lowest = Math.max(startLevel(slopes) / dbToPower(window.depthDb), TUNED.endOfNoise * noise);
  const end = Math.min(
    length,
    window.stop === undefined
      ? Math.max(delayAtPower(slopes, lowest), 1.5 * (window.start ?? 0))
      : Math.floor(window.stop - x[0]) + 1,
  );
  const ownStart = Math.max(
    MAIN_LOBE + 1,
    Math.min(TUNED.latestStart * end, Math.max(TUNED.windowStart / slopes[0].decayPerBin, onsetBins)),
  );
  return [
    window.start === undefined ? Math.round(ownStart) : Math.max(1, Math.ceil(window.start - x[0])),
    Math.round(end),
  ];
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
  const solve = choleskySolver(
    information.map((value, i) => (i % (size + 1) === 0 ? value * (1 + DAMPING) : value)),
    size,
  );
  const free = solve(score);
  // The noise may tend to zero, so its step is limited, and the others are solved again for the step that it took.
  const noise = Math.max(
    quietest,
    tail.noise * (1 + clamp(free[last] || 0, -LONGEST_STEP.noiseDown, LONGEST_STEP.noiseUp)),
  );
  const byNoise = solve(score.map((_, i) => Number(i === last)));
  const steps = free.map((step, i) => step + ((noise / tail.noise - 1 - free[last]) * byNoise[i]) / byNoise[last]);
  const scale = Math.min(
    1,
    ...steps
      .subarray(0, last)
      .map((step, i) => (i % 2 === 0 ? LONGEST_STEP.level : LONGEST_STEP.rate) / Math.abs(step)),
  );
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
export function fitSlopes(
  data: ExcessProfile,
  fluctuation: Fluctuation,
  guess: Tail,
  window: FitWindow,
  shape?: ShapePrior,
): Fit | undefined {
  const { length } = data.measured;
  const columns = new Float64Array(4 * length);
  const column = (n: number): Float64Array => columns.subarray(n * length, (n + 1) * length);
  const hasRays = data.traced.some((power) => power > 0);
  const rates = window.keepsPaths ? undefined : firstPathRates(length);
  const fit: Fit = {
    tail: guess,
    start: 0,
    end: 0,
    inlier: column(0),
    precision: column(1),
    expected: column(2),
    diffuse: column(3),
    sharedScore: new Float64Array(2 * guess.slopes.length + 1),
    information: new Float64Array((2 * guess.slopes.length + 1) ** 2),
  };
  for (let step = 0; ; step++) {
    // A window that moved for ever could keep the fit swinging between two answers.
    if (step < MOST_STEPS / 2) [fit.start, fit.end] = windowOf(fit.tail, data, window);
    if (!(fit.end - fit.start >= FEWEST_BINS_PER_SLOPE * guess.slopes.length)) return undefined;
    const score = weigh(data, fluctuation, fit, rates);
    if (window.holdsNoise) fit.information[fit.information.length - 1] += HELD;
    if (shape) addPrior(fit, score, shape);
    const next = improved(fit, score, startLevel(guess.slopes) * 1e-15);
    if (!next.slopes.every(({ level, decayPerBin }) => level > 0 && decayPerBin > 0)) return undefined;
    const changes = next.slopes.map(
      ({ level, decayPerBin }, s) =>
        Math.abs(decayPerBin / fit.tail.slopes[s].decayPerBin - 1) + Math.abs(level / fit.tail.slopes[s].level - 1) / 4,
    );
    if (step === MOST_STEPS || (step >= FEWEST_STEPS && Math.max(...changes) < TOLERANCE * changes.length ** 3))
      return fit;
    fit.tail = next;
    if (rates) updatePathRates(rates, data.measured, fit, hasRays);
  }
}
