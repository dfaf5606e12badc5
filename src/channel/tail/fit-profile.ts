// From an excess profile to its tail: a rough fit, the scatter that it shows, and then the fit with one slope or two.
import { sum } from '../../dsp/statistics.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { looksOf } from '../../dsp/gamma.js';
import { MAIN_LOBE } from '../../dsp/hann.js';
import { curvatureOf } from './curvature.js';
import { withTracedGain, type ExcessProfile } from './excess-profile.js';
import { firstGuess, twoSlopeGuess } from './first-guess.js';
import { fitSlopes, type ShapePrior, type FitWindow } from './fit.js';
import { goodnessOf, type Goodness } from './goodness.js';
import type { Fit } from './likelihood.js';
import { STANDARD_DEPTH_DB, startLevel, tailEnergy, tailPower, type Slope, type Tail } from './model.js';
import type { RoomShape } from './pooled-slopes.js';
import { onsetEvidence, onsetFraction } from './onset.js';
import type { Fluctuation } from './mixture.js';
import { singleSlope } from './single-slope.js';
import { tracedGainOf, tracerErrorOf } from './tracer-error.js';
import { uncertaintyOf, withMergedPaths, type Uncertainty } from './uncertainty.js';
import { TUNED } from '../tuned.js';

/** Two slopes whose rates differ by less than this meet late, if the slow one starts 10 dB under the fast one. */
const LATE = { rates: 3, levels: 0.1 };
/** A slope matters while it is a quarter of the other (1 dB), and one that starts within 10 dB of the noise is noise. */
const [MATTERS, OVER_NOISE] = [0.25, 10];
/** A rate whose standard error is larger is not told from none. A level and a fall must reach 3 dB to be seen. */
const [GREATEST_DECAY_ERROR, SEEN] = [0.4, 2];
/** Six independent samples, for three parameters. */
const FEWEST_DIFFUSE_BINS = 12;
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
export interface FitChoices extends Omit<FitWindow, 'depthDb'> {
  slopes?: number;
  /** Two slopes as the room's transmitters have them together. */
  room?: RoomShape;
  /** Whether the room's other transmitters have one slope. */
  isRoomStraight?: boolean;
}

export interface Fitted {
  /** With the traced profile scaled to the measurement. */
  data: ExcessProfile;
  fluctuation: Fluctuation;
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
  fluctuation: Fluctuation,
  guess: Tail,
  window: FitWindow,
  prior?: ShapePrior,
): Candidate | undefined {
  const fit = fitSlopes(data, fluctuation, guess, window, prior);
  return fit && { data, fluctuation, fit, uncertainty: uncertaintyOf(data, fit, fluctuation.looks) };
}

function roughFit(unscaled: ExcessProfile, guess: Tail, choices: FitChoices): Fit | undefined {
  const [{ level, decayPerBin }] = guess.slopes;
  const end = Math.min(
    unscaled.length,
    Math.log(Math.min(dbToPower(TUNED.depthDb), level / guess.noise)) / decayPerBin,
  );
  const looks = looksOf(unscaled.measured, unscaled.positions, (i) => i > end / 3 && i < end);
  const data = withTracedGain(unscaled, tracedGainOf(unscaled, guess).gain);
  return fitSlopes(data, { looks, tracerError: TUNED.unknownTracerError }, guess, {
    ...choices,
    depthDb: TUNED.depthDb,
  });
}

/** The traced profile at the measured level, and how far the bins stray, as a fit shows them. */
function calibrated(unscaled: ExcessProfile, fit: Fit): { data: ExcessProfile; fluctuation: Fluctuation } {
  const { start, end, diffuse, expected, inlier, tail } = fit;
  const typical = withTracedGain(unscaled, tracedGainOf(unscaled, tail).gain);
  // Late diffuse bins have the fewest paths to pass for fading.
  const looks = looksOf(
    unscaled.measured.subarray(0, end).map((power, i) => power / expected[i]),
    unscaled.positions,
    (i) => i >= start + (end - start) / 4 && inlier[i] > 1 / 2 && diffuse[i] > tail.noise + 2 * typical.tracedNearby[i],
  );
  const tracerError = tracerErrorOf(typical, tail, looks);
  // The gain is a median. A tracer errs in dB, so the mean power of its paths is higher, as for a lognormal.
  return { data: withTracedGain(typical, Math.hypot(1, tracerError)), fluctuation: { looks, tracerError } };
}

function refined(unscaled: ExcessProfile, rough: Fit, window: FitWindow, prior?: ShapePrior): Candidate | undefined {
  const { data, fluctuation } = calibrated(unscaled, rough);
  const onsetBins = onsetFraction(onsetEvidence(data, fluctuation, rough.tail)) / rough.tail.slopes[0].decayPerBin;
  return candidate(data, fluctuation, { ...rough.tail, onsetBins }, window, prior);
}

/** Noise that is not seen would trade against the decay, and double its error. So it is then left out. */
function withoutUnseenNoise(free: Candidate, window: FitWindow): Candidate | undefined {
  const { data, fluctuation, fit, uncertainty } = free;
  if (!data.isCutOff || (uncertainty.noise < GREATEST_NOISE_ERROR && fit.tail.noise < SEEN * data.noiseCeiling))
    return undefined;
  const afterArrival = { ...data, measured: data.measured.subarray(0, data.length) };
  return candidate(
    afterArrival,
    fluctuation,
    { ...fit.tail, noise: startLevel(fit.tail.slopes) * NO_NOISE },
    { ...window, holdsNoise: true },
  );
}

function isSecondSlopeDemanded({ data, fit, uncertainty }: Candidate, leniency = 1): boolean {
  const [fast, slow] = fit.tail.slopes;
  const isLate = slow.level < LATE.levels * fast.level && fast.decayPerBin < LATE.rates * slow.decayPerBin;
  // Early paths that no ray marks can pass for a fast slope.
  const isPlain = isLate || data.traced.some((power) => power > 0);
  const { chiSquare, departureDb } = curvatureOf(data, fit, uncertainty.dispersion);
  const fastBins = Math.log(fast.level / (MATTERS * slow.level)) / (fast.decayPerBin - slow.decayPerBin) - fit.start;
  const isPlausible =
    fastBins > TUNED.fewestFastBins &&
    slow.level > OVER_NOISE * fit.tail.noise &&
    slow.decayPerBin * (fit.end - fit.start) > 1;
  return (
    isPlausible &&
    chiSquare > (isPlain ? TUNED.slopeChiSquare : TUNED.slopeChiSquareAmongPaths) / leniency &&
    departureDb > (isPlain ? TUNED.slopeDepartureDb : TUNED.slopeDepartureAmongPathsDb) &&
    uncertainty.decay < GREATEST_DECAY_ERROR
  );
}

/** Two slopes of the room's shape, unless they fit this transmitter worse than what it has by itself. */
function withRoomShape(
  unscaled: ExcessProfile,
  own: Candidate,
  { means, variances }: RoomShape,
  window: FitWindow,
): Candidate | undefined {
  const { data, fluctuation, fit, uncertainty } = own;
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
  const rough = fitSlopes(
    data,
    fluctuation,
    shaped(tailPower(fit.tail, middle) / tailPower(shaped(1), middle)),
    window,
    prior,
  );
  const pooled = rough && refined(unscaled, rough, window, prior);
  return pooled && pooled.uncertainty.dispersion < TUNED.mostPooledDispersion * uncertainty.dispersion
    ? pooled
    : undefined;
}

/** Whether two slopes that were guessed lie far enough from a fit of one, anywhere above the noise, to be fitted at all. */
function departsFrom({ tail, start, end }: Fit, slopes: Slope[]): boolean {
  return [0, 0.1, 0.2, 0.35, 0.5, 0.75, 1].some((part) => {
    const [one, two] = [tail.slopes, slopes].map(
      (each) => tailPower({ slopes: each, onsetBins: 0 }, start + part * (end - start)) + tail.noise,
    );
    return Math.abs(powerToDb(two / one)) > TUNED.slopeDepartureDb;
  });
}

function withSlopes(
  unscaled: ExcessProfile,
  one: Candidate,
  choices: FitChoices,
): Candidate & Pick<Fitted, 'isCurved'> {
  const { data, fluctuation, fit } = one;
  const window = { ...choices, depthDb: TUNED.depthDb };
  const [{ level, decayPerBin }] = fit.tail.slopes;
  const imposed = [
    { level, decayPerBin: 2 * decayPerBin },
    { level: level / 4, decayPerBin: 0.7 * decayPerBin },
  ];
  const slopes =
    twoSlopeGuess(data, fit.tail, fit.end, fluctuation.looks) ?? (choices.slopes === 2 ? imposed : undefined);
  const isWorthTrying = slopes && (choices.slopes === 2 || departsFrom(fit, slopes));
  const rough = !isWorthTrying ? undefined : candidate(data, fluctuation, { ...fit.tail, slopes }, window);
  // The first fit took the early slope for errors of the tracer and for missed paths, so its scatter is learnt again.
  const two =
    rough && isSecondSlopeDemanded(rough, TUNED.roughSlopeFactor)
      ? (refined(unscaled, rough.fit, window) ?? rough)
      : rough;
  const isCurved =
    two !== undefined &&
    two !== rough &&
    isSecondSlopeDemanded(two, choices.isRoomStraight ? 1 / TUNED.loneSlopeFactor : 1);
  if (two && (choices.slopes ?? (isCurved ? 2 : 1)) === 2) return { ...two, isCurved };
  if (!isCurved) return { ...(withoutUnseenNoise(one, window) ?? one), isCurved };
  const guess = { ...two.fit.tail, slopes: [singleSlope(two.fit.tail.slopes)] };
  return {
    ...(candidate(two.data, two.fluctuation, guess, { ...window, depthDb: STANDARD_DEPTH_DB }) ?? one),
    isCurved,
  };
}

function judged(chosen: Candidate & Pick<Fitted, 'isCurved'>): Fitted | NoTail {
  const { data, fluctuation, fit, uncertainty } = chosen;
  const { decayPerBin } = singleSlope(fit.tail.slopes);
  if (startLevel(fit.tail.slopes) < SEEN * fit.tail.noise) return 'in-the-noise';
  const goodness = goodnessOf(data, fit, fluctuation.looks);
  if (decayPerBin > FASTEST_DECAY_PER_BIN || goodness.diffuseBins.length < FEWEST_DIFFUSE_BINS) return 'discrete-paths';
  if (tailEnergy(fit.tail) < SIDE_LOBES * sum(data.measured)) return 'discrete-paths';
  const bare = { ...fit.tail, onsetBins: 0 };
  const fall = tailPower(bare, fit.start) / tailPower(bare, fit.end);
  if (!(uncertainty.decay < GREATEST_DECAY_ERROR && fall > SEEN)) return 'no-decay';
  return { ...chosen, goodness, uncertainty: withMergedPaths(data, fit, uncertainty, fluctuation.looks) };
}

/**
 * In a short record full of paths, the bins between them are too few to show a decay, though they stand well above
 * the noise. The tail is then fitted to all bins, paths included.
 */
function withPaths({ data, fluctuation }: Candidate, guess: Tail, choices: FitChoices): Fitted | undefined {
  const lowest = data.measured.slice(0, data.length).sort()[Math.floor(data.length / 10)];
  if (!(lowest > DENSE * data.noiseCeiling)) return undefined;
  const whole = candidate(data, fluctuation, guess, {
    ...choices,
    start: choices.start ?? MAIN_LOBE + 1,
    depthDb: TUNED.depthDb,
    keepsPaths: true,
  });
  const outcome = whole && judged({ ...whole, isCurved: false });
  return typeof outcome === 'object' ? { ...outcome, includesPaths: true } : undefined;
}

/** False where the noise is within two standard errors of none, as when the tail hides it. */
export function isNoiseSeen({ fit: { tail }, uncertainty }: Fitted): boolean {
  return uncertainty.noise < 1 / 2 && tail.noise > 10 * NO_NOISE * startLevel(tail.slopes);
}

/** `looks` is a first estimate of the effective number of positions. `tail` has no slopes where the outcome is no tail. */
export function fitProfile(
  unscaled: ExcessProfile,
  looks: number,
  choices: FitChoices,
): { tail: Tail; outcome: Fitted | NoTail } {
  const guess = firstGuess(unscaled, looks);
  const rough = guess.tail && roughFit(unscaled, guess.tail, choices);
  const one = rough && refined(unscaled, rough, { ...choices, depthDb: TUNED.depthDb });
  const own = one && withSlopes(unscaled, one, choices);
  const pooled =
    own && choices.room && withRoomShape(unscaled, own, choices.room, { ...choices, depthDb: TUNED.depthDb });
  const judgement = own ? judged(pooled ? { ...pooled, isCurved: true } : own) : 'no-decay';
  const outcome = (judgement === 'no-decay' && own && guess.tail && withPaths(own, guess.tail, choices)) || judgement;
  return {
    outcome,
    tail: typeof outcome === 'string' ? { slopes: [], onsetBins: 0, noise: guess.noise } : outcome.fit.tail,
  };
}
