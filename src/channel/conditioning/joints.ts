// Finds the joints of sub-bands: proposes tones by a score test, and keeps those where a step explains the fault.
import { powerOf, type ComplexArray } from '../../dsp/complex.js';
import { meanOf } from '../../dsp/mean-profile.js';
import { median, QUARTILE_Z } from '../../dsp/statistics.js';
import { hannTaper } from '../../dsp/taper.js';
import type { TimeGate } from '../delays/time-gate.js';
import { dividedBy, weightedPower, type TaperedSweep } from './ensemble.js';
import { filledWith } from './fill-tones.js';
import { bestStepNear, NEARBY, responseOfJoint, stepAt, type Joint } from './joint-step.js';

/** Standard errors of the score. Chance reaches about four over a band. A time gate leaves few quiet bins to
 * show a step, so weaker candidates are then tried as well. */
const SIGNIFICANT = 6;
/** Smaller steps leak over 65 dB under a path at ten bins from it, and are left. */
const [LEAST_DEGREES, LEAST_DB] = [2, 0.3];
/** The ends of the band are not searched. A time gate distorts them further in. */
const LEAST_TAPER = { plain: 0.1, gated: 0.4 };
const LEAKED = 0.2;
/** In log-likelihood, and two more for each position, since their fading may be the same. */
const LEAST_GAIN = 12;
const MOST_CANDIDATES = 3;
/** The part of that which a candidate needs behind a gate, and the part of a fault that a step must explain. */
const [GATED_PART, LEAST_EXPLAINED] = [0.7, 1 / 3];
/**
 * The tones at which a step is likeliest, by the score test. The score of a step is the running sum of the common score.
 * Its real part is taken against the tones nearby, since it also follows the trend of the spectrum.
 */
function likeliestTones(
  channels: readonly TaperedSweep[],
  score: ComplexArray,
  known: readonly Joint[],
  gate?: TimeGate,
): number[] {
  const leastErrors = gate ? SIGNIFICANT * GATED_PART : SIGNIFICANT;
  const { length } = score.re;
  const taper = hannTaper(length);
  const power = meanOf(channels.map(({ spectrum }) => powerOf(spectrum)));
  const first = Math.max(
    1,
    taper.findIndex((weight) => weight >= (gate ? LEAST_TAPER.gated : LEAST_TAPER.plain)),
  );
  const phases = new Float64Array(length - 2 * first);
  const gains = new Float64Array(phases.length);
  for (let k = 1, running = 0; k < length - first; k++) {
    running += score.im[k - 1];
    if (k < first) continue;
    // The score scales with the squared taper, but for a part that leaks in from the middle of the band.
    const deviation = (taper[k] + LEAKED / taper[k]) * Math.sqrt(power[k] + power[k - 1]);
    phases[k - first] = running / deviation;
    gains[k - first] = (score.re[k] - score.re[k - 1]) / deviation;
  }
  const [phaseError, gainError] = [phases, gains].map((values) => {
    const centre = median(values);
    for (let i = 0; i < values.length; i++) values[i] = Math.abs(values[i] - centre);
    return median(values) / QUARTILE_Z;
  });
  const found = [];
  for (let i = 0; i < phases.length; i++) {
    const errors = Math.sqrt((phases[i] / phaseError) ** 2 + (gains[i] / gainError) ** 2);
    if (errors > leastErrors) found.push({ tone: first + i, errors });
  }
  const taken = known.map(({ tone }) => tone);
  for (const { tone } of found.sort((a, b) => b.errors - a.errors))
    if (taken.every((other) => Math.abs(other - tone) > 2 * NEARBY)) taken.push(tone);
  return taken.slice(known.length, known.length + MOST_CANDIDATES);
}

/** Whether a step explains much of what freeing the tones round it would. Interference and spikes fail this. */
function explainsFault(
  joint: Joint,
  channels: readonly TaperedSweep[],
  weights: Float64Array,
  gate?: TimeGate,
): boolean {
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
  return (
    measured - stepped > Math.max(LEAST_GAIN + 2 * channels.length, LEAST_EXPLAINED * (measured - freed - byChance))
  );
}

/** The clearest joint in the sweeps but for those that are known, if any. */
export function findJoint(
  channels: readonly TaperedSweep[],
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
