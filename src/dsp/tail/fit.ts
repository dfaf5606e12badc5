import { dbToPower } from '../units.js';
import { MAIN_LOBE } from './first-arrival.js';
import { missedPathDensity, ordinaryDensity } from './mixture.js';
import { fadingVariance, tailPower, type Aftermath, type Scatter, type Tail } from './model.js';

const MOST_NOISE_BINS = 512;
const MOST_STEPS = 30;
/** Missed paths are expected over about so many bins round one that was found. */
const CLUSTER_BINS = 12;
/** No room follows an exponential to better than about 1 dB, so less than that is never taken for a path. */
const LEAST_VARIANCE = 1 / 12;

export interface Fit {
  tail: Tail;
  /** The fitted elements of the aftermath: from `start` up to, not including, `end`. */
  start: number;
  end: number;
  /** For each of them, the probability that it holds no path that the tracer missed. */
  ordinary: Float64Array;
  /** The inverse of each one's variance, as a fraction of its expected power squared. */
  precision: Float64Array;
  expected: Float64Array;
  diffuse: Float64Array;
  /** The normal equations in (ln level, decay, noise over its value), as a 3 x 3 matrix by rows. */
  information: Float64Array;
}

/** From past the onset to `depthDb` of decay, or until the tail is lost in the noise. */
function windowOf({ level, decayPerBin, onsetBins, noise }: Tail, length: number, depthDb: number): [number, number] {
  const end = Math.min(length, Math.log(Math.min(dbToPower(depthDb), (4 * level) / noise)) / decayPerBin);
  const start = Math.max(MAIN_LOBE + 1, Math.min(end / 4, Math.max(0.2 / decayPerBin, onsetBins)));
  return [Math.round(start), Math.round(end)];
}

/** Missed paths come in clusters, so each bin expects as many as its neighbours turned out to have. */
function expectMissedPaths({ ordinary, start, end }: Fit, looks: number, prior: Float64Array): void {
  // They are never ruled out, nor taken for granted, and least of all where deep fading looks just like them.
  const distinctness = 1 - 1 / Math.sqrt(looks);
  const [fewest, most] = [0.03 + 0.2 * distinctness, 0.4 + 0.5 * distinctness];
  const keep = Math.exp(-1 / CLUSTER_BINS);
  const counts = new Float64Array(end);
  for (let i = start, missed = 0, count = 0; i < end; i++) {
    prior[i] = missed;
    counts[i] = count;
    missed = keep * missed + 1 - ordinary[i];
    count = keep * count + 1;
  }
  for (let i = end - 1, missed = 0, count = 0; i >= start; i--) {
    prior[i] = clamp((prior[i] + missed) / (counts[i] + count), fewest, most);
    missed = keep * missed + 1 - ordinary[i];
    count = keep * count + 1;
  }
}

/** Adds one bin to the normal equations, given the slopes of its logarithm by ln level, decay and relative noise. */
function accumulate(
  m: Float64Array,
  v: Float64Array,
  weight: number,
  error: number,
  a: number,
  b: number,
  c: number,
): void {
  m[0] += weight * a * a;
  m[1] += weight * a * b;
  m[2] += weight * a * c;
  m[4] += weight * b * b;
  m[5] += weight * b * c;
  m[8] += weight * c * c;
  v[0] += weight * error * a;
  v[1] += weight * error * b;
  v[2] += weight * error * c;
}

/** Weighs every bin against the present tail, and returns the gradient of the quasi-likelihood. */
function weigh(data: Aftermath, { looks, tracerError }: Scatter, fit: Fit, prior: Float64Array): Float64Array {
  const { measured, traced, tracedNearby, firstX, rangeBins, positions } = data;
  const { tail, start, end, information } = fit;
  const gradient = new Float64Array(3);
  information.fill(0);
  // The stretch just past the window is skipped: a tail that curves would pass for noise there.
  const lateStart = Math.ceil((end + measured.length) / 2);
  const stride = Math.ceil((measured.length - lateStart + 1) / MOST_NOISE_BINS);
  for (let i = start; i < measured.length; i = i + 1 === end ? lateStart : i + (i < end ? 1 : stride)) {
    const x = i + firstX;
    const diffuse = tailPower(tail, x, rangeBins);
    const expected = diffuse + tail.noise + traced[i];
    const fading = fadingVariance(diffuse, traced[i], tail.noise, looks, positions);
    const variance = (fading + (tracerError * tracedNearby[i]) ** 2) / (expected * expected);
    const ratio = measured[i] / expected;
    const root = Math.cbrt(ratio);
    const spread = Math.min(1, Math.max(variance, 1 / looks, LEAST_VARIANCE));
    const missed = prior[i] * missedPathDensity(root, spread);
    const ordinary = root <= 0.5 ? 1 : 1 - missed / (missed + (1 - prior[i]) * ordinaryDensity(root, spread) + 1e-300);
    fit.ordinary[i] = ordinary;
    fit.precision[i] = 1 / variance;
    fit.expected[i] = expected;
    fit.diffuse[i] = diffuse;
    const share = i < end ? diffuse / expected : 0;
    accumulate(information, gradient, ordinary / variance, ratio - 1, share, -x * share, tail.noise / expected);
  }
  return gradient;
}

function clamp(value: number, lowest: number, highest: number): number {
  return Math.max(lowest, Math.min(highest, value));
}

/** One step of Fisher scoring, held to a size at which it is safe. */
function improved(tail: Tail, m: Float64Array, v: Float64Array, quietest: number): Tail {
  const determinant = m[0] * m[4] - m[1] * m[1];
  const solve = (a: number, b: number): number[] => [
    (m[4] * a - m[1] * b) / determinant,
    (m[0] * b - m[1] * a) / determinant,
  ];
  const [levelAlone, decayAlone] = solve(v[0], v[1]);
  const [levelByNoise, decayByNoise] = solve(m[2], m[5]);
  const noiseStep = (v[2] - m[2] * levelAlone - m[5] * decayAlone) / (m[8] - m[2] * levelByNoise - m[5] * decayByNoise);
  const noise = Math.max(quietest, tail.noise * (1 + clamp(noiseStep || 0, -0.75, 3)));
  const taken = noise / tail.noise - 1;
  const levelStep = levelAlone - levelByNoise * taken;
  const decayStep = decayAlone - decayByNoise * taken;
  const scale = Math.min(1, 1 / Math.abs(levelStep), (0.4 * tail.decayPerBin) / Math.abs(decayStep));
  return {
    ...tail,
    level: tail.level * Math.exp(scale * levelStep),
    decayPerBin: tail.decayPerBin + scale * decayStep,
    noise,
  };
}

/**
 * Fits level, decay and noise by expectation-maximisation, choosing the window as it goes. Undefined if the window
 * shrinks to nothing. Specular bins count for little and missed paths for nothing, so the fit rests on the valleys.
 */
export function fitTail(data: Aftermath, scatter: Scatter, guess: Tail, depthDb: number): Fit | undefined {
  const { length } = data.measured;
  const column = (): Float64Array => new Float64Array(length);
  const prior = column().fill(0.05);
  const fit: Fit = {
    tail: guess,
    start: 0,
    end: 0,
    ordinary: column(),
    precision: column(),
    expected: column(),
    diffuse: column(),
    information: new Float64Array(9),
  };
  for (let step = 0; ; step++) {
    // A window that moved for ever could keep the fit swinging between two answers.
    if (step < MOST_STEPS / 2) [fit.start, fit.end] = windowOf(fit.tail, length, depthDb);
    if (!(fit.end - fit.start >= 8)) return undefined;
    const gradient = weigh(data, scatter, fit, prior);
    const next = improved(fit.tail, fit.information, gradient, guess.level * 1e-15);
    if (!(next.level > 0 && next.decayPerBin > 0)) return undefined;
    const change =
      Math.abs(next.decayPerBin / fit.tail.decayPerBin - 1) + Math.abs(next.level / fit.tail.level - 1) / 4;
    if (step === MOST_STEPS || (step > 3 && change < 5e-4)) return fit;
    fit.tail = next;
    expectMissedPaths(fit, scatter.looks, prior);
  }
}
