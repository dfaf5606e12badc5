// The second step of tracing: the gains of paths that are already found.
import { inOwnAxes, type Antenna, type AntennaPair } from '../../data/antennas/antenna.js';
import type { ComplexArray } from '../../dsp/complex.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { times, UP, type Vector } from '../../dsp/vector.js';
import { directionsAlong, type Interaction, type Path, type PathSet } from '../path-set.js';
import type { Candidate, Trajectory } from '../search/image-method.js';
import { edgeIncidencesOf, type EdgeIncidence } from './boundaries.js';
import { Diffractor } from './diffraction.js';
import { JonesVector } from './jones.js';
import type { Media } from './media.js';

/** Paths at some frequencies: `H(f) = sum of gain(f) exp(-j 2 pi f delay)`. Gain i of path p is at `p × frequencies + i`. */
export interface PathGains extends ComplexArray {
  /** The length over the speed of light, and the time lost inside walls. */
  delaysNs: Float64Array;
}

/** Carries a field along paths. */
export class Propagator {
  readonly field: JonesVector;
  private readonly diffractor: Diffractor;

  constructor(media: Media) {
    this.field = new JonesVector(media);
    this.diffractor = new Diffractor(media);
  }

  /**
   * Takes the field's components through all that a path meets. They start and end resolved along the two axes. Returns
   * the time lost inside walls, as a length of air.
   */
  carry(
    { strip }: Candidate,
    interactions: readonly Interaction[],
    { tips }: Trajectory,
    directions: readonly Vector[],
    incidences: readonly EdgeIncidence[],
    tipReachM: number,
    firstAxis = UP,
    lastAxis = UP,
  ): number {
    const field = this.field.aim(firstAxis, directions[0]);
    let extraM = 0;
    for (let i = 0, segment = 0; i < interactions.length; i++) {
      const interaction = interactions[i];
      if (interaction.kind === 'diffraction') {
        const last = interactions.findLastIndex(({ kind }) => kind === 'diffraction');
        extraM += this.diffractor.diffract(
          field,
          incidences,
          interactions.slice(i, last + 1),
          strip !== undefined,
          tips,
          tipReachM,
        );
        segment += incidences.length;
        i = last;
        continue;
      }
      extraM += field.meet(interaction, directions[segment]);
      if (interaction.kind === 'reflection') segment++;
    }
    field.resolve(lastAxis, directions[directions.length - 1]);
    return extraM;
  }
}

/** Sets `parts` to an antenna's field in a direction: at each frequency, its phi and theta components. */
function sample(
  parts: Float64Array,
  antenna: Antenna,
  direction: Vector,
  frequenciesHz: readonly number[],
): Float64Array {
  const own = inOwnAxes(antenna, direction);
  const { pattern } = antenna;
  let field = pattern.fieldAt(own, frequenciesHz[0]);
  for (let i = 0; i < frequenciesHz.length; i++) {
    if (i > 0 && pattern.frequenciesHz.length > 1) field = pattern.fieldAt(own, frequenciesHz[i]);
    parts[4 * i] = field[1].re;
    parts[4 * i + 1] = field[1].im;
    parts[4 * i + 2] = field[0].re;
    parts[4 * i + 3] = field[0].im;
  }
  return parts;
}

const propagators = new WeakMap<Media, Propagator>();

/**
 * The gains of a set's paths, or of some of them, between two antennas. A path of length d has
 *
 *     wavelength / (4 pi d) × (F_r · M F_t)
 *
 * where M is the product of the matrices of all that it meets, and F is an antenna's field pattern over its peak.
 */
export function fieldsOf(
  set: PathSet,
  media: Media,
  { transmit, receive }: AntennaPair,
  paths: readonly Path[] = set.paths,
): PathGains {
  const { frequenciesHz, wavenumbers } = media;
  const propagator = propagators.get(media) ?? new Propagator(media);
  propagators.set(media, propagator);
  const { parts } = propagator.field;
  const heard = new Float64Array(parts.length);
  const [re, im] = [0, 1].map(() => new Float64Array(paths.length * wavenumbers.length));
  const delaysNs = new Float64Array(paths.length);
  for (const [p, path] of paths.entries()) {
    const { candidate, interactions, lengthM } = path;
    const trajectory = set.trajectoryOf(path);
    const directions = directionsAlong(trajectory);
    const incidences = edgeIncidencesOf(candidate, trajectory) ?? [];
    sample(parts, transmit, directions[0], frequenciesHz);
    sample(heard, receive, times(directions[directions.length - 1], -1), frequenciesHz);
    const extraM = propagator.carry(
      candidate,
      interactions,
      trajectory,
      directions,
      incidences,
      set.tipReachM,
      transmit.axes[2],
      receive.axes[2],
    );
    delaysNs[p] = (lengthM + extraM) / LIGHT_M_PER_NS;
    // TM with theta, less TE with phi, whose unit vector turns round for a ray that arrives.
    for (let i = 0, at = 0, out = p * wavenumbers.length; i < wavenumbers.length; i++, at += 4, out++) {
      const spreading = 1 / (2 * wavenumbers[i] * lengthM);
      re[out] =
        spreading *
        (parts[at + 2] * heard[at + 2] -
          parts[at + 3] * heard[at + 3] -
          parts[at] * heard[at] +
          parts[at + 1] * heard[at + 1]);
      im[out] =
        spreading *
        (parts[at + 2] * heard[at + 3] +
          parts[at + 3] * heard[at + 2] -
          parts[at] * heard[at + 1] -
          parts[at + 1] * heard[at]);
    }
  }
  return { delaysNs, re, im };
}
