import { cross, dot, norm, perpendicular, type Vector } from '../dsp/vector.js';
import type { Passage, Slab } from './slab.js';

/** The unit vector along `direction × axis`. Along the axis itself, any that is at right angles serves. */
function across(axis: Vector, direction: Vector): Vector {
  const product = cross(direction, axis);
  const length = norm(product);
  return length > 1e-12 ? [product[0] / length, product[1] / length, product[2] / length] : perpendicular(direction);
}

/**
 * The electric field of a ray, as two complex components: TE along the unit vector `basis`, and TM along
 * `basis × direction`. Between surfaces the pair is turned, which is how polarisations mix.
 */
export class JonesVector {
  private basis: Vector;

  /** TE is at right angles to both the axis and the ray's direction. */
  constructor(
    axis: Vector,
    direction: Vector,
    public teRe: number,
    public teIm: number,
    public tmRe: number,
    public tmIm: number,
  ) {
    this.basis = across(axis, direction);
  }

  /** The same components on a ray that has been turned about the axis. */
  turned(axis: Vector, direction: Vector): JonesVector {
    return new JonesVector(axis, direction, this.teRe, this.teIm, this.tmRe, this.tmIm);
  }

  /** Expresses the same field with TE at right angles to another axis. */
  resolve(axis: Vector, direction: Vector): void {
    const basis = across(axis, direction);
    const cos = dot(basis, this.basis);
    const sin = dot(basis, cross(this.basis, direction));
    const { teRe, teIm, tmRe, tmIm } = this;
    this.teRe = cos * teRe + sin * tmRe;
    this.teIm = cos * teIm + sin * tmIm;
    this.tmRe = cos * tmRe - sin * teRe;
    this.tmIm = cos * tmIm - sin * teIm;
    this.basis = basis;
  }

  /** Reflects off a slab or passes through it. `direction` is that of the ray as it arrives. */
  meet(slab: Slab, passage: Passage, normal: Vector, direction: Vector): void {
    this.resolve(normal, direction);
    const factors = slab.coefficients(passage, Math.max(1e-9, Math.abs(dot(normal, direction))));
    const { teRe, teIm, tmRe, tmIm } = this;
    this.teRe = teRe * factors[0] - teIm * factors[1];
    this.teIm = teRe * factors[1] + teIm * factors[0];
    this.tmRe = tmRe * factors[2] - tmIm * factors[3];
    this.tmIm = tmRe * factors[3] + tmIm * factors[2];
  }

  /** Adds another field's components, times a complex factor. */
  add(other: JonesVector, re: number, im: number): void {
    this.teRe += other.teRe * re - other.teIm * im;
    this.teIm += other.teRe * im + other.teIm * re;
    this.tmRe += other.tmRe * re - other.tmIm * im;
    this.tmIm += other.tmRe * im + other.tmIm * re;
  }
}
