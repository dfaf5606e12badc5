// How strong a path is, whatever the antennas: enough to tell which paths are worth keeping.
import { clamp } from '../../dsp/clamp.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import { distance } from '../../dsp/vector.js';
import { Propagator } from '../fields/fields.js';
import { BOUND_STEPS, Media } from '../fields/media.js';
import { couplingOf, type EdgeIncidence } from '../fields/boundaries.js';
import { directionsAlong, type Interaction } from '../path-set.js';
import type { Surface } from '../prepare/surfaces.js';
import type { Tile } from '../prepare/tiles.js';
import type { Scene } from '../scene.js';
import { mostDiffracted } from './bound.js';
import type { Crossing } from './crossings.js';
import { mirrorAt, type Candidate, type Trajectory } from './image-method.js';
import { slabAt } from './passages.js';

/** A corner's field is followed until its path is this many wavelengths longer. It is then 20 dB under the edge's. */
const TIP_WAVELENGTHS = 1.5;

const stepOf = (cosTheta: number): number => clamp(cosTheta * BOUND_STEPS, 0, BOUND_STEPS) | 0;

export class Strengths {
  readonly wavenumber: number;
  readonly tipReachM: number;
  /** By the index of a tile, or of a surface, and then by the step of the cosine. */
  private readonly transmissionBounds: Float64Array[];
  private readonly reflectionBounds: Float64Array[];
  private readonly propagator: Propagator;

  constructor({ tiles, surfaces }: Scene, carrierHz: number) {
    // The carrier twice, once for each polarisation.
    const media = new Media([carrierHz, carrierHz], carrierHz);
    this.propagator = new Propagator(media);
    this.wavenumber = media.wavenumbers[0];
    this.tipReachM = (TIP_WAVELENGTHS * 2 * Math.PI) / this.wavenumber;
    this.transmissionBounds = tiles.map((tile) => {
      const thicknessM = Math.min(tile.depthM ?? Infinity, tile.facet.material.thicknessM);
      return media.slabOf({ facet: tile.facet, thicknessM }).most('transmission');
    });
    this.reflectionBounds = surfaces.map((surface) =>
      surface.tiles
        .flatMap((tile) =>
          [false, true].map((side) => media.slabOf(slabAt('reflection', tile, surface), side).most('reflection')),
        )
        .reduce((most, bounds) => (most === bounds ? most : most.map((bound, i) => Math.max(bound, bounds[i])))),
    );
  }

  /** A bound on the size of a tile's transmission coefficient between two cosines. A solid may count by another of its faces. */
  mostTransmitted({ index, isFace }: Tile, leastCos: number, mostCos: number): number {
    const bounds = this.transmissionBounds[index];
    let most = 0;
    for (let step = isFace ? 0 : stepOf(leastCos), last = isFace ? BOUND_STEPS : stepOf(mostCos); step <= last; step++)
      most = Math.max(most, bounds[step]);
    return most;
  }

  /** A bound on the size of a surface's reflection coefficient, at this cosine of incidence or any steeper. */
  mostReflected({ index }: Surface, cosTheta: number): number {
    return this.reflectionBounds[index][stepOf(cosTheta)];
  }

  /** A bound on a path's amplitude, over that of free space. It is many times quicker than the power itself. */
  mostOf(
    candidate: Candidate,
    { points }: Trajectory,
    incidences: readonly EdgeIncidence[],
    crossings: readonly Crossing[],
  ): number {
    let most = 1;
    for (let at = 1; at + 1 < points.length; at++) {
      const mirror = mirrorAt(candidate, at);
      if (mirror)
        most *= this.mostReflected(
          mirror,
          Math.abs(heightAbove(mirror.plane, points[at - 1])) / distance(points[at - 1], points[at]),
        );
    }
    for (const { tile, step, cosTheta } of crossings)
      if (step >= 0) most *= this.mostTransmitted(tile, cosTheta, cosTheta);
    // Edges that are close together diffract more than each would alone.
    const apart = incidences.length > 1 ? Math.sqrt(1 - couplingOf(incidences[0], incidences[1]) ** 2) : 1;
    for (const { from, to, phiIn, phiOut, distanceM } of incidences)
      most *= mostDiffracted(from, to, phiIn, phiOut, this.wavenumber * distanceM * apart);
    return most;
  }

  /** The power that a path passes on, over that of free space, in the mean over two polarisations. */
  powerOf(
    candidate: Candidate,
    interactions: readonly Interaction[],
    trajectory: Trajectory,
    incidences: readonly EdgeIncidence[],
  ): number {
    const { parts } = this.propagator.field.clear();
    parts[0] = parts[6] = 1;
    this.propagator.carry(candidate, interactions, trajectory, directionsAlong(trajectory), incidences, this.tipReachM);
    let power = 0;
    for (let i = 0; i < parts.length; i++) power += parts[i] * parts[i];
    return power / 2;
  }
}
