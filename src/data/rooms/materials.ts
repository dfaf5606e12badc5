/** The electrical properties of a medium. Its conductivity at f GHz is `conductivity × f^exponent`. */
export interface Medium {
  /** The real part, relative to that of vacuum. */
  permittivity: number;
  /** In S/m, at 1 GHz. */
  conductivity: number;
  exponent: number;
  /** The frequencies for which the figures were fitted. */
  validGHz?: readonly [number, number];
}

export interface Material extends Medium {
  name: string;
  thicknessM: number;
  /** Of a wall of several layers, from one face to the other. Its own medium is then the first's, and its thickness their sum. */
  layers?: readonly Material[];
}

/** ITU-R P.2040, Table 3. */
export const ITU_MEDIA = {
  concrete: { permittivity: 5.24, conductivity: 0.0462, exponent: 0.7822, validGHz: [1, 100] },
  brick: { permittivity: 3.91, conductivity: 0.0238, exponent: 0.16, validGHz: [1, 40] },
  plasterboard: { permittivity: 2.73, conductivity: 0.0085, exponent: 0.9395, validGHz: [1, 100] },
  wood: { permittivity: 1.99, conductivity: 0.0047, exponent: 1.0718, validGHz: [0.001, 100] },
  glass: { permittivity: 6.31, conductivity: 0.0036, exponent: 1.3394, validGHz: [0.1, 100] },
  'ceiling-board': { permittivity: 1.48, conductivity: 0.0011, exponent: 1.075, validGHz: [1, 100] },
  chipboard: { permittivity: 2.58, conductivity: 0.0217, exponent: 0.78, validGHz: [1, 100] },
  plywood: { permittivity: 2.71, conductivity: 0.33, exponent: 0, validGHz: [1, 40] },
  marble: { permittivity: 7.074, conductivity: 0.0055, exponent: 0.9262, validGHz: [1, 60] },
  metal: { permittivity: 1, conductivity: 1e7, exponent: 0, validGHz: [1, 100] },
} as const satisfies Record<string, Medium>;

const VACUUM_F_PER_M = 8.8541878128e-12;

/** `conductivity / (2 pi f eps0)`, so that the complex relative permittivity is `permittivity - j loss`. */
export function lossOf({ conductivity, exponent }: Medium, frequencyHz: number): number {
  return (conductivity * (frequencyHz / 1e9) ** exponent) / (2 * Math.PI * frequencyHz * VACUUM_F_PER_M);
}
