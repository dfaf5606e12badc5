import { lasting, type Vector } from '../../dsp/vector.js';
import type { FlatPlanes } from '../../dsp/geometry/box-tree.js';
import { heightAbove, mirrorImage } from '../../dsp/geometry/plane.js';
import type { Surface } from '../prepare/surfaces.js';
import { ROUNDING_M } from '../prepare/tiles.js';

/** What every ray of some bundle has passed through. */
export interface Screening {
  transmissions: number;
  /** A bound on the amplitude that those surfaces let through. */
  most: number;
}

/** An antenna's image in a sequence of mirrors, from which the rays seem to come. */
export interface Image extends Screening {
  apex: Vector;
  mirror: Surface | undefined;
  parent: Image | undefined;
  /** How many mirrors there are, and how many of them are details. */
  order: number;
  details: number;
}

/** All the rays that leave an antenna and reflect off one sequence of surfaces (Heckbert and Hanrahan, 1984). */
export interface Beam extends Image {
  /** The beam is what lies above all of these. The first is its last mirror. */
  planes: FlatPlanes;
}

export function beamFrom(antenna: Vector): Beam {
  return {
    apex: antenna,
    planes: [],
    mirror: undefined,
    parent: undefined,
    order: 0,
    details: 0,
    transmissions: 0,
    most: 1,
  };
}

/** A beam to keep, without its planes. Beams themselves must die young, or V8 would place them all among the old objects. */
export function imageOf({ apex, mirror, parent, order, details, transmissions, most }: Image): Image {
  return {
    apex: lasting(apex),
    mirror,
    parent: parent && imageOf(parent),
    order,
    details,
    transmissions,
    most,
  };
}

/** In order from the antenna. */
export function mirrorsOf(image: Image): Surface[] {
  const mirrors: Surface[] = [];
  for (let at: Image | undefined = image; at?.mirror; at = at.parent) mirrors.push(at.mirror);
  return mirrors.reverse();
}

/** The height of a point above the plane that starts at `at`. */
export function heightOver(planes: FlatPlanes, at: number, point: Vector): number {
  return planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] - planes[at + 3];
}

/** The corners of the latest aperture, as x, y and z, and room for clipping it. Most beams live too briefly to own theirs. */
let [corners, clipped] = [new Float64Array(96), new Float64Array(96)];
let cornersEnd = 0;

/** Leaves in `corners` the part of a surface's outline that lies in a beam (Sutherland and Hodgman). */
function clipToBeam({ outline }: Surface, planes: FlatPlanes): void {
  const room = 3 * outline.length + planes.length;
  if (corners.length < room) [corners, clipped] = [new Float64Array(2 * room), new Float64Array(2 * room)];
  let from = corners;
  let to = clipped;
  let end = 0;
  for (let i = 0; i < outline.length; i++) for (let axis = 0; axis < 3; axis++) from[end++] = outline[i][axis];
  for (let at = planes.length - 4; at >= 0 && end >= 9; at -= 4) {
    const x = planes[at];
    const y = planes[at + 1];
    const z = planes[at + 2];
    const offset = planes[at + 3];
    let kept = 0;
    let last = end - 3;
    let lastHeight = x * from[last] + y * from[last + 1] + z * from[last + 2] - offset;
    for (let i = 0; i < end; last = i, i += 3) {
      const height = x * from[i] + y * from[i + 1] + z * from[i + 2] - offset;
      if (height >= 0 !== lastHeight >= 0) {
        const share = lastHeight / (lastHeight - height);
        for (let axis = 0; axis < 3; axis++)
          to[kept++] = from[last + axis] + share * (from[i + axis] - from[last + axis]);
      }
      if (height >= 0) for (let axis = 0; axis < 3; axis++) to[kept++] = from[i + axis];
      lastHeight = height;
    }
    const spare = from;
    from = to;
    to = spare;
    end = kept;
  }
  corners = from;
  clipped = to;
  cornersEnd = end;
}

/** The part of its last mirror that the beam reaches which `reflectBeam` has just returned. */
export function latestAperture(): Vector[] {
  return Array.from({ length: cornersEnd / 3 }, (_, i) => [corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]]);
}

/** Adds the plane through the apex and a side of the aperture, tilted outward to touch a ball round the apex. */
function addSide(planes: number[], apex: Vector, at: number, sign: number, radiusM: number): void {
  const next = at + 3 < cornersEnd ? at + 3 : 0;
  const rx = corners[next] - corners[at];
  const ry = corners[next + 1] - corners[at + 1];
  const rz = corners[next + 2] - corners[at + 2];
  const lengthM = Math.sqrt(rx * rx + ry * ry + rz * rz);
  // So short a side has no direction to speak of. Leaving it out only widens the beam.
  if (lengthM < 100 * ROUNDING_M) return;
  const ax = corners[at] - apex[0];
  const ay = corners[at + 1] - apex[1];
  const az = corners[at + 2] - apex[2];
  let x = ay * rz - az * ry;
  let y = az * rx - ax * rz;
  let z = ax * ry - ay * rx;
  const apexM = Math.sqrt(x * x + y * y + z * z) / lengthM;
  const sin = radiusM / apexM;
  const scale = (sign * Math.sqrt(1 - sin * sin)) / (apexM * lengthM);
  const along = (ax * rx + ay * ry + az * rz) / (lengthM * lengthM);
  x = scale * x + (sin * (ax - along * rx)) / apexM;
  y = scale * y + (sin * (ay - along * ry)) / apexM;
  z = scale * z + (sin * (az - along * rz)) / apexM;
  planes.push(x, y, z, x * corners[at] + y * corners[at + 1] + z * corners[at + 2]);
}

/**
 * The part of a beam that a surface reflects, if any.
 *
 * @param radiusM Widens it to hold the beams of all antennas within this distance too.
 */
export function reflectBeam(beam: Beam, surface: Surface, radiusM = 0): Beam | undefined {
  const { plane } = surface;
  const height = heightAbove(plane, beam.apex);
  if (surface === beam.mirror || (surface.isOneSided && height < -radiusM)) return undefined;
  if (radiusM === 0 && Math.abs(height) < ROUNDING_M) return undefined;
  clipToBeam(surface, beam.planes);
  if (cornersEnd < 9) return undefined;

  const apex = mirrorImage(plane, beam.apex);
  const planes: number[] = [];
  // Antennas on both sides of the mirror may see anything in it.
  if (Math.abs(height) > radiusM) {
    const sign = Math.sign(height);
    planes.push(
      sign * plane.normal[0],
      sign * plane.normal[1],
      sign * plane.normal[2],
      sign * plane.offset + ROUNDING_M,
    );
    for (let at = 0; at < cornersEnd; at += 3) addSide(planes, apex, at, sign, radiusM);
    if (planes.length < 16) return undefined;
  }
  const { order, details, transmissions, most } = beam;
  return {
    apex,
    planes,
    mirror: surface,
    parent: beam,
    order: order + 1,
    details: details + Number(surface.isDetail),
    transmissions,
    most,
  };
}
