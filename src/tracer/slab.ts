import { Complex, ONE } from '../dsp/complex-number.js';
import { LIGHT_M_PER_NS } from '../dsp/units.js';
import { mediumAt, permittivityAt, type Material } from '../data/rooms/materials.js';

/** TE has the electric field at right angles to the plane of incidence. */
export type Coefficients = [te: Complex, tm: Complex];

export type SlabInteraction = 'reflection' | 'transmission';

const ANGLES = 200;
/** Allows for a peak between the angles that were tried. */
const BETWEEN_ANGLES = 1.1;

/** In radians per metre. */
export function wavenumberAt(frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz) / (LIGHT_M_PER_NS * 1e9);
}

/** One layer of a material in air, at one frequency. */
export class Slab {
  /** The complex relative permittivity. */
  private readonly eta: Complex;
  /** The thickness in radians of free space. */
  private readonly kd: number;
  /** The size of the transmission coefficient is under this at any angle. */
  readonly mostTransmitted: number;

  constructor(material: Material, frequencyHz: number) {
    this.eta = permittivityAt(mediumAt(material, frequencyHz), frequencyHz);
    this.kd = wavenumberAt(frequencyHz) * material.thicknessM;
    const all = Array.from({ length: ANGLES }, (_, i) => this.coefficients('transmission', (i + 1) / ANGLES)).flat();
    this.mostTransmitted = Math.min(1, BETWEEN_ANGLES * Math.sqrt(Math.max(...all.map((t) => t.power()))));
  }

  /** By ITU-R P.2040, with all the echoes inside the slab. Theta is the angle between the ray and the normal. */
  coefficients(kind: SlabInteraction, cosTheta: number): Coefficients {
    const { eta, kd } = this;
    const root = eta.minus(new Complex(1 - cosTheta * cosTheta)).sqrt();
    const q = root.scaled(kd); // eq. 44
    const oneWay = Complex.polar(Math.exp(q.im), -q.re);
    const roundTrip = oneWay.times(oneWay);
    const through = (a: Complex): Complex => {
      const r = a.minus(root).over(a.plus(root)); // eq. 37
      const echoes = ONE.minus(r.times(r).times(roundTrip));
      if (kind === 'reflection') return r.times(ONE.minus(roundTrip)).over(echoes); // eq. 43a
      const t = ONE.minus(r.times(r)).times(oneWay).over(echoes); // eq. 43b
      // The path's length already counts the air that the slab replaces.
      return t.times(Complex.polar(1, kd * cosTheta));
    };
    return [through(new Complex(cosTheta)), through(eta.scaled(cosTheta))];
  }
}
