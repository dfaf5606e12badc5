import { cross, dot, norm, perpendicular, type Vector } from '../../dsp/vector.js';
import type { SlabInteraction } from '../path-set.js';
import type { Media } from './media.js';

/** A complex number for each frequency: the real part, then the imaginary. */
export type Spectrum = Float64Array;

/** Sets `out` to `size × exp(-j k length)` at each wavenumber k. */
export function delayed(out: Spectrum, wavenumbers: Float64Array, lengthM: number, size: number): Spectrum {
  for (let i = 0; i < wavenumbers.length; i++) {
    out[2 * i] = lengthM === 0 ? size : size * Math.cos(wavenumbers[i] * lengthM);
    out[2 * i + 1] = lengthM === 0 ? 0 : -size * Math.sin(wavenumbers[i] * lengthM);
  }
  return out;
}

/** The unit vector along `direction × axis`. Along the axis itself, any that is at right angles serves. */
function across(axis: Vector, direction: Vector): Vector {
  const product = cross(direction, axis);
  const length = norm(product);
  return length > 1e-12 ? [product[0] / length, product[1] / length, product[2] / length] : perpendicular(direction);
}

/**
 * The electric field of a ray at some frequencies, as two complex components: TE along the unit vector `basis`, and TM
 * along `basis × direction`. Between surfaces the pair is turned, which is how polarisations mix.
 */
export class JonesVector {
  /** For each frequency, the real and imaginary parts of TE, then of TM. */
  readonly parts: Float64Array;
  private basis: Vector = [0, 0, 1];

  constructor(private readonly media: Media) {
    this.parts = new Float64Array(4 * media.wavenumbers.length);
  }

  /** Takes the components as those of a ray in this direction, with TE at right angles to the axis. */
  aim(axis: Vector, direction: Vector): this {
    this.basis = across(axis, direction);
    return this;
  }

  /** Takes another's components. */
  copy(other: JonesVector): this {
    this.parts.set(other.parts);
    return this;
  }

  clear(): this {
    this.parts.fill(0);
    return this;
  }

  /** Expresses the same field with TE at right angles to another axis. */
  resolve(axis: Vector, direction: Vector): void {
    const { parts, basis } = this;
    this.basis = across(axis, direction);
    const cos = dot(this.basis, basis);
    const sin = dot(this.basis, cross(basis, direction));
    for (let i = 0; i < parts.length; i += 4) {
      const teRe = parts[i];
      const teIm = parts[i + 1];
      parts[i] = cos * teRe + sin * parts[i + 2];
      parts[i + 1] = cos * teIm + sin * parts[i + 3];
      parts[i + 2] = cos * parts[i + 2] - sin * teRe;
      parts[i + 3] = cos * parts[i + 3] - sin * teIm;
    }
  }

  /**
   * Reflects off a slab or passes through it. `direction` is that of the ray as it arrives. Returns the time lost inside,
   * as a length of air, whose phase it leaves to the caller.
   */
  meet(slab: SlabInteraction, direction: Vector): number {
    const { basis } = this;
    const along = dot(slab.normal, direction);
    const cosTheta = Math.min(1, Math.abs(along));
    const table = this.media.slabOf(slab, along > 0);
    this.basis = across(slab.normal, direction);
    table.apply(slab.kind, cosTheta, dot(this.basis, basis), dot(this.basis, cross(basis, direction)), this.parts);
    return slab.kind === 'transmission' ? table.extraM(cosTheta) : 0;
  }

  /** Adds another field's components, times a factor. */
  add({ parts: other }: JonesVector, factor: Spectrum): void {
    const { parts } = this;
    for (let i = 0, at = 0; i < parts.length; i += 4, at += 2) {
      const re = factor[at];
      const im = factor[at + 1];
      parts[i] += other[i] * re - other[i + 1] * im;
      parts[i + 1] += other[i] * im + other[i + 1] * re;
      parts[i + 2] += other[i + 2] * re - other[i + 3] * im;
      parts[i + 3] += other[i + 2] * im + other[i + 3] * re;
    }
  }
}
