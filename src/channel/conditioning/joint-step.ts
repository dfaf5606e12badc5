// Where sub-bands were joined, all tones from some k on are multiplied by one complex step, at every position.
import { innerProduct, rangeOf } from '../../dsp/arrays.js';
import { Complex } from '../../dsp/complex-number.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import { complexArray, copyOf, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { rememberLast } from '../../dsp/remember-last.js';
import { hannTaper } from '../../dsp/taper.js';
import { powerToDb } from '../../dsp/units.js';
import { isSettled, type Span, type TimeGate } from '../delays/time-gate.js';
import { dividedBy, profileOf, weightsOf, type TaperedSweep } from './ensemble.js';

/** The weights and the step are found in turn, so many times. */
const ROUNDS = 4;
/** A skirt tells the gain where it is so many times the channel, and a gain is taken from two standard errors. */
const [LEAST_SKIRT, LEAST_CHI_SQUARE] = [3, 4];
/** A joint may lie this many tones from where the score puts it. */
export const NEARBY = 8;
/** A step is measured on so many tones either side. At 20 dB over the noise they give it to 2 degrees. */
export const REACH = 512;
/** Smaller steps leak over 65 dB under a path at ten bins from it, and are left. */
const LEAST_DEGREES = 2;
export const LEAST_DB = 0.3;

export interface Joint {
  /** The first tone of the upper part. */
  tone: number;
  degrees: number;
  gainDb: number;
}

export function isLarge({ degrees, gainDb }: Joint): boolean {
  return Math.abs(degrees) > LEAST_DEGREES || Math.abs(gainDb) > LEAST_DB;
}

/** The tones on which a step is measured, of so many in all. They end at the nearest of some other steps. */
export function spanAround(tone: number, count: number, others: readonly number[] = []): Span {
  const start = Math.max(0, tone - REACH, ...others.filter((other) => other < tone));
  return { start, stop: Math.min(count, tone + REACH, ...others.filter((other) => other > tone)) };
}

/** The gain of each side. Together they keep the level of the tapered profile, since nothing tells which is right. */
function sidesOf({ tone, degrees, gainDb }: Joint, count: number): Record<'lower' | 'upper' | 'angle', number> {
  const [taper, step] = [hannTaper(count), 10 ** (gainDb / 20)];
  let upperWeight = 0;
  for (let k = tone; k < count; k++) upperWeight += taper[k] * taper[k];
  const lower = step ** (-upperWeight / count);
  return { lower, upper: lower * step, angle: (degrees * Math.PI) / 180 };
}

export function responseOfJoint(joint: Joint, count: number): ComplexArray {
  const { lower, upper, angle } = sidesOf(joint, count);
  const response = complexArray(count);
  response.re.fill(lower, 0, joint.tone).fill(upper * Math.cos(angle), joint.tone);
  response.im.fill(upper * Math.sin(angle), joint.tone);
  return response;
}

/** The responses of the tones from `tone` on. */
function upperParts(channels: readonly TaperedSweep[], tone: number): ComplexArray[] {
  return channels.map(({ spectrum }) => {
    const upper = copyOf(spectrum);
    upper.re.fill(0, 0, tone);
    upper.im.fill(0, 0, tone);
    return inverseDft(upper);
  });
}

const turnsOf = rememberLast((count: number): ComplexArray => {
  const angles = new Float64Array(count).map((_, n) => (2 * Math.PI * n) / count);
  return { re: angles.map(Math.cos), im: angles.map(Math.sin) };
});

/** The upper parts from the next tone above or below `tone`. One tone is far less work than a transform. */
function shifted(
  uppers: readonly ComplexArray[],
  channels: readonly TaperedSweep[],
  tone: number,
  by: number,
): ComplexArray[] {
  const count = uppers[0].re.length;
  const turns = turnsOf(count);
  const k = by > 0 ? tone : tone - 1;
  return uppers.map((upper, p) => {
    const { re, im } = copyOf(upper);
    const { spectrum } = channels[p];
    const [real, imaginary] = [(by * spectrum.re[k]) / count, (by * spectrum.im[k]) / count];
    for (let n = 0, turn = 0; n < count; n++, turn = (turn + k) % count) {
      re[n] -= real * turns.re[turn] - imaginary * turns.im[turn];
      im[n] -= real * turns.im[turn] + imaginary * turns.re[turn];
    }
    return { re, im };
  });
}

interface Step {
  joint: Joint;
  /** By how much taking it out lowers the sum of the profile's logarithm. */
  evidence: number;
}

function evidenceOf(weightsBefore: Float64Array, weightsAfter: Float64Array, gate?: TimeGate): number {
  const { length } = weightsAfter;
  let total = 0;
  for (let n = 0; n < length; n++)
    if (isSettled(gate, n, length)) total += Math.log(weightsAfter[n] / weightsBefore[n]);
  return total;
}

/** Over the positions, bin by bin: the powers of the parts below and above a tone, and -upper conj(lower). */
type Parts = Record<'lower' | 'upper' | 'crossRe' | 'crossIm', Float64Array>;

function partsOf(channels: readonly TaperedSweep[], uppers: readonly ComplexArray[]): Parts {
  const count = uppers[0].re.length;
  const all = new Float64Array(4 * count);
  const [lower, upper, crossRe, crossIm] = [0, 1, 2, 3].map((n) => all.subarray(n * count, (n + 1) * count));
  for (let p = 0; p < uppers.length; p++) {
    const { re, im } = uppers[p];
    const whole = channels[p].response;
    for (let n = 0; n < count; n++) {
      const lowerRe = whole.re[n] - re[n];
      const lowerIm = whole.im[n] - im[n];
      lower[n] += (lowerRe * lowerRe + lowerIm * lowerIm) / uppers.length;
      upper[n] += (re[n] * re[n] + im[n] * im[n]) / uppers.length;
      crossRe[n] -= (re[n] * lowerRe + im[n] * lowerIm) / uppers.length;
      crossIm[n] -= (im[n] * lowerRe - re[n] * lowerIm) / uppers.length;
    }
  }
  return { lower, upper, crossRe, crossIm };
}

/** The mean profile with a step taken out. Without coherence, its two parts add in power. */
function profileWithout(joint: Joint, { lower, upper, crossRe, crossIm }: Parts, coherence = 1): Float64Array {
  const sides = sidesOf(joint, lower.length);
  const turn = Complex.polar((2 * coherence) / (sides.lower * sides.upper), sides.angle);
  const profile = new Float64Array(lower.length);
  for (let n = 0; n < profile.length; n++)
    profile[n] =
      lower[n] / sides.lower ** 2 + upper[n] / sides.upper ** 2 - turn.re * crossRe[n] - turn.im * crossIm[n];
  return profile;
}

/** The likeliest step at one tone, for given weights: that with which the skirts of the two parts cancel. */
function leastSquaresStep(
  { lower, upper, crossRe, crossIm }: Parts,
  tone: number,
  weights: Float64Array,
  positions: number,
  isFirst: boolean,
): Joint {
  const degrees = (Math.atan2(innerProduct(weights, crossIm), innerProduct(weights, crossRe)) * 180) / Math.PI;
  // The skirts' sizes tell the gain, in the bins where they are nearly all that each part holds. Until the
  // step is roughly out, the quietest bins stand for those.
  const heaviest = rangeOf(weights).max;
  let below = 0;
  let above = 0;
  for (let n = 0; n < weights.length; n++) {
    if (!isFirst && weights[n] * Math.sqrt(crossRe[n] * crossRe[n] + crossIm[n] * crossIm[n]) < LEAST_SKIRT) continue;
    const weight = isFirst ? (weights[n] * weights[n]) / heaviest : weights[n];
    below += weight * lower[n];
    above += weight * upper[n];
  }
  const isBeyondChance =
    Math.log(above / below) ** 2 * Math.min(above, below) * positions > LEAST_CHI_SQUARE * 2 * BINS_PER_SAMPLE;
  return { tone, degrees, gainDb: isBeyondChance ? powerToDb(above / below) : 0 };
}

/** That of one sweep, where the weights are known. */
export function stepWith(weights: Float64Array, channel: TaperedSweep, tone: number): Joint {
  return leastSquaresStep(partsOf([channel], upperParts([channel], tone)), tone, weights, 1, false);
}

/** The same, with the weights learnt from the corrected profile in turn. */
export function stepAt(
  channels: readonly TaperedSweep[],
  tone: number,
  gate?: TimeGate,
  uppers = upperParts(channels, tone),
): Step {
  const parts = partsOf(channels, uppers);
  let joint = { tone, degrees: 0, gainDb: 0 };
  const before = weightsOf(profileWithout(joint, parts), channels.length, gate);
  let weights = before;
  for (let round = 0; round < ROUNDS; round++) {
    joint = leastSquaresStep(parts, tone, weights, channels.length, round === 0);
    weights = weightsOf(profileWithout(joint, parts), channels.length, gate);
  }
  // Turning down the side that is the noisier lowers the profile too, but is no sign of a step.
  const apart = (step: Joint): Float64Array => weightsOf(profileWithout(step, parts, 0), channels.length, gate);
  const byLevel = joint.gainDb === 0 ? 0 : evidenceOf(apart({ ...joint, gainDb: 0 }), apart(joint), gate);
  return { joint, evidence: evidenceOf(before, weights, gate) - Math.max(0, byLevel) };
}

/** A time gate smears a step, which then looks smaller. So what is left of it is measured and added, a few times. */
function stepBehind(gate: TimeGate, channels: readonly TaperedSweep[], first: Joint): Step {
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
export function bestStepNear(tone: number, channels: readonly TaperedSweep[], gate?: TimeGate): Step {
  const at = (each: number, uppers: ComplexArray[]): Step => {
    const step = stepAt(channels, each, gate, uppers);
    return gate ? stepBehind(gate, channels, step.joint) : step;
  };
  const first = upperParts(channels, tone);
  let best = at(tone, first);
  for (const by of [-1, 1]) {
    let uppers = first;
    for (
      let next = tone + by;
      Math.abs(next - tone) <= Math.min(NEARBY, Math.abs(best.joint.tone - tone) + 2);
      next += by
    ) {
      if (next < 1 || next >= first[0].re.length) break;
      uppers = shifted(uppers, channels, next - by, by);
      const step = at(next, uppers);
      if (step.evidence > best.evidence) best = step;
    }
  }
  return best;
}
