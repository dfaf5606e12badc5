// From the array's bins and cosines to the units and the directions of the room.
import { mean, median, sum } from '../../dsp/statistics.js';
import { binNsOf, centreHzOf } from '../../dsp/tones.js';
import { dbToPower, powerToDb } from '../../dsp/units.js';
import { angleBetween, anglesOf, norm, plus, times, type Vector } from '../../dsp/vector.js';
import type { Heading, MeasuredArray, MeasuredPath, PathOutline, TracedPaths } from '../../results/path-results.js';
import { towardOf, type Aperture } from './aperture.js';
import type { Extraction, PathRequest } from './extract.js';
import type { RayMatch } from './match-rays.js';
import type { Track } from './track-rays.js';
import { strengthOf } from './wave.js';

const DEGREES = 180 / Math.PI;
const SHAPES = ['line', 'plane', 'volume'] as const;

export function headingOf(toward: Vector): Heading {
  return { toward, ...anglesOf(toward) };
}

function outlineOf({ aperture, tones }: PathRequest, { delay, cosines, power }: Track): PathOutline {
  return { delayNs: delay * binNsOf(tones), gainDb: powerToDb(power), ...headingOf(towardOf(aperture, cosines)) };
}

/** Near the array's own plane a small error in a cosine is a large one in angle, so the angle is worked out both ways. */
function angleError(aperture: Aperture, cosines: Vector, errors: Vector): number {
  const toward = towardOf(aperture, cosines);
  const angles = errors.flatMap((error, axis) =>
    [-error, error].map((step) => {
      const moved = plus(cosines, [Number(axis === 0), Number(axis === 1), Number(axis === 2)], step);
      return angleBetween(toward, towardOf(aperture, times(moved, 1 / Math.max(1, norm(moved)))));
    }),
  );
  return Math.sqrt(sum(angles.map((angle) => angle * angle)) / 2);
}

export function describePaths(request: PathRequest, { waves, clear, errors, clutter }: Extraction): MeasuredPath[] {
  return waves.slice(0, clear).map((wave, i) => ({
    ...outlineOf(request, { ...wave, power: strengthOf(wave) }),
    phaseDeg: Math.atan2(wave.im, wave.re) * DEGREES,
    clearanceDb: powerToDb(strengthOf(wave) / clutter.at(wave)),
    delaySeNs: errors[i].delay * binNsOf(request.tones),
    gainSeDb: 2 * powerToDb(Math.E) * errors[i].gain,
    phaseSeDeg: errors[i].gain * DEGREES,
    directionSeDeg: angleError(request.aperture, wave.cosines, errors[i].cosines) * DEGREES,
  }));
}

export function describeArray({ aperture, tones }: PathRequest, { waves, clear, drift }: Extraction): MeasuredArray {
  return {
    shape: SHAPES[aperture.dimensions - 1],
    centreM: aperture.centre,
    carrierHz: centreHzOf(tones),
    side: aperture.axes.at(aperture.dimensions) ?? null,
    driftDeg: Math.sqrt(mean(drift.phases.map((phase) => phase * phase))) * DEGREES,
    driftSeDeg: Number.isFinite(drift.error) ? drift.error * DEGREES : null,
    faintPaths: waves.length - clear,
  };
}

/** The paths with their rays, and the sum of the comparison. */
export function describeMatch(
  request: PathRequest,
  given: readonly MeasuredPath[],
  tracks: readonly Track[],
  { offset, gain, anchor, pairs, lacking, invented }: RayMatch,
): { paths: MeasuredPath[]; tracedPaths: TracedPaths } {
  const binNs = binNsOf(request.tones);
  const rayOf = (t: number): PathOutline =>
    outlineOf(request, { ...tracks[t], delay: tracks[t].delay + offset, power: tracks[t].power * gain });
  const partners = new Map(pairs);
  const paths = given.map((path, w): MeasuredPath => {
    const t = partners.get(w);
    if (t === undefined) return lacking.includes(w) ? { ...path, traced: null } : path;
    const ray = rayOf(t);
    const lengthErrorMm = (1000 * request.aperture.metresPerBin * (ray.delayNs - path.delayNs)) / binNs;
    return { ...path, traced: { ...ray, lengthErrorMm, levelErrorDb: ray.gainDb - path.gainDb } };
  });
  const rays = paths.flatMap(({ traced }) => traced ?? []);
  const powerIn = (some: readonly MeasuredPath[]): number => sum(some.map(({ gainDb }) => dbToPower(gainDb)));
  return {
    paths,
    tracedPaths: {
      delayOffsetNs: offset * binNs,
      levelOffsetDb: powerToDb(gain),
      anchor,
      matched: rays.length,
      lacking: lacking.length,
      matchedShare: powerIn(paths.filter(({ traced }) => traced)) / powerIn(paths),
      lengthErrorMm: median(rays.map(({ lengthErrorMm }) => Math.abs(lengthErrorMm))),
      levelErrorDb: median(rays.map(({ levelErrorDb }) => Math.abs(levelErrorDb))),
      invented: invented.map(rayOf),
    },
  };
}
