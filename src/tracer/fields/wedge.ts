// What each term of an edge's coefficient is weighted with: the ray of geometrical optics that appears at its boundary.
// Each weight is that of a ray which is the true one on its own boundary, so the total field is continuous there, and
// which only reverses when the antennas are swapped, so the path is reciprocal.
import { clamp } from '../../dsp/clamp.js';
import { dot } from '../../dsp/vector.js';
import type { Diffraction, SlabInteraction } from '../path-set.js';
import type { HalfPlane, Sector } from '../prepare/edges.js';
import { slabAt } from '../search/passages.js';
import { FIRST, headingBetween, LAST, rayToward, type EdgeIncidence } from './boundaries.js';
import { delayed, JonesVector, type Spectrum } from './jones.js';
import { GRAZING_COS, type Media } from './media.js';

/** Metal turns its TM reflection over within a milliradian of grazing. A weight stays this far from there. */
const LEAST_GRAZING_ON_METAL = 0.1;

/** From this n on, a wedge is no longer a bend. */
const FULL_WEDGE_N = 1.25;

function grazingAngle({ first, n }: Sector, face: number, phi: number): number {
  return face === FIRST ? phi - first.angle : first.angle + n * Math.PI - phi;
}

/**
 * The angle from a face's normal at which it is taken to reflect. On a wedge it is that of the ray nearer to the face
 * (Luebbers, 1984). On a flat wall it is half the angle between the rays, for both faces, so that a seam does not diffract.
 */
function angleOfIncidence({ from, phiIn, phiOut }: EdgeIncidence, face: number): number {
  const inFront = (angle: number): number => Math.asin(Math.sin(angle));
  const halved = inFront(Math.abs(phiIn - phiOut) / 2);
  const nearer = inFront(Math.PI / 2 - Math.min(grazingAngle(from, face, phiIn), grazingAngle(from, face, phiOut)));
  const share = clamp((from.n - 1) / (FULL_WEDGE_N - 1), 0, 1);
  return (phiIn < phiOut ? -1 : 1) * (halved + share * (nearer - halved));
}

/** Weighs fields that are resolved along an edge. */
export class Wedge {
  private readonly wave: JonesVector;
  private readonly passing: JonesVector;
  private readonly phase: Spectrum;

  constructor(private readonly media: Media) {
    [this.wave, this.passing] = [new JonesVector(media), new JonesVector(media)];
    this.phase = new Float64Array(2 * media.wavenumbers.length);
  }

  /** The time that the quicker way round the edge loses inside walls, as a length of air. It counts in the path's delay. */
  extraM(incidence: EdgeIncidence, { rising, falling }: Diffraction): number {
    if (rising?.length === 0 || falling?.length === 0 || !(rising ?? falling)) return 0;
    const heading = headingBetween(incidence);
    const lost = (way?: readonly SlabInteraction[]): number =>
      way?.reduce((sum, slab) => sum + this.media.slabOf(slab).extraM(Math.abs(dot(slab.normal, heading))), 0) ??
      Infinity;
    return Math.min(lost(rising), lost(falling));
  }

  /** Adds to `sum` a field times a factor and the weight of one ray. */
  addWeighted(
    sum: JonesVector,
    field: JonesVector,
    factor: Spectrum,
    ray: number,
    incidence: EdgeIncidence,
    diffraction: Diffraction,
  ): void {
    const { from, to, phiIn, phiOut } = incidence;
    const wave = this.wave.copy(field);
    if (ray === FIRST || ray === LAST) {
      this.reflect(wave, incidence, ray, angleOfIncidence(incidence, ray));
    } else if (from !== to || from.isSolid) {
      const advanceM = this.extraM(incidence, diffraction);
      this.addPassing(wave.clear(), field, incidence, diffraction.rising, 1, advanceM);
      this.addPassing(wave, field, incidence, diffraction.falling, -1, advanceM);
    } else if (from.n > 1) {
      // The shadow is as deep as what the wedge does not transmit (Burnside and Burgener, 1983).
      this.addPassing(wave, field, incidence, phiOut >= phiIn ? diffraction.falling : diffraction.rising, -1, 0);
    } else {
      // In a hollow, the ray that appears has met both faces, at grazing angles that add up to (1 - n) pi.
      const [near, far] = phiOut >= phiIn ? [FIRST, LAST] : [LAST, FIRST];
      const [inGrazing, outGrazing] = [grazingAngle(from, near, phiIn), grazingAngle(from, far, phiOut)];
      const scale = ((1 - from.n) * Math.PI) / (inGrazing + outGrazing);
      const turn = near === FIRST ? -1 : 1;
      this.reflect(wave, incidence, near, turn * (Math.PI / 2 - scale * inGrazing));
      this.reflect(wave, incidence, far, turn * (Math.PI / 2 - scale * outGrazing));
    }
    sum.add(wave, factor);
  }

  /** Off a face, for a ray that comes from an angle about the edge that is `fromNormal` past the face's normal. */
  private reflect(wave: JonesVector, incidence: EdgeIncidence, face: number, fromNormal: number): void {
    const { tile, surface, angle }: HalfPlane = face === FIRST ? incidence.from.first : incidence.from.last;
    const slab = slabAt('reflection', tile, surface);
    const most = Math.PI / 2 - (this.media.slabOf(slab).isConductor ? LEAST_GRAZING_ON_METAL : GRAZING_COS / 2);
    const offset = clamp(fromNormal, -most, most);
    const normal = angle + (face === FIRST ? Math.PI : -Math.PI) / 2;
    const ray = rayToward(incidence, normal + offset + Math.PI);
    wave.aim(incidence.edge.direction, ray).meet(slab, ray);
    wave.resolve(incidence.edge.direction, rayToward(incidence, normal - offset));
  }

  private addPassing(
    sum: JonesVector,
    field: JonesVector,
    incidence: EdgeIncidence,
    way: readonly SlabInteraction[] | undefined,
    sign: number,
    advanceM: number,
  ): void {
    if (!way) return;
    const { phase, media } = this;
    const ray = headingBetween(incidence);
    const wave = this.passing.copy(field).aim(incidence.edge.direction, ray);
    let lateM = -advanceM;
    for (const slab of way) lateM += wave.meet(slab, ray);
    wave.resolve(incidence.edge.direction, ray);
    sum.add(wave, delayed(phase, media.wavenumbers, lateM, sign));
  }
}
