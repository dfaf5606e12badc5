import { Complex } from '../../dsp/complex-number.js';

/** The electrical properties of a medium. Its conductivity at f GHz is `conductivity × f^exponent`. */
export interface Medium {
  /** The real part, relative to that of vacuum. At f GHz it is this times `f^permittivityExponent`. */
  permittivity: number;
  permittivityExponent?: number;
  /** In S/m, at 1 GHz. */
  conductivity: number;
  exponent: number;
  /** The frequencies for which the figures were fitted. */
  validGHz?: readonly [number, number];
  /** Figures for higher bands. The nearest band's hold, so whoever changes the figures above must drop these. */
  higherBands?: readonly Medium[];
}

export interface Material extends Medium {
  name: string;
  thicknessM: number;
  /** Of a wall of several layers, from one face to the other. Its own medium is then the first's, and its thickness their sum. */
  layers?: readonly Material[];
}

type Row = [fromGHz: number, toGHz: number, a: number, b: number, c: number, d: number];

function fitted(...rows: Row[]): Medium {
  const [lowest, ...higherBands] = rows.map(([fromGHz, toGHz, a, b, c, d]): Medium => ({
    permittivity: a,
    ...(b !== 0 && { permittivityExponent: b }),
    conductivity: c,
    exponent: d,
    validGHz: [fromGHz, toGHz],
  }));
  return higherBands.length > 0 ? { ...lowest, higherBands } : lowest;
}

/**
 * ITU-R P.2040, Table 3, as Sionna RT lists it (radio_materials/itu.py). The permittivity is `a f^b` and the conductivity
 * `c f^d`. Where bands overlap, the first counts.
 */
export const ITU_MEDIA = {
  vacuum: fitted([0.001, 100, 1, 0, 0, 0]),
  concrete: fitted([1, 100, 5.24, 0, 0.0462, 0.7822], [110, 330, 5.17, 0, 0.0145, 1.09]),
  brick: fitted([1, 40, 3.91, 0, 0.0238, 0.16], [110, 330, 4.15, 0, 0.0006, 1.5712]),
  plasterboard: fitted(
    [1, 100, 2.73, 0, 0.0085, 0.9395],
    [110, 330, 2.56, 0, 0.0001, 1.7799],
    [100, 400, 2.65, 0, 0.0002, 1.598],
  ),
  wood: fitted(
    [0.001, 100, 1.99, 0, 0.0047, 1.0718],
    [110, 330, 1.82, 0, 0.004, 1.0761],
    [100, 400, 2.1183, 0, 0.0055, 1.1113],
  ),
  glass: fitted(
    [0.1, 100, 6.31, 0, 0.0036, 1.3394],
    [220, 450, 5.79, 0, 0.0004, 1.658],
    [100, 400, 6.5767, 0, 0.0012, 1.4697],
  ),
  'clear-acrylic': fitted([110, 330, 2.58, 0, 0.0001, 1.6524]),
  'ceiling-board': fitted(
    [1, 100, 1.48, 0, 0.0011, 1.075],
    [220, 450, 1.52, 0, 0.0029, 1.029],
    [100, 400, 1.2567, 0, 0.00013, 1.454],
  ),
  chipboard: fitted([1, 100, 2.58, 0, 0.0217, 0.78], [100, 200, 2.16, 0, 0.0023, 1.359]),
  plywood: fitted([1, 40, 2.71, 0, 0.33, 0], [110, 330, 1.94, 0, 0.0067, 0.9982], [100, 400, 2.17, 0, 0.0063, 1.045]),
  marble: fitted(
    [1, 60, 7.074, 0, 0.0055, 0.9262],
    [110, 330, 7.94, 0, 0.0001, 1.733],
    [100, 400, 8.62, 0, 0.0027, 1.15],
  ),
  floorboard: fitted(
    [50, 100, 3.66, 0, 0.0044, 1.3515],
    [220, 300, 5.27, 0, 2.22e-17, 7.3413],
    [300, 400, 5.27, 0, 0.0003, 2.0298],
    [400, 450, 5.27, 0, 49.8726, 0],
    [100, 400, 3.1575, 0, 0.001675, 1.32775],
  ),
  'vinyl-tile': fitted([1, 40, 3.62, 0, 0.0051, 0.8422]),
  'carpet-tile': fitted([1, 40, 2.08, 0, 0.0009, 0.82]),
  'asphalt-concrete': fitted([1, 40, 4.83, 0, 0.0108, 1.3969]),
  metal: fitted([1, 100, 1, 0, 1e7, 0]),
  'very-dry-ground': fitted([1, 10, 3, 0, 0.00015, 2.52]),
  'medium-dry-ground': fitted([1, 10, 15, -0.1, 0.035, 1.63]),
  'wet-ground': fitted([1, 10, 30, -0.4, 0.15, 1.3]),
};

/** The ratio by which a frequency lies outside those for which a medium's figures hold: 1 within them. */
export function extrapolationOf({ validGHz }: Medium, frequencyHz: number): number {
  return validGHz ? Math.max(1, (validGHz[0] * 1e9) / frequencyHz, frequencyHz / (validGHz[1] * 1e9)) : 1;
}

/** The figures of the band that is nearest to a frequency. */
export function mediumAt(medium: Medium, frequencyHz: number): Medium {
  return (medium.higherBands ?? []).reduce(
    (best, band) => (extrapolationOf(band, frequencyHz) < extrapolationOf(best, frequencyHz) ? band : best),
    medium,
  );
}

export const VACUUM_F_PER_M = 8.8541878128e-12;

/** The complex relative permittivity, `permittivity - j conductivity / (2 pi f eps0)`. */
export function permittivityAt(medium: Medium, frequencyHz: number): Complex {
  const { permittivity, permittivityExponent = 0, conductivity, exponent } = medium;
  const gigahertz = frequencyHz / 1e9;
  const loss = (conductivity * gigahertz ** exponent) / (2 * Math.PI * frequencyHz * VACUUM_F_PER_M);
  return new Complex(permittivity * gigahertz ** permittivityExponent, -loss);
}
