/** Units by their lower-case names. */
export const HZ_PER = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));
export const NS_PER = new Map(Object.entries({ s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3 }));

/** The gain of a half-wave dipole, to which dBd and ERP refer. */
export const DIPOLE_DBI = 2.15;

/** Multiplies in place. A product within rounding of a whole number becomes it, so that 2.45 GHz is 2450000000 Hz. */
export function rescale(values: Float64Array, factor: number): Float64Array {
  if (factor === 1) return values;
  for (let n = 0; n < values.length; n++) {
    const product = values[n] * factor;
    const whole = Math.round(product);
    values[n] = Math.abs(product - whole) <= Math.abs(product) * 2 * Number.EPSILON ? whole : product;
  }
  return values;
}
