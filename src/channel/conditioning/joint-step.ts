// Where sub-bands were joined, all tones from some k on are multiplied by one complex step, at every position.
import { complexArray, copyOf, type ComplexArray } from '../../dsp/complex.js';
import { inverseDft } from '../../dsp/dft.js';
import { rememberLast } from '../../dsp/remember-last.js';
import { sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import { powerToDb } from '../../dsp/units.js';
import { isSettled, type TimeGate } from '../delays/time-gate.js';
import { dividedBy, profileOf, weightsOf, type TaperedSweep } from './ensemble.js';

const ROUNDS = 4;
/** A joint may lie this many tones from where the score puts it. */
export const NEARBY = 8;

export interface Joint {
  /** The first tone of the upper part. */
  tone: number;
  degrees: number;
  gainDb: number;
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

/** The mean profile with a step taken out. */
function profileWithout(
  joint: Joint,
  channels: readonly TaperedSweep[],
  uppers: readonly ComplexArray[],
): Float64Array {
  const count = uppers[0].re.length;
  const sides = sidesOf(joint, count);
  const lower = 1 / sides.lower;
  const [byRe, byIm] = [Math.cos(sides.angle) / sides.upper - lower, -Math.sin(sides.angle) / sides.upper];
  const profile = new Float64Array(count);
  for (const [p, upper] of uppers.entries()) {
    const whole = channels[p].response;
    for (let n = 0; n < count; n++) {
      const re = lower * whole.re[n] + byRe * upper.re[n] - byIm * upper.im[n];
      const im = lower * whole.im[n] + byRe * upper.im[n] + byIm * upper.re[n];
      profile[n] += (re * re + im * im) / uppers.length;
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
  channels: readonly TaperedSweep[],
  uppers: readonly ComplexArray[],
  tone: number,
  weights: Float64Array,
): Joint {
  const sumsWith = (each: Float64Array): Record<'crossRe' | 'crossIm' | 'upper' | 'lower', number> => {
    let crossRe = 0;
    let crossIm = 0;
    let upper = 0;
    let lower = 0;
    for (let p = 0; p < uppers.length; p++) {
      const { re, im } = uppers[p];
      const whole = channels[p].response;
      for (let n = 0; n < each.length; n++) {
        const lowerRe = whole.re[n] - re[n];
        const lowerIm = whole.im[n] - im[n];
        crossRe -= each[n] * (re[n] * lowerRe + im[n] * lowerIm);
        crossIm -= each[n] * (im[n] * lowerRe - re[n] * lowerIm);
        upper += each[n] * (re[n] * re[n] + im[n] * im[n]);
        lower += each[n] * (lowerRe * lowerRe + lowerIm * lowerIm);
      }
    }
    return { crossRe, crossIm, upper, lower };
  };
  // The skirts of the two parts cancel once the step is out. Their sizes tell the gain, in the quietest bins, to within
  // what else is there.
  const [all, quietest] = [sumsWith(weights), sumsWith(weights.map((weight) => weight * weight))];
  const gainDb = powerToDb(quietest.upper / quietest.lower);
  const marginDb = powerToDb((quietest.upper * quietest.lower) / (quietest.crossRe ** 2 + quietest.crossIm ** 2));
  const degrees = (Math.atan2(all.crossIm, all.crossRe) * 180) / Math.PI;
  return { tone, degrees, gainDb: marginDb < 1 && Math.abs(gainDb) > 2 * marginDb ? gainDb : 0 };
}

/** The same, with the weights learnt from the corrected profile in turn. */
export function stepAt(
  channels: readonly TaperedSweep[],
  tone: number,
  gate?: TimeGate,
  uppers = upperParts(channels, tone),
): Step {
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
