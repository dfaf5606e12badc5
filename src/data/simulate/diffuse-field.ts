import { complexArray } from '../../dsp/complex.js';
import type { Random } from '../../dsp/random.js';
import type { Rays } from '../../dsp/ray-sum.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import type { Point } from './room.js';

export interface Tail {
  directNs: number;
  /** At the direct delay. */
  powerPerNs: number;
  reverberationNs: number;
}

const WAVES_PER_NS = 12;
const DECAY_TIMES = 11;
const ONSET_NS = 4;

/**
 * Plane waves from all directions, with random gains under an exponential profile. Returns the waves as seen at an
 * offset from the grid's centre, so that neighbouring positions are correlated as they are on a real scanner.
 */
export function diffuseField(tail: Tail, carrierHz: number, random: Random): (offsetM: Point) => Rays {
  const waves = Array.from({ length: Math.round(DECAY_TIMES * tail.reverberationNs * WAVES_PER_NS) }, (_, i) => {
    const excessNs = (i + random.uniform()) / WAVES_PER_NS;
    const power =
      (tail.powerPerNs / WAVES_PER_NS) * Math.exp(-excessNs / tail.reverberationNs) * -Math.expm1(-excessNs / ONSET_NS);
    const [height, bearing] = [2 * random.uniform() - 1, 2 * Math.PI * random.uniform()];
    const level = Math.sqrt(1 - height ** 2);
    return {
      delayNs: tail.directNs + excessNs,
      magnitude: Math.sqrt(-power * Math.log(1 - random.uniform())),
      phase: 2 * Math.PI * random.uniform(),
      heading: [level * Math.cos(bearing), level * Math.sin(bearing), height],
    };
  });

  return ([x, y, z]) => {
    const rays = { carrierHz, delaysNs: new Float64Array(waves.length), ...complexArray(waves.length) };
    for (const [i, { delayNs, magnitude, phase, heading }] of waves.entries()) {
      const lagNs = (heading[0] * x + heading[1] * y + heading[2] * z) / LIGHT_M_PER_NS;
      const angle = phase - (2 * Math.PI * carrierHz * lagNs) / 1e9;
      rays.delaysNs[i] = delayNs + lagNs;
      rays.re[i] = magnitude * Math.cos(angle);
      rays.im[i] = magnitude * Math.sin(angle);
    }
    return rays;
  };
}
