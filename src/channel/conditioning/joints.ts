// Finds the joints of sub-bands: proposes tones by a score test, and keeps those where a step explains the fault.
import type { ComplexArray } from '../../dsp/complex.js';
import { median, sum } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { Span, TimeGate } from '../delays/time-gate.js';
import { dividedBy, excerptOf, profileOf, scoreOf, weightedPower, weightsOf, type TaperedSweep } from './ensemble.js';
import { likeliestTones, SIGNIFICANT } from './joint-score.js';
import { filledWith } from './fill-tones.js';
import { bestStepNear, isLarge, NEARBY, REACH, responseOfJoint, spanAround, type Joint } from './joint-step.js';

/** In log-likelihood, and two more for each position, since their fading may be the same. */
const LEAST_GAIN = 12;
/** So many candidates may fail in one round, which only bounds the time. */
const MOST_FAILURES = 3;
/** A sweep lacks a step if taking it out loses this part of what another gains. A third of the sweeps gives a quarter. */
const LACKING = 0.1;
/** A joint with under a third of another's score has a tenth of its power, and does not disturb it. */
const DISTURBING = 1 / 3;
/** The part of a fault that a step must explain. A step in a burst explains far less. */
const LEAST_EXPLAINED = 1 / 3;

/** A step, and whether some of the sweeps lack it. */
export type FoundJoint = Joint & { isPartial: boolean };

/** The step near a tone, if it is beyond chance, and explains much of what freeing the tones round it would. */
function jointNear(tone: number, channels: readonly TaperedSweep[], gate?: TimeGate): FoundJoint | undefined {
  const { joint, evidence } = bestStepNear(tone, channels, gate);
  if (!(evidence > 2 + SIGNIFICANT ** 2 / channels.length && isLarge(joint))) return undefined;
  const weights = weightsOf(profileOf(channels), channels.length, gate);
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
  ].map((each) => each.map((channel) => weightedPower(channel, weights)));
  const byChance = (nearby.length * hannTaper(count)[joint.tone] ** 2 * sum(freed)) / count;
  const least = Math.max(LEAST_GAIN + 2 * channels.length, LEAST_EXPLAINED * (sum(measured) - sum(freed) - byChance));
  const gains = measured.map((power, p) => power - stepped[p]);
  const isPartial = median(gains) < 0 || -Math.min(...gains) > Math.max(LEAST_GAIN, LACKING * Math.max(...gains));
  return (isPartial ? Math.max(...gains) : sum(gains)) > least ? { ...joint, isPartial } : undefined;
}

/** The same from the tones of a span alone, where the skirts of other joints do not hide it. */
function jointWithin(span: Span, tone: number, channels: readonly TaperedSweep[]): FoundJoint | undefined {
  const excerpt = excerptOf(channels, span);
  let at = tone - span.start;
  // The score of a long sweep places a step only to a small part of its length.
  if (channels[0].spectrum.re.length > 2 * REACH) {
    const score = scoreOf(excerpt, weightsOf(profileOf(excerpt), excerpt.length));
    at =
      likeliestTones(excerpt, score).find((each) => Math.abs(each.tone - at) < (span.stop - span.start) / 4)?.tone ??
      at;
  }
  const joint = jointNear(at, excerpt);
  return joint && { ...joint, tone: span.start + joint.tone };
}

/** The joints in the sweeps but for those that are known. A time gate smears each over the band, so it gives one at a time. */
export function findJoints(
  channels: readonly TaperedSweep[],
  score: ComplexArray,
  known: readonly Joint[],
  gate?: TimeGate,
): FoundJoint[] {
  const candidates = likeliestTones(channels, score, gate);
  const found: FoundJoint[] = [];
  let failures = 0;
  for (const { tone, errors } of candidates) {
    if (failures >= MOST_FAILURES + found.length || (gate && found.length > 0)) break;
    const isNew = (at: number): boolean =>
      [...known, ...found].every((other) => Math.abs(other.tone - at) > (gate ? 2 : 1) * NEARBY);
    if (!isNew(tone)) continue;
    const others = candidates.filter(
      (other) => other.errors > DISTURBING * errors && Math.abs(other.tone - tone) > 1.5 * NEARBY,
    );
    const [wide, narrow] = [[], others.map((other) => other.tone)].map((limits) =>
      spanAround(tone, score.re.length, limits),
    );
    const joint = gate
      ? jointNear(tone, channels, gate)
      : (jointWithin(narrow, tone, channels) ??
        (narrow.stop - narrow.start < wide.stop - wide.start ? jointWithin(wide, tone, channels) : undefined));
    if (joint && isNew(joint.tone)) found.push(joint);
    else failures++;
  }
  return found;
}
