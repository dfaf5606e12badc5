import type { Complex } from '../../dsp/complex-number.js';
import type { Vector } from '../../dsp/vector.js';

/** The components of a far field along the unit vectors of theta (from z) and phi (from x towards y). */
export type FarField = [theta: Complex, phi: Complex];

/** How an antenna radiates, in its own axes. Phases are those of the time convention exp(+j omega t). */
export interface Pattern {
  /** The field towards a unit vector, over that of the peak: its power is at most 1. */
  fieldAt(direction: Vector, frequencyHz: number): FarField;
  /** A power ratio, by which sweeps are de-embedded. */
  peakGain(frequencyHz: number): number;
  /**
   * The mean of the field's power over the sphere: one over the directivity. A de-embedded sweep holds this much of an
   * isotropic diffuse field. Times the peak gain it is the efficiency.
   */
  meanPower(frequencyHz: number): number;
  /** The frequencies at which it is known, rising. With fewer than two it is the same at all. */
  frequenciesHz: readonly number[];
}

/** Rings of latitude, each with twice as many points. That resolves a beam 2° wide. */
const RINGS = 180;

/** The mean over all directions, by the midpoint rule. */
export function meanOverSphere(valueAt: (direction: Vector) => number): number {
  let [sum, area] = [0, 0];
  const step = Math.PI / RINGS;
  for (let theta = step / 2; theta < Math.PI; theta += step) {
    for (let phi = step / 2; phi < 2 * Math.PI; phi += step) {
      sum +=
        Math.sin(theta) * valueAt([Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)]);
      area += Math.sin(theta);
    }
  }
  return sum / area;
}
