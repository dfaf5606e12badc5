import { between, cross, distance, dot, centroid, minus, norm, times, type Vector } from '../dsp/vector.js';
import { crossingShare, heightAbove, isAboveAll, mirrorImage, type Plane } from '../dsp/geometry/plane.js';
import { clip, type Polygon } from '../dsp/geometry/polygon.js';
import type { Scene } from './scene.js';
import type { Surface } from './surfaces.js';
import { ROUNDING_M } from './tiles.js';

/** All the rays that leave an antenna and reflect off one sequence of surfaces (Heckbert and Hanrahan, 1984). */
export interface Beam {
  /** The antenna's image, from which the rays seem to come. */
  apex: Vector;
  /** The beam is what lies above all of these. The first is its last mirror. */
  planes: Plane[];
  mirrors: Surface[];
  /** The part of the last mirror that the rays reach. */
  aperture: Polygon;
  /** How many surfaces every one of its rays has passed through. */
  transmissions: number;
}

export function beamFrom(antenna: Vector): Beam {
  return { apex: antenna, planes: [], mirrors: [], aperture: [], transmissions: 0 };
}

/**
 * The part of a beam that a surface reflects, if any.
 *
 * @param widening Widens it to hold the beams of neighbouring antennas too: their distance from this one, times the
 * furthest that the beam has to reach, in m².
 */
export function reflectBeam(beam: Beam, surface: Surface, widening = 0): Beam | undefined {
  const height = heightAbove(surface.plane, beam.apex);
  if (surface === beam.mirrors.at(-1) || Math.abs(height) < ROUNDING_M) return undefined;
  let aperture = surface.outline;
  for (let i = 0; i < beam.planes.length && aperture.length > 2; i++) aperture = clip(aperture, beam.planes[i]);
  if (aperture.length < 3) return undefined;

  const side = Math.sign(height);
  const apex = mirrorImage(surface.plane, beam.apex);
  const planes = [{ normal: times(surface.plane.normal, side), offset: side * surface.plane.offset + ROUNDING_M }];
  for (let i = 0; i < aperture.length; i++) {
    const rim = minus(aperture[(i + 1) % aperture.length], aperture[i]);
    const lengthM = norm(rim);
    // So short a side has no direction to speak of. Leaving it out only widens the beam.
    if (lengthM < 100 * ROUNDING_M) continue;
    const inward = cross(minus(aperture[i], apex), rim);
    const scale = 1 / norm(inward);
    const normal = times(inward, side * scale);
    planes.push({ normal, offset: dot(normal, apex) - widening * lengthM * scale });
  }
  if (planes.length < 4) return undefined;
  return { apex, planes, mirrors: [...beam.mirrors, surface], aperture, transmissions: beam.transmissions };
}

/** How many surfaces stand in the way of every ray on its way from a beam's last mirror to that of its reflection. */
export function countScreens(scene: Scene, beam: Beam, { aperture, mirrors }: Beam): number {
  const { apex } = beam;
  const mirror = beam.planes.at(0);
  const end = centroid(aperture);
  const start = mirror ? between(apex, end, crossingShare(mirror, apex, end)) : apex;
  if (!(distance(start, end) > 0)) return 0;
  let count = 0;
  for (const screen of scene.surfaceTree.along(start, end, 0)) {
    const { plane, solidSides } = screen;
    if (!solidSides || screen === mirrors.at(-1) || screen === mirrors.at(-2)) continue;
    // A convex screen that hides the corners of the aperture hides all of it.
    const hides = (corner: Vector): boolean => {
      const share = crossingShare(plane, apex, corner);
      if (!(share < 1 - ROUNDING_M)) return false;
      const point = between(apex, corner, share);
      return (!mirror || heightAbove(mirror, point) > 0) && isAboveAll(solidSides, point, 0);
    };
    if (aperture.every(hides)) count++;
  }
  return count;
}
