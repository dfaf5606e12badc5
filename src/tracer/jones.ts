import type { Complex } from '../dsp/complex-number.js';
import { cross, dot, norm, perpendicular, type Vector } from '../dsp/vector.js';
import type { SlabInteraction, Slab } from './slab.js';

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
    public te: Complex,
    public tm: Complex,
  ) {
    this.basis = across(axis, direction);
  }

  /** The same components on a ray that has been turned about the axis. */
  turned(axis: Vector, direction: Vector): JonesVector {
    return new JonesVector(axis, direction, this.te, this.tm);
  }

  /** Expresses the same field with TE at right angles to another axis. */
  resolve(axis: Vector, direction: Vector): void {
    const basis = across(axis, direction);
    const cos = dot(basis, this.basis);
    const sin = dot(basis, cross(this.basis, direction));
    const { te, tm } = this;
    this.te = te.scaled(cos).plus(tm.scaled(sin));
    this.tm = tm.scaled(cos).minus(te.scaled(sin));
    this.basis = basis;
  }

  /** Reflects off a slab or passes through it. `direction` is that of the ray as it arrives. */
  meet(slab: Slab, kind: SlabInteraction, normal: Vector, direction: Vector): void {
    this.resolve(normal, direction);
    const [te, tm] = slab.coefficients(kind, Math.max(1e-9, Math.abs(dot(normal, direction))));
    this.te = this.te.times(te);
    this.tm = this.tm.times(tm);
  }

  /** Adds another field's components, times a factor. */
  add(other: JonesVector, factor: Complex): void {
    this.te = this.te.plus(other.te.times(factor));
    this.tm = this.tm.plus(other.tm.times(factor));
  }
}
