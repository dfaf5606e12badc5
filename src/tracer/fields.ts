import { ONE, ZERO, type Complex } from '../dsp/complex-number.js';
import { distance, minus, times, UP, type Vector } from '../dsp/vector.js';
import type { Candidate } from './candidates.js';
import type { Crossing } from './crossings.js';
import type { Trajectory } from './image-method.js';
import { JonesVector } from './jones.js';
import type { Material } from '../data/rooms/materials.js';
import { Slab, wavenumberAt } from './slab.js';
import type { Surface } from './surfaces.js';
import { diffract, type Media } from './wedge.js';

/** The unit vector of theta or of phi, about z. */
export type Polarisation = 'vertical' | 'horizontal';

export interface Radio extends Media {
  transmit: Polarisation;
  receive: Polarisation;
}

export function radioAt(carrierHz: number, transmit: Polarisation, receive: Polarisation): Radio {
  const slabs = new Map<Material, Slab>();
  const slabOf = (material: Material): Slab => {
    let slab = slabs.get(material);
    if (!slab) slabs.set(material, (slab = new Slab(material, carrierHz)));
    return slab;
  };
  return { wavenumber: wavenumberAt(carrierHz), slabOf, transmit, receive };
}

/** On its boundaries, each of an edge's four terms gives half the field of free space, and elsewhere less. */
const MOST_DIFFRACTED = 3;

/** A bound on the size of a path's gain times its length, if it passes through these surfaces. */
export function mostAmplitude(candidate: Candidate, crossed: readonly Surface[], radio: Radio): number {
  let most = (candidate.some(({ kind }) => kind === 'edge') ? MOST_DIFFRACTED : 1) / (2 * radio.wavenumber);
  for (const { materials } of crossed) {
    most *= materials.reduce((best, material) => Math.max(best, radio.slabOf(material).mostTransmitted), 0);
  }
  return most;
}

/**
 * The complex gain of a path between isotropic antennas, but for the phase `exp(-j k d)` of its length d:
 *
 *     wavelength / (4 pi d) × (e_r · M e_t)
 *
 * M is the product of the matrices of all that the path meets, and e is an antenna's polarisation. With an edge at s'
 * from one end and s from the other, `sqrt(s' s d)` takes the place of d.
 *
 * @param spareTransmissions How many more surfaces the path could have passed through.
 */
export function amplitudeOf(
  candidate: Candidate,
  { points, tiles }: Trajectory,
  crossings: readonly Crossing[],
  spareTransmissions: number,
  radio: Radio,
): Complex {
  const segmentsM: number[] = [];
  const directions: Vector[] = [];
  let lengthM = 0;
  for (let segment = 0; segment <= candidate.length; segment++) {
    segmentsM.push(distance(points[segment], points[segment + 1]));
    directions.push(times(minus(points[segment + 1], points[segment]), 1 / segmentsM[segment]));
    lengthM += segmentsM[segment];
  }

  const isVertical = radio.transmit === 'vertical';
  let field = new JonesVector(UP, directions[0], isVertical ? ZERO : ONE, isVertical ? ONE : ZERO);
  let spreading = lengthM;
  let beforeM = 0;
  for (let segment = 0, next = 0; segment <= candidate.length; segment++) {
    const incoming = directions[segment];
    for (; next < crossings.length && crossings[next].segment === segment; next++) {
      const { tile, normal } = crossings[next];
      field.meet(radio.slabOf(tile.facet.material), 'transmission', normal, incoming);
    }
    if (segment === candidate.length) break;
    beforeM += segmentsM[segment];
    const turn = candidate[segment];
    const tile = tiles[segment];
    if (turn.kind === 'edge') {
      const afterM = lengthM - beforeM;
      const mayPassThrough = turn.faces.length <= spareTransmissions;
      field = diffract(
        field,
        turn,
        { incoming, outgoing: directions[segment + 1], beforeM, afterM, mayPassThrough },
        radio,
      );
      spreading = Math.sqrt(beforeM * afterM * lengthM);
    } else if (tile) field.meet(radio.slabOf(tile.facet.material), 'reflection', turn.plane.normal, incoming);
  }
  field.resolve(UP, directions[candidate.length]);
  return (radio.receive === 'vertical' ? field.tm : field.te).scaled(1 / (2 * radio.wavenumber * spreading));
}
