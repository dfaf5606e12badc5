import { inOwnAxes, type Antenna } from '../../data/antennas/antenna.js';
import type { Material } from '../../data/rooms/materials.js';
import { stopHzOf, type Tones } from '../../dsp/tones.js';
import type { Band } from '../../dsp/band-factors.js';
import { mean } from '../../dsp/statistics.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { cross, dot, minus, norm, times, UP, type Vector } from '../../dsp/vector.js';
import type { Scene } from '../scene.js';
import { RayCaster } from './ray-caster.js';
import { coefficientRows, meanPowers, type SlabKind } from './slab-events.js';

/** Powers are averaged over so many frequencies, which evens out the ripple of a thick slab. */
const FREQUENCIES = 12;
/** Drawn thicknesses are told apart by this ratio. */
const THICKNESS_STEP = 1.15;

export const middleOf = ({ startHz, stopHz }: Band): number => (startHz + stopHz) / 2;

/** Places in a band, evenly spread in the Hann taper's power, which is how a profile weighs the band. */
export const PLACES = Array.from({ length: FREQUENCIES }, (_, i) => {
  const powerUpTo = (u: number): number =>
    u - Math.sin(2 * Math.PI * u) / (1.5 * Math.PI) + Math.sin(4 * Math.PI * u) / (12 * Math.PI);
  let u = 0;
  while (powerUpTo(u) < (i + 0.5) / FREQUENCIES) u += 1e-3;
  return u;
});

export function frequenciesIn({ startHz, stopHz }: Band): number[] {
  return startHz === stopHz ? [startHz] : PLACES.map((place) => startHz + place * (stopHz - startHz));
}

export const bandOfTones = (tones: Tones): Band => ({ startHz: tones.startHz, stopHz: stopHzOf(tones) });

/** An antenna's power pattern towards a direction of the room, and the part of that which is vertically polarised. */
export function radiationOf(
  antenna: Antenna,
  direction: Vector,
  frequencyHz: number,
): { power: number; vertical: number } {
  const [theta, phi] = antenna.pattern.fieldAt(inOwnAxes(antenna, direction), frequencyHz);
  const [own, level] = [cross(antenna.axes[2], direction), cross(UP, direction)];
  const size = norm(own) * norm(level);
  const [cos, sin] = size > 1e-9 ? [dot(own, level) / size, dot(own, cross(level, direction)) / size] : [1, 0];
  const power = theta.power() + phi.power();
  return { power, vertical: power > 0 ? Math.min(1, theta.scaled(cos).plus(phi.scaled(sin)).power() / power) : 1 };
}

/** A scene as energy meets it in one band. */
export class Enclosure {
  readonly caster: RayCaster;
  /** The area over which an isotropic antenna gathers, as a mean over a profile's band. */
  readonly apertureM2: number;
  readonly slabs: SlabKind[] = [];
  /** By slab, as `meanPowers` gives them. */
  readonly powers: Float64Array[] = [];
  /** By tile. */
  readonly slabOf: Int32Array;
  /** By tile, against its normal and along it: whether nothing lies beyond, so that what passes is lost. */
  readonly isOuter: Uint8Array;
  private readonly indices = new Map<string, number>();

  /** `antennas` are in the plan's coordinates. */
  constructor(
    readonly scene: Scene,
    readonly band: Band,
    antennas: readonly Vector[],
  ) {
    this.caster = new RayCaster(
      scene,
      antennas.map((place) => this.inScene(place)),
    );
    this.apertureM2 = mean(frequenciesIn(band).map((hz) => ((LIGHT_M_PER_NS * 1e9) / hz) ** 2)) / (4 * Math.PI);
    const { low, high } = this.caster.box;
    this.slabOf = Int32Array.from(scene.tiles, ({ facet, depthM }) => this.indexOf(facet.material, depthM));
    this.isOuter = Uint8Array.from(
      scene.tiles.flatMap(({ plane, depthM = 0 }) =>
        [-1, 1].map((side) => {
          const furthestM = times(plane.normal, side).reduce(
            (sum, part, axis) => sum + Math.max(part * low[axis], part * high[axis]),
            0,
          );
          return Number(furthestM - side * plane.offset < depthM + 0.01);
        }),
      ),
    );
  }

  inScene(place: Vector): Vector {
    return minus(place, this.scene.origin);
  }

  /** The slab that stands for a material at a drawn thickness. */
  indexOf(material: Material, drawnM = material.thicknessM): number {
    const steps = Math.round(Math.log(drawnM / material.thicknessM) / Math.log(THICKNESS_STEP));
    const key = `${steps} ${material.name}`;
    if (!this.indices.has(key)) {
      const thicknessM = material.thicknessM * THICKNESS_STEP ** steps;
      this.indices.set(key, this.slabs.push({ material: material.name, thicknessM }) - 1);
      this.powers.push(
        meanPowers(coefficientRows(material, thicknessM, frequenciesIn(this.band), middleOf(this.band))),
      );
    }
    return this.indices.get(key) ?? 0;
  }
}

/** The path gain between fixed gains is a mean over the band, and a profile's sum is one under the taper. This is their ratio. */
export function flatOverTapered({ startHz, stopHz }: Band): number {
  return 1 / (startHz * stopHz * mean(frequenciesIn({ startHz, stopHz }).map((hz) => hz ** -2)));
}
