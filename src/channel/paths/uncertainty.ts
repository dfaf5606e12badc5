// The standard errors of a path. The diffuse field is correlated across the array, so they are not those of white
// noise: the path's own estimators are applied to the residual at other delays, and their scatter there is measured.
import { clamp } from '../../dsp/clamp.js';
import { complexArray } from '../../dsp/complex.js';
import { mean } from '../../dsp/statistics.js';
import type { Vector } from '../../dsp/vector.js';
import { extentsOf } from './aperture.js';
import type { Clutter } from './clutter.js';
import type { Drift } from './drift.js';
import type { Responses } from './responses.js';
import { BAND_SPREAD, lagAt, strengthOf, type Wave } from './wave.js';

const BINS = 64;
/** Paths that are closer than this share so much that their errors are no longer linear. */
const MOST_CROWDING = 0.9;

export interface WaveErrors {
  /** Of the real or the imaginary part of the gain, over its magnitude: in nepers, and in radians. */
  gain: number;
  delay: number;
  cosines: Vector;
}

/** For a beam and its slope along each axis, the power in it over the level. */
function beamParts(residual: Responses, wave: Wave, level: Float64Array, extents: Vector, first: number): number[] {
  const { aperture, length, values, start } = residual;
  const { offsets, carrier, dimensions, radius } = aperture;
  const slack = Math.ceil(radius) + 1;
  const from = Math.max(
    slack,
    first - start,
    Math.min(Math.round(wave.delay) - start - BINS / 2, length - slack - BINS),
  );
  const bins = Math.min(BINS, length - slack - from);
  const beams = complexArray((1 + dimensions) * bins);
  for (const [p, offset] of offsets.entries()) {
    const lag = lagAt(wave, offset);
    const [cos, sin] = [Math.cos(carrier * lag) / offsets.length, Math.sin(carrier * lag) / offsets.length];
    const at = p * length + from + clamp(Math.round(lag), -slack, slack);
    for (let beam = 0; beam <= dimensions; beam++) {
      const weight = beam === 0 ? 1 : offset[beam - 1] / extents[beam - 1];
      for (let n = 0; n < bins; n++) {
        beams.re[beam * bins + n] += weight * (values.re[at + n] * cos - values.im[at + n] * sin);
        beams.im[beam * bins + n] += weight * (values.im[at + n] * cos + values.re[at + n] * sin);
      }
    }
  }
  return Array.from({ length: 1 + dimensions }, (_, beam) => {
    let total = 0;
    for (let n = 0, i = beam * bins; n < bins; n++, i++)
      total += (beams.re[i] ** 2 + beams.im[i] ** 2) / level[from + n];
    return total / bins;
  });
}

/** The part of a path's shape that its neighbours could take over, from their distances in delay and in beamwidths. */
function crowdingOf(wave: Wave, waves: readonly Wave[], widths: number[]): number {
  let crowding = 0;
  for (const other of waves) {
    if (other === wave) continue;
    const across = widths.reduce((total, width, i) => total + (width * (other.cosines[i] - wave.cosines[i])) ** 2, 0);
    crowding += Math.exp(-across / 2) / (1 + (other.delay - wave.delay) ** 2);
  }
  return Math.min(MOST_CROWDING, crowding);
}

/** `clutter` is the residual's, and `arrival` the delay at which it begins. */
export function errorsOf(
  residual: Responses,
  waves: readonly Wave[],
  clutter: Clutter,
  arrival: number,
  drift: Drift,
): WaveErrors[] {
  const { aperture } = residual;
  const extents = extentsOf(aperture, aperture.offsets.length);
  const widths = extents.map((extent) => extent * Math.sqrt(aperture.carrier ** 2 + BAND_SPREAD));
  // The drift that cannot be seen, being linear across the grid, is about as large as that which can.
  const hidden = Math.sqrt(mean(drift.phases.map((phase) => phase * phase)));
  return waves.map((wave) => {
    const own = clutter.levelAt(wave.delay);
    const [beam, ...slopes] = beamParts(residual, wave, clutter.level, extents, Math.round(arrival)).map(
      (part) => part * own,
    );
    const errorFrom = (power: number): number =>
      Math.sqrt(power / (2 * strengthOf(wave)) / (1 - crowdingOf(wave, waves, widths)));
    const along = (axis: number): number =>
      axis < slopes.length ? Math.hypot(errorFrom(slopes[axis]), hidden) / widths[axis] : 0;
    return {
      gain: errorFrom(beam),
      delay: errorFrom(beam) / Math.sqrt(BAND_SPREAD),
      cosines: [along(0), along(1), along(2)],
    };
  });
}
