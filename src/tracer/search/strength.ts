// How strong a path is, whatever the antennas: enough to tell which paths are worth keeping.
import { clamp } from '../../dsp/clamp.js';
import { heightAbove } from '../../dsp/geometry/plane.js';
import { distance } from '../../dsp/vector.js';
import { Propagator } from '../fields/fields.js';
import { BOUND_STEPS, Media } from '../fields/media.js';
import type { EdgeIncidence } from '../fields/boundaries.js';
import { directionsAlong, type Interaction } from '../path-set.js';
import type { Surface } from '../prepare/surfaces.js';
import type { Scene } from '../scene.js';
import { mirrorAt, type Candidate, type Trajectory } from './image-method.js';
import { slabAt } from './passages.js';

/** A corner's field is followed until its path is this many wavelengths longer. It is then 20 dB under the edge's. */
const TIP_WAVELENGTHS = 1.5;

export class Strengths {
  readonly wavenumber: number;
  readonly tipReachM: number;
  /** By a surface's index: the size of its transmission coefficient is under this. */
  readonly mostTransmitted: Float64Array;
  private readonly reflectionBounds: Float64Array[];
  private readonly propagator: Propagator;

  constructor({ surfaces }: Scene, carrierHz: number) {
    // The carrier twice, once for each polarisation.
    const media = new Media([carrierHz, carrierHz], carrierHz);
    this.propagator = new Propagator(media);
    this.wavenumber = media.wavenumbers[0];
    this.tipReachM = (TIP_WAVELENGTHS * 2 * Math.PI) / this.wavenumber;
    this.mostTransmitted = Float64Array.from(surfaces, (surface) =>
      surface.tiles.reduce((most, tile) => {
        const thinnestM = Math.min(tile.depthM ?? Infinity, tile.facet.material.thicknessM);
        return Math.max(most, media.slabOf(slabAt('transmission', tile, surface, thinnestM)).most('transmission')[0]);
      }, 0),
    );
    this.reflectionBounds = surfaces.map((surface) =>
      surface.tiles
        .flatMap((tile) =>
          [false, true].map((side) => media.slabOf(slabAt('reflection', tile, surface), side).most('reflection')),
        )
        .reduce((most, bounds) => (most === bounds ? most : most.map((bound, i) => Math.max(bound, bounds[i])))),
    );
  }

  /** A bound on the size of a surface's reflection coefficient, at this cosine of incidence or any steeper. */
  mostReflected({ index }: Surface, cosTheta: number): number {
    return this.reflectionBounds[index][clamp(Math.floor(cosTheta * BOUND_STEPS) || 0, 0, BOUND_STEPS)];
  }

  /** The same for all the reflections of a path. */
  mostReflectedAlong(candidate: Candidate, { points }: Trajectory): number {
    let most = 1;
    for (let at = 1; at + 1 < points.length; at++) {
      const mirror = mirrorAt(candidate, at);
      if (mirror)
        most *= this.mostReflected(
          mirror,
          Math.abs(heightAbove(mirror.plane, points[at - 1])) / distance(points[at - 1], points[at]),
        );
    }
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
