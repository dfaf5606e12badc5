// Where sub-bands were joined, all tones from some k on are multiplied by one complex step, at every position.
import { complexArray, powerOf, scaled, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { powerToDb } from '../../dsp/units.js';
import { isSettled, type TimeGate } from '../delays/cliff.js';
import { dividedBy, meanOf, profileOf, reciprocal, weightedPower, weightsOf, type Channel } from './ensemble.js';
import { filledWith } from './fill-tones.js';

/** Standard errors of the score. Chance reaches about four over a band. A time gate leaves few quiet bins to
 * show a step, so weaker candidates are then tried as well. */
const SIGNIFICANT = 6;
/** Smaller steps leak over 65 dB under a path at ten bins from it, and are left. */
const [LEAST_DEGREES, LEAST_DB] = [2, 0.3];
/** The ends of the band are not searched. A time gate distorts them further in. */
const LEAST_TAPER = { plain: 0.1, gated: 0.4 };
const LEAKED = 0.2;
const ROUNDS = 4;
/** In log-likelihood, and two more for each position, since their fading may be the same. */
const LEAST_GAIN = 12;
const MOST_CANDIDATES = 3;
/** The tones either side of a candidate that are freed, to see whether anything but a step is wrong there. */
const NEARBY = 8;

export interface Joint {
  /** The first tone of the upper part. */
  tone: number;
  degrees: number;
  gainDb: number;
}

/** The step's response, scaled to keep the level of the tapered profile, since nothing tells which side has the right gain. */
export function responseOfJoint({ tone, degrees, gainDb }: Joint, count: number): ComplexArray {
  const [step, angle] = [10 ** (gainDb / 20), (degrees * Math.PI) / 180];
  const lower =
    step **
    (-sum(
      hannTaper(count)
        .subarray(tone)
        .map((weight) => weight * weight),
    ) /
      count);
  const response = complexArray(count);
  response.re.fill(lower, 0, tone).fill(lower * step * Math.cos(angle), tone);
  response.im.fill(lower * step * Math.sin(angle), tone);
  return response;
}

/**
 * The tones at which a step is likeliest, by the score test. The score of a step is the running sum of the common score.
 * Its real part is taken against the tones nearby, since it also follows the trend of the spectrum.
 */
function likeliestTones(
  channels: readonly Channel[],
  score: ComplexArray,
  known: readonly Joint[],
  gate?: TimeGate,
): number[] {
  const leastErrors = gate ? SIGNIFICANT * 0.7 : SIGNIFICANT;
  const { length } = score.re;
  const taper = hannTaper(length);
  const power = meanOf(channels.map(({ spectrum }) => powerOf(spectrum)));
  const tones: number[] = [];
  const [phases, gains]: number[][] = [[], []];
  for (let k = 1, running = 0; k < length; k++) {
    running += score.im[k - 1];
    if (taper[k] < (gate ? LEAST_TAPER.gated : LEAST_TAPER.plain)) continue;
    // The score scales with the squared taper, but for a part that leaks in from the middle of the band.
    const deviation = (taper[k] + LEAKED / taper[k]) * Math.sqrt(power[k] + power[k - 1]);
    tones.push(k);
    phases.push(running / deviation);
    gains.push((score.re[k] - score.re[k - 1]) / deviation);
  }
  const [phase, gain] = [phases, gains].map((values) => {
    const centre = median(values);
    const distances = values.map((value) => Math.abs(value - centre));
    const error = median(distances) / 0.6745;
    return distances.map((distance) => distance / error);
  });
  const errors = phase.map((each, i) => Math.hypot(each, gain[i]));
  const taken = known.map(({ tone }) => tone);
  for (const i of [...errors.keys()]
    .filter((each) => errors[each] > leastErrors)
    .sort((a, b) => errors[b] - errors[a])) {
    if (taken.every((tone) => Math.abs(tone - tones[i]) > 2 * NEARBY)) taken.push(tones[i]);
  }
  return taken.slice(known.length, known.length + MOST_CANDIDATES);
}

/** The responses of the tones from `tone` on. */
function upperParts(channels: readonly Channel[], tone: number): ComplexArray[] {
  return channels.map(({ spectrum }) => {
    const upper = scaled(spectrum, 1);
    upper.re.fill(0, 0, tone);
    upper.im.fill(0, 0, tone);
    return inverseDft(upper);
  });
}

/** The mean profile with a step taken out. */
function profileWithout(joint: Joint, channels: readonly Channel[], uppers: readonly ComplexArray[]): Float64Array {
  const count = uppers[0].re.length;
  const factors = reciprocal(responseOfJoint(joint, count));
  const [lower, byRe, byIm] = [factors.re[0], factors.re[count - 1] - factors.re[0], factors.im[count - 1]];
  const profile = new Float64Array(count);
  for (const [p, upper] of uppers.entries()) {
    const { re, im } = channels[p].response;
    for (let n = 0; n < count; n++) {
      const real = lower * re[n] + byRe * upper.re[n] - byIm * upper.im[n];
      const imaginary = lower * im[n] + byRe * upper.im[n] + byIm * upper.re[n];
      profile[n] += (real * real + imaginary * imaginary) / uppers.length;
    }
  }
  return profile;
}

interface Step {
  joint: Joint;
  /** By how much taking it out lowers the sum of the profile's logarithm. */
  evidence: number;
}

function evidenceOf(weightsBefore: Float64Array, weightsAfter: Float64Array, gate?: TimeGate): number {
  const { length } = weightsAfter;
  return sum(weightsAfter.map((weight, n) => (isSettled(gate, n, length) ? Math.log(weight / weightsBefore[n]) : 0)));
}

/** The likeliest step at one tone, for given weights. */
function leastSquaresStep(
  channels: readonly Channel[],
  uppers: readonly ComplexArray[],
  tone: number,
  weights: Float64Array,
): Joint {
  const sumsWith = (power: number): Record<'crossRe' | 'crossIm' | 'upper' | 'lower', number> => {
    const sums = { crossRe: 0, crossIm: 0, upper: 0, lower: 0 };
    for (const [p, upper] of uppers.entries()) {
      const { re, im } = channels[p].response;
      for (let n = 0; n < weights.length; n++) {
        const weight = weights[n] ** power;
        const lowerRe = re[n] - upper.re[n];
        const lowerIm = im[n] - upper.im[n];
        sums.crossRe -= weight * (upper.re[n] * lowerRe + upper.im[n] * lowerIm);
        sums.crossIm -= weight * (upper.im[n] * lowerRe - upper.re[n] * lowerIm);
        sums.upper += weight * (upper.re[n] ** 2 + upper.im[n] ** 2);
        sums.lower += weight * (lowerRe ** 2 + lowerIm ** 2);
      }
    }
    return sums;
  };
  // The skirts of the two parts cancel once the step is out. Their sizes tell the gain, in the quietest bins, to within
  // what else is there.
  const [all, quietest] = [sumsWith(1), sumsWith(2)];
  const gainDb = powerToDb(quietest.upper / quietest.lower);
  const marginDb = powerToDb((quietest.upper * quietest.lower) / (quietest.crossRe ** 2 + quietest.crossIm ** 2));
  const degrees = (Math.atan2(all.crossIm, all.crossRe) * 180) / Math.PI;
  return { tone, degrees, gainDb: marginDb < 1 && Math.abs(gainDb) > 2 * marginDb ? gainDb : 0 };
}

/** The same, with the weights learnt from the corrected profile in turn. */
export function stepAt(channels: readonly Channel[], tone: number, gate?: TimeGate): Step {
  const uppers = upperParts(channels, tone);
  const before = weightsOf(profileOf(channels), channels.length, gate);
  let weights = before;
  let joint = { tone, degrees: 0, gainDb: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    joint = leastSquaresStep(channels, uppers, tone, weights);
    weights = weightsOf(profileWithout(joint, channels, uppers), channels.length, gate);
  }
  return { joint, evidence: evidenceOf(before, weights, gate) };
}

/** A time gate smears a step, which then looks smaller. So what is left of it is measured and added, a few times. */
function stepBehind(gate: TimeGate, channels: readonly Channel[], first: Joint): Step {
  const count = channels[0].spectrum.re.length;
  let joint = first;
  let stepped = dividedBy(channels, responseOfJoint(joint, count), gate);
  for (let round = 0; round < 2; round++) {
    joint = { ...joint, degrees: joint.degrees + stepAt(stepped, joint.tone, gate).joint.degrees };
    stepped = dividedBy(channels, responseOfJoint(joint, count), gate);
  }
  const [before, after] = [channels, stepped].map((each) => weightsOf(profileOf(each), channels.length, gate));
  return { joint, evidence: evidenceOf(before, after, gate) };
}

/** The score may be a few tones off, so the evidence is climbed from there. */
export function bestStepNear(tone: number, channels: readonly Channel[], gate?: TimeGate): Step {
  const at = (each: number): Step => {
    const step = stepAt(channels, each, gate);
    return gate ? stepBehind(gate, channels, step.joint) : step;
  };
  let best = at(tone);
  for (const by of [-1, 1]) {
    for (
      let next = tone + by;
      Math.abs(next - tone) <= Math.min(NEARBY, Math.abs(best.joint.tone - tone) + 2);
      next += by
    ) {
      const step = at(next);
      if (step.evidence > best.evidence) best = step;
    }
  }
  return best;
}

/** Whether a step explains much of what freeing the tones round it would. Interference and spikes fail this. */
function explainsFault(joint: Joint, channels: readonly Channel[], weights: Float64Array, gate?: TimeGate): boolean {
  const count = weights.length;
  const nearby = Array.from({ length: 2 * NEARBY }, (_, i) => joint.tone - NEARBY + i).filter(
    (k) => k >= 0 && k < count,
  );
  const [measured, stepped, freed] = [
    channels,
    dividedBy(channels, responseOfJoint(joint, count), gate),
    filledWith(
      channels,
      channels.map(() => nearby),
      weights,
    ),
  ].map((each) => weightedPower(each, weights));
  const byChance = (nearby.length * hannTaper(count)[joint.tone] ** 2 * freed) / count;
  return measured - stepped > Math.max(LEAST_GAIN + 2 * channels.length, (measured - freed - byChance) / 3);
}

/** The clearest joint in the sweeps but for those that are known, if any. */
export function findJoint(
  channels: readonly Channel[],
  score: ComplexArray,
  weights: Float64Array,
  known: readonly Joint[],
  gate?: TimeGate,
): Joint | undefined {
  const isLarge = ({ degrees, gainDb }: Joint): boolean =>
    Math.abs(degrees) > LEAST_DEGREES || Math.abs(gainDb) > LEAST_DB;
  const leastEvidence = 2 + SIGNIFICANT ** 2 / channels.length;
  for (const tone of likeliestTones(channels, score, known, gate)) {
    const step = stepAt(channels, tone, gate);
    if (!isLarge(step.joint) || (!gate && step.evidence < leastEvidence)) continue;
    const { joint, evidence } = bestStepNear(tone, channels, gate);
    if (evidence > leastEvidence && isLarge(joint) && explainsFault(joint, channels, weights, gate)) return joint;
  }
  return undefined;
}
