// The model of a specular path. At the position with the offset r from the array's centre, and the frequency f,
//
//   H(f, r) = a exp(-j 2 pi (f - fc) tau) exp(-j 2 pi f lag(r)),    lag(r) = |u / k - r| - 1 / k
//
// a is the gain at the centre of the array and of the band, tau the delay there, u the direction towards the source,
// and k the wavefront's curvature. To second order, lag(r) = -u.r + k (r² - (u.r)²) / 2.
import { Complex } from '../../dsp/complex-number.js';
import { dot, type Vector } from '../../dsp/vector.js';

export interface Wave {
  delay: number;
  cosines: Vector;
  curvature: number;
  re: number;
  im: number;
}

/** The mean square of the band's angular frequencies about the carrier, in radians per bin. */
export const BAND_SPREAD = Math.PI ** 2 / 3;

export function lagAt({ cosines, curvature }: Pick<Wave, 'cosines' | 'curvature'>, offset: Vector): number {
  // This form stays exact as the curvature tends to zero.
  const rise = curvature * dot(offset, offset) - 2 * dot(cosines, offset);
  return rise / (1 + Math.sqrt(Math.max(0, 1 + curvature * rise)));
}

export function gainOf({ re, im }: Pick<Wave, 're' | 'im'>): Complex {
  return new Complex(re, im);
}

export function strengthOf({ re, im }: Wave): number {
  return re * re + im * im;
}

/** That of a path which has come straight from its source or its image, for so many bins. */
export function freeCurvature(flight: number, radius: number): number {
  return 1 / Math.max(flight, 2 * radius);
}
