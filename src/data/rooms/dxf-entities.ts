import { cross, plus, times, unit, UP, type Vector } from '../../dsp/vector.js';
import { faultAt } from './drawing.js';
import type { DxfRecord } from './dxf-records.js';

export type Geometry = { faces: Vector[][] } | { outline: Vector[] };
export type Transform = (point: Vector) => Vector;

/** A curve becomes flat walls that each turn by at most this. */
const CHORD_ANGLE = Math.PI / 12;

// The flags of POLYLINE and VERTEX, in group 70.
const CLOSED = 1;
const IN_3D = 8;
const POLYGON_MESH = 16;
const CLOSED_IN_N = 32;
const POLYFACE_MESH = 64;
const SPLINE_FRAME_VERTEX = 16;
const MESH_VERTEX = 64;

export function pointOf(record: DxfRecord, code = 10): Vector {
  return [record.number(code), record.number(code + 10), record.number(code + 20)];
}

/** From a flat entity's own coordinates to the world's, by DXF's arbitrary axis algorithm. Mirrored entities need it. */
export function objectToWorld(record: DxfRecord): Transform {
  const extrusion: Vector = [record.number(210), record.number(220), record.number(230, 1)];
  const z = extrusion.some((part) => part !== 0) ? unit(extrusion) : UP;
  const x = unit(cross(Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64 ? [0, 1, 0] : UP, z));
  const y = cross(z, x);
  return (point) => plus(plus(times(x, point[0]), y, point[1]), z, point[2]);
}

function arc([x, y, z]: Vector, radius: number, start: number, sweep: number): Vector[] {
  const chords = Math.max(1, Math.ceil(Math.abs(sweep) / CHORD_ANGLE - 1e-9));
  return Array.from({ length: chords + 1 }, (_, i) => {
    const angle = start + (sweep * i) / chords;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), z];
  });
}

/** `bulge` is the tangent of a quarter of the angle through which the stretch to the next vertex turns. */
interface Vertex {
  x: number;
  y: number;
  bulge: number;
}

function flatPolyline(record: DxfRecord, vertices: Vertex[], z: number): Geometry {
  const all = record.number(70) & CLOSED ? [...vertices, ...vertices.slice(0, 1)] : vertices;
  const points = all.flatMap(({ x, y, bulge }, i): Vector[] => {
    const next = all.at(i + 1);
    if (!next || Math.abs(bulge) < 1e-6) return [[x, y, z]];
    const aside = (1 / bulge - bulge) / 4;
    const [cx, cy] = [(x + next.x) / 2 - aside * (next.y - y), (y + next.y) / 2 + aside * (next.x - x)];
    return arc([cx, cy, z], Math.hypot(x - cx, y - cy), Math.atan2(y - cy, x - cx), 4 * Math.atan(bulge)).slice(0, -1);
  });
  return { outline: points.map(objectToWorld(record)) };
}

function lightPolyline(record: DxfRecord): Geometry {
  const vertices: Vertex[] = [];
  for (const group of record.groups) {
    const vertex = vertices.at(-1);
    if (group.code === 10) vertices.push({ x: record.numberIn(group), y: 0, bulge: 0 });
    else if (vertex && group.code === 20) vertex.y = record.numberIn(group);
    else if (vertex && group.code === 42) vertex.bulge = record.numberIn(group);
  }
  return flatPolyline(record, vertices, record.number(38));
}

function polyfaceMesh({ members, file }: DxfRecord): Geometry {
  const points = members.filter((member) => member.number(70) & MESH_VERTEX).map((member) => pointOf(member));
  const faces = members
    .filter((member) => !(member.number(70) & MESH_VERTEX))
    .map((face) => {
      // A negative number only hides a side.
      const numbers = [71, 72, 73, 74].map((code) => Math.abs(face.number(code))).filter((number) => number > 0);
      if (numbers.every((number) => Number.isInteger(number) && number <= points.length)) {
        return numbers.map((number) => points[number - 1]);
      }
      throw faultAt(file, face.line, 'this face uses a vertex that its mesh lacks. Export it again.');
    });
  return { faces };
}

function polygonMesh(record: DxfRecord, points: Vector[]): Geometry | undefined {
  const [rows, columns, flags] = [record.number(71), record.number(72), record.number(70)];
  if (![rows, columns].every((count) => Number.isInteger(count) && count > 0) || rows * columns !== points.length) {
    return undefined;
  }
  const at = (row: number, column: number): Vector => points[(row % rows) * columns + (column % columns)];
  const faces: Vector[][] = [];
  for (let row = 0; row < (flags & CLOSED ? rows : rows - 1); row++) {
    for (let column = 0; column < (flags & CLOSED_IN_N ? columns : columns - 1); column++) {
      faces.push([at(row, column), at(row + 1, column), at(row + 1, column + 1), at(row, column + 1)]);
    }
  }
  return { faces };
}

function polyline(record: DxfRecord): Geometry | undefined {
  const flags = record.number(70);
  if (flags & POLYFACE_MESH) return polyfaceMesh(record);
  const members = record.members.filter((member) => !(member.number(70) & SPLINE_FRAME_VERTEX));
  const points = members.map((member) => pointOf(member));
  if (flags & POLYGON_MESH) return polygonMesh(record, points);
  if (flags & IN_3D) return { outline: flags & CLOSED ? [...points, ...points.slice(0, 1)] : points };
  const vertices = points.map(([x, y], i) => ({ x, y, bulge: members[i].number(42) }));
  return flatPolyline(record, vertices, record.number(30));
}

function circularArc(record: DxfRecord): Geometry {
  const [start, end] = [record.number(50), record.number(51)];
  const sweep = (((end - start) % 360) + 360) % 360 || 360;
  const points = arc(pointOf(record), record.number(40), (start * Math.PI) / 180, (sweep * Math.PI) / 180);
  return { outline: points.map(objectToWorld(record)) };
}

/** What an entity draws, in world coordinates; undefined for a kind that makes no surface. */
export function geometryOf(record: DxfRecord): Geometry | undefined {
  switch (record.type) {
    case '3DFACE': {
      const codes = record.text(13) === undefined ? [10, 11, 12] : [10, 11, 12, 13];
      return { faces: [codes.map((code) => pointOf(record, code))] };
    }
    case 'LINE':
      return { outline: [pointOf(record), pointOf(record, 11)] };
    case 'LWPOLYLINE':
      return lightPolyline(record);
    case 'POLYLINE':
      return polyline(record);
    case 'ARC':
    case 'CIRCLE':
      return circularArc(record);
    default:
      return undefined;
  }
}
