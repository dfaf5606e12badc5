import { mean } from '../statistics.js';
import { dbToPower } from '../units.js';
import { withTracedGain } from './aftermath.js';
import { looksOf, neighbourRatios } from './first-guess.js';
import { fitTail, type Fit } from './fit.js';
import { tailPower, type Aftermath, type Scatter, type Tail } from './model.js';
import { onsetEvidence, onsetFraction } from './onset.js';
import { levelOffset, tracerErrorOf, UNKNOWN_TRACER_ERROR } from './tracer.js';
import { uncertaintyOf, type Uncertainty } from './uncertainty.js';

/** Real tails curve, so a decay time holds for a set depth. The fit goes deeper only where the tail stays straight. */
export const STANDARD_DEPTH_DB = 30;
const GREATEST_DEPTH_DB = 45;
/** A deeper fit is refused if it changes the decay by more than this fraction, and more than chance would. */
const CURVED = 0.07;
/** It is also refused unless this much of the added stretch follows the model. */
const LEAST_ORDINARY = 0.75;

export interface Refined {
  /** With the traced profile scaled to the measurement. */
  data: Aftermath;
  gain: number;
  scatter: Scatter;
  fit: Fit;
  uncertainty: Uncertainty;
  /** The decay that a deeper window gave, if it was refused for differing. */
  deeperDecayPerBin?: number;
}

export function gainOver({ measured, traced, firstX, rangeBins }: Aftermath, tail: Tail): number {
  return levelOffset(measured, traced, (i) => tailPower(tail, i + firstX, rangeBins) + tail.noise);
}

/** From the later valleys, where there are fewest paths to pass for fading. */
function looksAfter({ measured, tracedNearby, positions }: Aftermath, fit: Fit): number {
  const { start, end, diffuse, expected, ordinary, tail } = fit;
  const residuals = measured.subarray(0, end).map((power, i) => power / expected[i]);
  const isValley = (i: number): boolean =>
    i >= start + (end - start) / 4 && ordinary[i] > 0.5 && diffuse[i] > tail.noise + 2 * tracedNearby[i];
  return looksOf(neighbourRatios(residuals, isValley), positions);
}

/** The standard fit, or the deeper one where the tail stays straight. */
function chosenDepth(standard: Refined, deep: Refined): Refined {
  const { ordinary, start, end, tail } = deep.fit;
  const [within, beyond] = [ordinary.subarray(start, standard.fit.end), ordinary.subarray(standard.fit.end, end)].map(
    mean,
  );
  // Where paths fill the standard window, it has too few valleys to overrule a cleaner stretch beyond it.
  if (within < 0.5 && beyond > 0.5) return deep;
  // A mixture of decays can only slow down, so a deeper fit that is faster needs twice the evidence to be refused.
  const slowing = Math.log(standard.fit.tail.decayPerBin / tail.decayPerBin);
  if (Math.max(slowing, -slowing / 2) > Math.max(CURVED, 2.5 * standard.uncertainty.decay)) {
    return { ...standard, deeperDecayPerBin: tail.decayPerBin };
  }
  return beyond > LEAST_ORDINARY ? deep : standard;
}

function roughFit(unscaled: Aftermath, guess: Tail): Fit | undefined {
  // With no rays to mark the paths, only the late tail shows clearly what the valleys are like.
  const depthDb = unscaled.traced.some((power) => power > 0) ? STANDARD_DEPTH_DB : GREATEST_DEPTH_DB;
  const end = Math.log(Math.min(dbToPower(depthDb), guess.level / guess.noise)) / guess.decayPerBin;
  const ratios = neighbourRatios(unscaled.measured, (i) => i > end / 3 && i < end);
  const scatter = { looks: looksOf(ratios, unscaled.positions), tracerError: UNKNOWN_TRACER_ERROR };
  return fitTail(withTracedGain(unscaled, gainOver(unscaled, guess)), scatter, guess, depthDb);
}

/** Fits once with rough weights, learns from that how far the bins and the tracer stray, and fits again. */
export function refine(unscaled: Aftermath, guess: Tail): Refined | undefined {
  const rough = roughFit(unscaled, guess);
  if (!rough) return undefined;
  const gain = gainOver(unscaled, rough.tail);
  const typical = withTracedGain(unscaled, gain);
  const looks = looksAfter(typical, rough);
  const scatter = { looks, tracerError: tracerErrorOf(typical, rough.tail, looks) };
  // The gain is a median. A tracer errs in dB, so the mean power of its paths is higher, as for a lognormal.
  const data = withTracedGain(typical, Math.hypot(1, scatter.tracerError));
  const onsetBins = onsetFraction(onsetEvidence(data, scatter, rough.tail)) / rough.tail.decayPerBin;
  const fitTo = (depthDb: number): Refined | undefined => {
    const fit = fitTail(data, scatter, { ...rough.tail, onsetBins }, depthDb);
    return fit && { data, gain, scatter, fit, uncertainty: uncertaintyOf(data, fit) };
  };

  const standard = fitTo(STANDARD_DEPTH_DB);
  if (!standard) return undefined;
  const { tail, end } = standard.fit;
  const canGoDeeper = end < data.measured.length && 4 * tail.level > tail.noise * dbToPower(STANDARD_DEPTH_DB);
  const deep = canGoDeeper ? fitTo(GREATEST_DEPTH_DB) : undefined;
  return deep ? chosenDepth(standard, deep) : standard;
}
