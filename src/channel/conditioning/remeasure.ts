// A joint is found first, and so measured with every other fault still in the sweeps. Once those are known, it is
// measured again without them.
import { group } from 'd3-array';
import { sum } from '../../dsp/statistics.js';
import { product } from '../../dsp/complex.js';
import type { TimeGate } from '../delays/time-gate.js';
import { responseOfEcho, type Echo } from './echoes.js';
import { channelOf, dividedBy, excerptOf, type TaperedSweep } from './ensemble.js';
import { fillTones } from './fill-tones.js';
import { bestStepNear, isLarge, responseOfJoint, spanAround, stepAt, type Joint } from './joint-step.js';

/** The joints are measured in turn until none changes by a tenth of the least that matters. */
const SETTLED = { degrees: 0.2, db: 0.03 };
const [MOST_ROUNDS, GATED_ROUNDS] = [10, 3];

export interface Faults {
  joints: readonly Joint[];
  echoes: readonly Echo[];
  /** The tones to fill in, for each channel. */
  spoilt: readonly (readonly number[])[];
  gate?: TimeGate;
}

/** Measured channels with all these faults taken out at once. */
export function mended(channels: TaperedSweep[], { joints, echoes, spoilt, gate }: Faults): TaperedSweep[] {
  const count = channels[0].spectrum.re.length;
  const responses = [
    ...joints.map((joint) => responseOfJoint(joint, count)),
    ...echoes.map((echo) => responseOfEcho(echo, count)),
  ];
  const filled = (some: TaperedSweep[]): TaperedSweep[] =>
    spoilt.some((tones) => tones.length > 0) ? fillTones(some, spoilt, gate) : some;
  if (responses.length === 0) return filled(channels);
  // Behind a gate, dividing restores what was cut off, and would restore the bursts with it.
  return filled(dividedBy(gate ? filled(channels) : channels, responses.reduce(product), gate));
}

/** `clean` are the channels with the joints `taken` out. Gives the step that is left near one of `joints` without the others. */
function stepAmong(
  joints: readonly Joint[],
  j: number,
  clean: readonly TaperedSweep[],
  taken: readonly Joint[],
): Joint {
  const count = clean[0].spectrum.re.length;
  const span = spanAround(joints[j].tone, count);
  const undone = joints
    .toSpliced(j, 1)
    .map(({ tone, degrees, gainDb }) => ({ tone, degrees: -degrees, gainDb: -gainDb }));
  const factor = [...taken, ...undone]
    .filter(({ tone }) => tone > span.start && tone < span.stop)
    .map((joint) => responseOfJoint({ ...joint, tone: joint.tone - span.start }, span.stop - span.start))
    .reduce(product);
  const excerpt = excerptOf(clean, span).map(({ spectrum }) => channelOf(product(spectrum, factor)));
  const { joint } = bestStepNear(joints[j].tone - span.start, excerpt);
  return { ...joint, tone: span.start + joint.tone };
}

export function remeasured(channels: TaperedSweep[], faults: Faults): Joint[] {
  const { gate } = faults;
  const joints = [...faults.joints];
  const clean = gate ? [] : mended(channels, faults);
  for (let round = 0, hasMoved = true; hasMoved && round < (gate ? GATED_ROUNDS : MOST_ROUNDS); round++) {
    hasMoved = false;
    for (const [j, joint] of joints.entries()) {
      // A gate makes a large step look smaller, but not the small one that is left of it.
      const rest = gate && stepAt(mended(channels, { ...faults, joints }), joint.tone, gate).joint;
      joints[j] = rest
        ? { ...joint, degrees: joint.degrees + rest.degrees }
        : stepAmong(joints, j, clean, faults.joints);
      hasMoved ||=
        Math.abs(joints[j].degrees - joint.degrees) > SETTLED.degrees ||
        Math.abs(joints[j].gainDb - joint.gainDb) > SETTLED.db;
    }
  }
  // Two that have met at one tone are one step.
  return [...group(joints, ({ tone }) => tone)]
    .map(([tone, same]) => ({
      tone,
      degrees: sum(same.map(({ degrees }) => degrees)),
      gainDb: sum(same.map(({ gainDb }) => gainDb)),
    }))
    .filter(isLarge)
    .sort((a, b) => a.tone - b.tone);
}
