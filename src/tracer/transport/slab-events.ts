// What can happen to energy on its way, numbered: a way's power is the product of its events' factors. So the power of a
// way that was found once can be had again for other materials.
import type { Material } from '../../data/rooms/materials.js';
import { layersOf, slabCoefficients, wavenumberAt, type Coefficients } from '../fields/slab.js';

export const [MIRRORED, PASSED, SCATTERED] = [0, 1, 2];
/** The events that involve no slab: meeting clutter, and being scattered for the first time, by anything. */
export const [COLLISION, FIRST_SCATTERING] = [0, 1];
const PLAIN_EVENTS = 2;
/** The cosine of incidence and the part of the power that is TE are rounded to so many values. */
const [COSINES, POLARISATIONS] = [24, 5];
const EVENTS_PER_SLAB = 3 * COSINES * POLARISATIONS;

/** A material at one of the thicknesses that it is drawn with. */
export interface SlabKind {
  material: string;
  thicknessM: number;
}

export interface SlabEvent {
  slab: number;
  outcome: number;
  cosine: number;
  teShare: number;
}

export function cosineRow(cosTheta: number): number {
  return Math.min(COSINES - 1, Math.floor(cosTheta * COSINES));
}

export function eventOf(slab: number, outcome: number, cosTheta: number, teShare: number): number {
  const polarisation = Math.round(teShare * (POLARISATIONS - 1));
  return (
    PLAIN_EVENTS + slab * EVENTS_PER_SLAB + (outcome * COSINES + cosineRow(cosTheta)) * POLARISATIONS + polarisation
  );
}

/** Undefined for an event that involves no slab. */
export function slabEventOf(event: number): SlabEvent | undefined {
  if (event < PLAIN_EVENTS) return undefined;
  const rest = (event - PLAIN_EVENTS) % EVENTS_PER_SLAB;
  return {
    slab: Math.floor((event - PLAIN_EVENTS) / EVENTS_PER_SLAB),
    outcome: Math.floor(rest / (COSINES * POLARISATIONS)),
    cosine: Math.floor(rest / POLARISATIONS) % COSINES,
    teShare: (rest % POLARISATIONS) / (POLARISATIONS - 1),
  };
}

/** A slab's coefficients for each row of cosines, and in it for each frequency. */
export function coefficientRows(
  material: Material,
  thicknessM: number,
  frequenciesHz: readonly number[],
  carrierHz: number,
): Coefficients[][] {
  const layers = frequenciesHz.map((hz) => layersOf(material, hz, carrierHz, thicknessM));
  return Array.from({ length: COSINES }, (_, row) =>
    frequenciesHz.map((hz, i) => slabCoefficients(layers[i], wavenumberAt(hz), (row + 0.5) / COSINES)),
  );
}

/** For each row, the mean powers over the frequencies: reflected TE and TM, then transmitted TE and TM. */
export function meanPowers(rows: readonly Coefficients[][]): Float64Array {
  const powers = new Float64Array(4 * rows.length);
  for (const [row, coefficients] of rows.entries()) {
    for (const { reflection, transmission } of coefficients) {
      for (let te = 0; te < 2; te++) {
        powers[4 * row + te] += reflection[te].power() / coefficients.length;
        powers[4 * row + 2 + te] += transmission[te].power() / coefficients.length;
      }
    }
  }
  return powers;
}

/** The part of the power that a slab reflects, or lets through. */
export function powerAt(powers: Float64Array, cosine: number, isPassed: boolean, teShare: number): number {
  const at = 4 * cosine + (isPassed ? 2 : 0);
  return teShare * powers[at] + (1 - teShare) * powers[at + 1];
}

/** The part of a ray's power that is TE at a surface, if `vertical` of it is in the upright plane through the ray. */
export function teShareOf(vertical: number, direction: ArrayLike<number>, normal: ArrayLike<number>): number {
  const along = direction[0] * normal[0] + direction[1] * normal[1] + direction[2] * normal[2];
  const upward = direction[0] * normal[1] - direction[1] * normal[0];
  const size = (1 - along * along) * (1 - direction[2] * direction[2]);
  const ofVertical = size > 1e-12 ? Math.min(1, (upward * upward) / size) : 0.5;
  return vertical * ofVertical + (1 - vertical) * (1 - ofVertical);
}
