import { LIGHT_M_PER_NS } from '../dsp/units.js';
import { lossOf, type Material } from '../data/rooms/materials.js';

/** A complex factor for each polarisation: TE has the electric field at right angles to the plane of incidence. */
export type Coefficients = [teRe: number, teIm: number, tmRe: number, tmIm: number];

export type Passage = 'reflection' | 'transmission';

const ANGLES = 200;
/** Allows for a peak between the angles that were tried. */
const BETWEEN_ANGLES = 1.1;

/** In radians per metre. */
export function wavenumberAt(frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz) / (LIGHT_M_PER_NS * 1e9);
}

/** One layer of a material in air, at one frequency. */
export class Slab {
  private readonly etaRe: number;
  private readonly etaIm: number;
  /** `2 pi thickness / wavelength` */
  private readonly depth: number;
  /** The size of the transmission coefficient is under this at any angle. */
  readonly mostTransmitted: number;

  constructor(material: Material, frequencyHz: number) {
    this.etaRe = material.permittivity;
    this.etaIm = -lossOf(material, frequencyHz);
    this.depth = wavenumberAt(frequencyHz) * material.thicknessM;
    const sizes = Array.from({ length: ANGLES }, (_, i) => {
      const [teRe, teIm, tmRe, tmIm] = this.coefficients('transmission', (i + 1) / ANGLES);
      return Math.max(Math.hypot(teRe, teIm), Math.hypot(tmRe, tmIm));
    });
    this.mostTransmitted = Math.min(1, BETWEEN_ANGLES * Math.max(...sizes));
  }

  /**
   * ITU-R P.2040, eq. 37, 43 and 44. With `s = sqrt(eta - sin²)` and `P = exp(-j depth s)`:
   *
   *     r = (a - s) / (a + s), where a is cos for TE and eta cos for TM
   *     R = r (1 - P²) / (1 - r² P²)
   *     T = (1 - r²) P / (1 - r² P²) × exp(j depth cos)
   *
   * The last factor takes out the air that the slab replaces, which the length of the path already counts.
   *
   * @param cos The cosine of the angle between the ray and the normal.
   */
  coefficients(passage: Passage, cos: number): Coefficients {
    const { etaRe, etaIm, depth } = this;
    const square = etaRe - 1 + cos * cos;
    const sRe = Math.sqrt((Math.sqrt(square * square + etaIm * etaIm) + square) / 2);
    const sIm = etaIm / (2 * sRe);
    const decay = Math.exp(depth * sIm);
    const p2Re = decay * decay * Math.cos(2 * depth * sRe);
    const p2Im = -decay * decay * Math.sin(2 * depth * sRe);
    const isReflection = passage === 'reflection';
    // The part of the numerator that both polarisations share.
    const sharedRe = isReflection ? 1 - p2Re : decay * Math.cos(depth * (cos - sRe));
    const sharedIm = isReflection ? -p2Im : decay * Math.sin(depth * (cos - sRe));

    const both: Coefficients = [NaN, NaN, NaN, NaN];
    for (let at = 0; at < 4; at += 2) {
      const aRe = at === 0 ? cos : etaRe * cos;
      const aIm = at === 0 ? 0 : etaIm * cos;
      const sum = (aRe + sRe) ** 2 + (aIm + sIm) ** 2;
      const rRe = (aRe * aRe + aIm * aIm - sRe * sRe - sIm * sIm) / sum;
      const rIm = (2 * (aIm * sRe - aRe * sIm)) / sum;
      const r2Re = rRe * rRe - rIm * rIm;
      const r2Im = 2 * rRe * rIm;
      const ownRe = isReflection ? rRe : 1 - r2Re;
      const ownIm = isReflection ? rIm : -r2Im;
      const topRe = ownRe * sharedRe - ownIm * sharedIm;
      const topIm = ownRe * sharedIm + ownIm * sharedRe;
      const underRe = 1 - r2Re * p2Re + r2Im * p2Im;
      const underIm = -r2Re * p2Im - r2Im * p2Re;
      const under = underRe * underRe + underIm * underIm;
      both[at] = (topRe * underRe + topIm * underIm) / under;
      both[at + 1] = (topIm * underRe - topRe * underIm) / under;
    }
    return both;
  }
}
