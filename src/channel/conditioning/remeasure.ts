// A joint is found first, and so measured with every other fault still in the sweeps. Once those are known, it is
// measured again without them.
import { product } from '../../dsp/complex.js';
import type { TimeGate } from '../delays/time-gate.js';
import { responseOfEcho, type Echo } from './echoes.js';
import { dividedBy, type TaperedSweep } from './ensemble.js';
import { fillTones } from './fill-tones.js';
import { bestStepNear, responseOfJoint, stepAt, type Joint } from './joint-step.js';

const ROUNDS = 3;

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

export function remeasured(channels: TaperedSweep[], faults: Faults): Joint[] {
  const { gate } = faults;
  const joints = [...faults.joints];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [j, joint] of joints.entries()) {
      // A gate makes a large step look smaller, but not the small one that is left of it.
      const rest = gate && stepAt(mended(channels, { ...faults, joints }), joint.tone, gate).joint;
      joints[j] = rest
        ? { ...joint, degrees: joint.degrees + rest.degrees }
        : bestStepNear(joint.tone, mended(channels, { ...faults, joints: joints.toSpliced(j, 1) })).joint;
    }
  }
  return joints;
}
