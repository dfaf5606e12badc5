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

/**
 * Layers in air, with all the echoes inside them, from the far face to the near one. For one layer these are eq. 43 and
 * 44 of ITU-R P.2040. The transmission lacks the phase of the air that the slab replaces, which a path's length counts.
 *
 * @param cosTheta The cosine of the angle between the ray and the normal.
 */
export function slabCoefficients(layers: readonly Layer[], wavenumber: number, cosTheta: number): Coefficients {
  const air = new Complex(cosTheta);
  const reflection: Coefficients['reflection'] = [ZERO, ZERO];
  const transmission: Coefficients['transmission'] = [ONE, ONE];
  let [behindTe, behindTm, oneWay, airPhase] = [air, air, ONE, 0];
  const stepOut = (polarisation: number, front: Complex, behind: Complex): void => {
    const r = front.minus(behind).over(front.plus(behind)); // eq. 37
    const echo = reflection[polarisation].times(oneWay).times(oneWay);
    const echoes = ONE.plus(r.times(echo));
    reflection[polarisation] = r.plus(echo).over(echoes); // eq. 43a
    transmission[polarisation] = transmission[polarisation].times(ONE.plus(r)).times(oneWay).over(echoes); // eq. 43b
  };
  for (let i = layers.length - 1; i >= 0; i--) {
    const { eta, thicknessM } = layers[i];
    const root = new Complex(eta.re - 1 + cosTheta * cosTheta, eta.im).sqrt();
    stepOut(0, root, behindTe);
    stepOut(1, root.over(eta), behindTm);
    const q = root.scaled(wavenumber * thicknessM); // eq. 44
    [behindTe, behindTm, oneWay] = [root, root.over(eta), Complex.polar(Math.exp(q.im), -q.re)];
    airPhase += wavenumber * thicknessM * cosTheta;
  }
  stepOut(0, air, behindTe);
  stepOut(1, air, behindTm);
  const withoutAir = Complex.polar(1, airPhase);
  return { reflection, transmission: [transmission[0].times(withoutAir), transmission[1].times(withoutAir)] };
}

/** The time that a wave loses in some layers, as a length of air. */
export function extraLengthM(layers: readonly Layer[], cosTheta: number): number {
  let lengthM = 0;
  for (const { eta, thicknessM } of layers)
    lengthM += thicknessM * (Math.sqrt(Math.max(1, eta.re) - 1 + cosTheta * cosTheta) - cosTheta);
  return lengthM;
}
