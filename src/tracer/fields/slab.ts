import { Complex, ONE, ZERO } from '../../dsp/complex-number.js';
import { LIGHT_M_PER_NS } from '../../dsp/units.js';
import { mediumAt, permittivityAt, type Material } from '../../data/rooms/materials.js';

/** TE has the electric field at right angles to the plane of incidence. A reflected TM wave counts by its magnetic field. */
export interface Coefficients {
  reflection: [te: Complex, tm: Complex];
  transmission: [te: Complex, tm: Complex];
}

/** One layer at one frequency. */
export interface Layer {
  /** The complex relative permittivity. */
  eta: Complex;
  thicknessM: number;
}

/** In radians per metre. */
export function wavenumberAt(frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz) / (LIGHT_M_PER_NS * 1e9);
}

/** A material's layers, scaled to a thickness. The carrier chooses among the bands of its figures. */
export function layersOf(
  material: Material,
  frequencyHz: number,
  carrierHz = frequencyHz,
  thicknessM = material.thicknessM,
): Layer[] {
  return (material.layers ?? [material]).map((layer) => ({
    eta: permittivityAt(mediumAt(layer, carrierHz), frequencyHz),
    thicknessM: (layer.thicknessM * thicknessM) / material.thicknessM,
  }));
}

/** The layers behind a plane, for one polarisation. */
class Stack {
  reflection = ZERO;
  transmission = ONE;

  /** @param admittance Of the medium at the plane, relative to that of air; for TM, its impedance. */
  constructor(private admittance: Complex) {}

  /** Puts a medium in front, and moves the plane to its far face, to which a wave comes with the factor `oneWay`. */
  cover(admittance: Complex, oneWay: Complex): void {
    const r = admittance.minus(this.admittance).over(admittance.plus(this.admittance)); // eq. 37
    const withEchoes = oneWay.over(ONE.plus(r.times(this.reflection)));
    this.transmission = this.transmission.times(ONE.plus(r)).times(withEchoes); // eq. 43b
    this.reflection = r.plus(this.reflection).times(oneWay).times(withEchoes); // eq. 43a
    this.admittance = admittance;
  }
}

/**
 * Layers in air, with all the echoes inside them, from the far face to the near one. For one layer these are eq. 43 and
 * 44 of ITU-R P.2040. The transmission lacks the phase of the air that the slab replaces, which a path's length counts.
 *
 * @param cosTheta The cosine of the angle between the ray and the normal.
 */
export function slabCoefficients(layers: readonly Layer[], wavenumber: number, cosTheta: number): Coefficients {
  const air = new Complex(cosTheta);
  const [te, tm] = [new Stack(air), new Stack(air)];
  let airPhase = 0;
  for (let i = layers.length - 1; i >= 0; i--) {
    const { eta, thicknessM } = layers[i];
    const root = new Complex(eta.re - 1 + cosTheta * cosTheta, eta.im).sqrt();
    const q = root.scaled(wavenumber * thicknessM); // eq. 44
    const oneWay = Complex.polar(Math.exp(q.im), -q.re);
    te.cover(root, oneWay);
    tm.cover(root.over(eta), oneWay);
    airPhase += wavenumber * thicknessM * cosTheta;
  }
  te.cover(air, ONE);
  tm.cover(air, ONE);
  const withoutAir = Complex.polar(1, airPhase);
  return {
    reflection: [te.reflection, tm.reflection],
    transmission: [te.transmission.times(withoutAir), tm.transmission.times(withoutAir)],
  };
}

/** The time that a wave loses in some layers, as a length of air. */
export function extraLengthM(layers: readonly Layer[], cosTheta: number): number {
  let lengthM = 0;
  for (const { eta, thicknessM } of layers)
    lengthM += thicknessM * (Math.sqrt(Math.max(1, eta.re) - 1 + cosTheta * cosTheta) - cosTheta);
  return lengthM;
}
