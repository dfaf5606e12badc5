// From an excess profile to its tail: a rough fit, the scatter that it shows, and then the fit with one slope or two.
import { sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { effectivePositionsOf } from '../../dsp/gamma.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { curvatureOf } from './curvature.js';
import { withTracedGain, type ExcessProfile } from './excess-profile.js';
import { firstGuess, twoSlopeGuess } from './first-guess.js';
import { fitTail, type ShapePrior, type Window } from './fit.js';
import { goodnessOf, type Goodness } from './goodness.js';
import type { Fit } from './likelihood.js';
import { STANDARD_DEPTH_DB, startLevel, tailEnergy, tailPower, type Slope, type Tail } from './model.js';
import type { RoomShape } from './pooled-slopes.js';
import { onsetEvidence, onsetFraction } from './onset.js';
import type { Scatter } from './scatter.js';
import { singleSlope } from './single-slope.js';
import { levelOffset, tracerErrorOf, UNKNOWN_TRACER_ERROR } from './tracer-error.js';
import { uncertaintyOf, type Uncertainty } from './uncertainty.js';

/** The fit follows the tail this far down, where the noise allows. */
const DEPTH_DB = 45;
/** A second slope must be this significant, and more so where early paths that no ray marks can pass for one. */
const LEAST_CHI_SQUARE = { plain: 16, amongPaths: 32 };
/** They cannot where the slow slope starts 10 dB under a fast one of like rate, since the two then meet late. */
const LATE = 0.1;
/** One transmitter among several needs this many times the evidence, since one field can look curved by chance. */
const ALONE = 5;
/** It must also move the tail by this much. */
const LEAST_DEPARTURE_DB = { plain: 1, amongPaths: 1.5 };
/** The fast slope must matter over this many bins of the window. Fewer are a cluster of paths. */
const FEWEST_FAST_BINS = 24;
/** A profile that was cut off shows noise only if that is over three standard errors. */
const GREATEST_NOISE_ERROR = 1 / 3;
/** A field of which nine bins in ten are this many times above the noise is there beyond doubt. */
const DENSE = 3;
/** Stands for none, as a part of the tail's level. */
const NO_NOISE = 1e-12;
/** What decays within three bins is the skirt of a path. */
const FASTEST_DECAY_PER_BIN = 1 / 3;
/** About this much of a path's power leaks through the Hann taper, so a weaker tail may be only that. */
const SIDE_LOBES = 3e-4;

export type NoTail = 'short-record' | 'no-signal' | 'no-decay' | 'discrete-paths' | 'in-the-noise';

/** What the user has laid down. The window is in bins of excess delay. */
export interface FitChoices extends Omit<Window, 'depthDb'> {
  slopes?: number;
  /** Two slopes as the room's transmitters have them together. */
  room?: RoomShape;
  /** Whether the room's other transmitters have one slope. */
  isRoomStraight?: boolean;
}

export interface Fitted {
  /** With the traced profile scaled to the measurement. */
  data: ExcessProfile;
  scatter: Scatter;
  fit: Fit;
  uncertainty: Uncertainty;
  goodness: Goodness;
  /** Whether the data demands a second slope, whatever was fitted. */
  isCurved: boolean;
  /** Whether the paths were too dense to be left out, so that the fit follows them too. */
  includesPaths?: boolean;
}

type Candidate = Omit<Fitted, 'goodness' | 'isCurved'>;

function candidate(
  data: ExcessProfile,
  scatter: Scatter,
  guess: Tail,
  window: Window,
  prior?: ShapePrior,
): Candidate | undefined {
  const fit = fitTail(data, scatter, guess, window, prior);
  return fit && { data, scatter, fit, uncertainty: uncertaintyOf(data, fit, scatter.effectivePositions) };
}

function roughFit(unscaled: ExcessProfile, guess: Tail, choices: FitChoices): Fit | undefined {
  const [{ level, decayPerBin }] = guess.slopes;
  const end = Math.min(unscaled.length, Math.log(Math.min(dbToPower(DEPTH_DB), level / guess.noise)) / decayPerBin);
  const effectivePositions = effectivePositionsOf(unscaled.measured, unscaled.positions, (i) => i > end / 3 && i < end);
  const data = withTracedGain(unscaled, levelOffset(unscaled, guess).gain);
  return fitTail(data, { effectivePositions, tracerError: UNKNOWN_TRACER_ERROR }, guess, {
    ...choices,
    depthDb: DEPTH_DB,
  });
}

/** The traced profile at the measured level, and how far the bins stray, as a fit shows them. */
function calibrated(unscaled: ExcessProfile, fit: Fit): { data: ExcessProfile; scatter: Scatter } {
  const { start, end, diffuse, expected, inlier, tail } = fit;
  const typical = withTracedGain(unscaled, levelOffset(unscaled, tail).gain);
  // Late diffuse bins have the fewest paths to pass for fading.
  const effectivePositions = effectivePositionsOf(
    unscaled.measured.subarray(0, end).map((power, i) => power / expected[i]),
    unscaled.positions,
    (i) => i >= start + (end - start) / 4 && inlier[i] > 0.5 && diffuse[i] > tail.noise + 2 * typical.tracedNearby[i],
  );
  const tracerError = tracerErrorOf(typical, tail, effectivePositions);
  // The gain is a median. A tracer errs in dB, so the mean power of its paths is higher, as for a lognormal.
  return { data: withTracedGain(typical, Math.hypot(1, tracerError)), scatter: { effectivePositions, tracerError } };
}

function refined(unscaled: ExcessProfile, rough: Fit, window: Window, prior?: ShapePrior): Candidate | undefined {
  const { data, scatter } = calibrated(unscaled, rough);
  const onsetBins = onsetFraction(onsetEvidence(data, scatter, rough.tail)) / rough.tail.slopes[0].decayPerBin;
  return candidate(data, scatter, { ...rough.tail, onsetBins }, window, prior);
}

/** Noise that is not seen would trade against the decay, and double its error. So it is then left out. */
function withoutUnseenNoise(free: Candidate, window: Window): Candidate | undefined {
  const { data, scatter, fit, uncertainty } = free;
  if (!data.isCutOff || (uncertainty.noise < GREATEST_NOISE_ERROR && fit.tail.noise < 2 * data.noiseCeiling))
    return undefined;
  const afterArrival = { ...data, measured: data.measured.subarray(0, data.length) };
  return candidate(
    afterArrival,
    scatter,
    { ...fit.tail, noise: startLevel(fit.tail.slopes) * NO_NOISE },
    { ...window, holdsNoise: true },
  );
}

function isSecondSlopeDemanded({ data, fit, uncertainty }: Candidate, leniency = 1): boolean {
  const [fast, slow] = fit.tail.slopes;
  const isLate = slow.level < LATE * fast.level && fast.decayPerBin < 3 * slow.decayPerBin;
  const kind = isLate || data.traced.some((power) => power > 0) ? 'plain' : 'amongPaths';
  const { chiSquare, departureDb } = curvatureOf(data, fit, uncertainty.dispersion);
  const fastBins = Math.log((4 * fast.level) / slow.level) / (fast.decayPerBin - slow.decayPerBin) - fit.start;
  // A slope that starts near the noise, or hardly falls over the window, is noise.
  const isPlausible =
    fastBins > FEWEST_FAST_BINS && slow.level > 10 * fit.tail.noise && slow.decayPerBin * (fit.end - fit.start) > 1;
  return (
    isPlausible &&
    chiSquare > LEAST_CHI_SQUARE[kind] / leniency &&
    departureDb > LEAST_DEPARTURE_DB[kind] &&
    uncertainty.decay < 0.4
  );
}

/** Two slopes of the room's shape, unless they fit this transmitter worse than what it has by itself. */
function withRoomShape(
  unscaled: ExcessProfile,
  own: Candidate,
  { means, variances }: RoomShape,
  window: Window,
): Candidate | undefined {
  const { data, scatter, fit, uncertainty } = own;
  // The information of a fit counts every bin as independent, so the prior is scaled up to match.
  const prior = { means, precisions: variances.map((variance) => uncertainty.dispersion / variance) };
  const [fast, slow, ratio] = means.map(Math.exp);
  const shaped = (level: number): Tail => ({
    ...fit.tail,
    slopes: [
      { level, decayPerBin: fast },
      { level: level * ratio, decayPerBin: slow },
    ],
  });
  const middle = (fit.start + fit.end) / 2;
  const rough = fitTail(
    data,
    scatter,
    shaped(tailPower(fit.tail, middle) / tailPower(shaped(1), middle)),
    window,
    prior,
  );
  const pooled = rough && refined(unscaled, rough, window, prior);
  return pooled && pooled.uncertainty.dispersion < 1.5 * uncertainty.dispersion ? pooled : undefined;
}

/** Whether two slopes that were guessed lie far enough from a fit of one, anywhere above the noise, to be fitted at all. */
function departsFrom({ tail, start, end }: Fit, slopes: Slope[]): boolean {
  return [0, 0.1, 0.2, 0.35, 0.5, 0.75, 1].some((part) => {
    const [one, two] = [tail.slopes, slopes].map(
      (each) => tailPower({ slopes: each, onsetBins: 0 }, start + part * (end - start)) + tail.noise,
    );
    return Math.abs(powerToDb(two / one)) > LEAST_DEPARTURE_DB.plain;
  });
}

function withSlopes(
  unscaled: ExcessProfile,
  one: Candidate,
  choices: FitChoices,
): Candidate & Pick<Fitted, 'isCurved'> {
  const { data, scatter, fit } = one;
  const window = { ...choices, depthDb: DEPTH_DB };
  const [{ level, decayPerBin }] = fit.tail.slopes;
  const imposed = [
    { level, decayPerBin: 2 * decayPerBin },
    { level: level / 4, decayPerBin: 0.7 * decayPerBin },
  ];
  const slopes =
    twoSlopeGuess(data, fit.tail, fit.end, scatter.effectivePositions) ?? (choices.slopes === 2 ? imposed : undefined);
  const isWorthTrying = slopes && (choices.slopes === 2 || departsFrom(fit, slopes));
  const rough = !isWorthTrying ? undefined : candidate(data, scatter, { ...fit.tail, slopes }, window);
  // The first fit took the early slope for errors of the tracer and for missed paths, so its scatter is learnt again.
  const two = rough && isSecondSlopeDemanded(rough, 4) ? (refined(unscaled, rough.fit, window) ?? rough) : rough;
  const isCurved =
    two !== undefined && two !== rough && isSecondSlopeDemanded(two, choices.isRoomStraight ? 1 / ALONE : 1);
  if (two && (choices.slopes ?? (isCurved ? 2 : 1)) === 2) return { ...two, isCurved };
  if (!isCurved) return { ...(withoutUnseenNoise(one, window) ?? one), isCurved };
  const guess = { ...two.fit.tail, slopes: [singleSlope(two.fit.tail.slopes)] };
  return { ...(candidate(two.data, two.scatter, guess, { ...window, depthDb: STANDARD_DEPTH_DB }) ?? one), isCurved };
}

function judged(chosen: Candidate & Pick<Fitted, 'isCurved'>): Fitted | NoTail {
  const { data, scatter, fit, uncertainty } = chosen;
  const { decayPerBin } = singleSlope(fit.tail.slopes);
  if (startLevel(fit.tail.slopes) < 2 * fit.tail.noise) return 'in-the-noise';
  const goodness = goodnessOf(data, fit, scatter.effectivePositions);
  if (decayPerBin > FASTEST_DECAY_PER_BIN || goodness.diffuseBins.length < 12) return 'discrete-paths';
  if (tailEnergy(fit.tail) < SIDE_LOBES * sum(data.measured)) return 'discrete-paths';
  const bare = { ...fit.tail, onsetBins: 0 };
  const fall = tailPower(bare, fit.start) / tailPower(bare, fit.end);
  return uncertainty.decay < 0.4 && fall > 2 ? { ...chosen, goodness } : 'no-decay';
}

/**
 * In a short record full of paths, the bins between them are too few to show a decay, though they stand well above
 * the noise. The tail is then fitted to all bins, paths included.
 */
function withPaths({ data, scatter }: Candidate, guess: Tail, choices: FitChoices): Fitted | undefined {
  const lowest = data.measured.slice(0, data.length).sort()[Math.floor(data.length / 10)];
  if (!(lowest > DENSE * data.noiseCeiling)) return undefined;
  const whole = candidate(data, scatter, guess, {
    ...choices,
    start: choices.start ?? MAIN_LOBE + 1,
    depthDb: DEPTH_DB,
    keepsPaths: true,
  });
  const outcome = whole && judged({ ...whole, isCurved: false });
  return typeof outcome === 'object' ? { ...outcome, includesPaths: true } : undefined;
}

/** False where the tail hides the noise, or there is none. */
export function isNoiseSeen({ fit: { tail }, uncertainty }: Fitted): boolean {
  return uncertainty.noise < 0.5 && tail.noise > 10 * NO_NOISE * startLevel(tail.slopes);
}

/** `shape` is a first estimate of the effective number of positions. `tail` has no slopes where the outcome is no tail. */
export function fitProfile(
  unscaled: ExcessProfile,
  shape: number,
  choices: FitChoices,
): { tail: Tail; outcome: Fitted | NoTail } {
  const guess = firstGuess(unscaled, shape);
  const rough = guess.tail && roughFit(unscaled, guess.tail, choices);
  const one = rough && refined(unscaled, rough, { ...choices, depthDb: DEPTH_DB });
  const own = one && withSlopes(unscaled, one, choices);
  const pooled = own && choices.room && withRoomShape(unscaled, own, choices.room, { ...choices, depthDb: DEPTH_DB });
  const judgement = own ? judged(pooled ? { ...pooled, isCurved: true } : own) : 'no-decay';
  const outcome = (judgement === 'no-decay' && own && guess.tail && withPaths(own, guess.tail, choices)) || judgement;
  return {
    outcome,
    tail: typeof outcome === 'string' ? { slopes: [], onsetBins: 0, noise: guess.noise } : outcome.fit.tail,
  };
}
