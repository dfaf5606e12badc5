import { cross, unit, UP, type Vector } from '../../../dsp/vector.js';
import { faultAt } from '../drawing.js';
import type { DrawnAs } from '../floor-plan.js';
import { byAxes, type Transform } from '../transform.js';
import { arc, ellipse, spline } from './curves.js';
import { multiline } from './multiline.js';
import type { DxfRecord } from './records.js';

type Geometry = { faces: Vector[][]; mayBend?: boolean } | { outlines: Vector[][]; width?: number; drawn?: DrawnAs };

const ANNOTATIONS =
  /^(M?TEXT|RTEXT|ATTDEF|\w*DIMENSION|\w*LEADER|TOLERANCE|POINT|XLINE|RAY|VIEWPORT|ACAD_TABLE|OLE2?FRAME|LIGHT|SUN)$/;

const LACKS_A_VERTEX = 'this face uses a vertex that its mesh lacks. Export it again.';

// The flags of POLYLINE and VERTEX, in group 70.
const CLOSED = 1;
const IN_3D = 8;
const POLYGON_MESH = 16;
const CLOSED_IN_N = 32;
const POLYFACE_MESH = 64;
const SPLINE_FRAME_VERTEX = 16;
const MESH_VERTEX = 64;

/** From a flat entity's own coordinates to the world's, by DXF's arbitrary axis algorithm. Mirrored entities need it. */
export function objectToWorld(record: DxfRecord): Transform {
  const z = record.extrusion();
  const x = unit(cross(Math.abs(z[0]) < 1 / 64 && Math.abs(z[1]) < 1 / 64 ? [0, 1, 0] : UP, z));
  return byAxes(x, cross(z, x), z);
}

/** `bulge` is the tangent of a quarter of the angle through which the stretch to the next vertex turns. */
interface Vertex {
  x: number;
  y: number;
  bulge: number;
}

function flatPolyline(record: DxfRecord, vertices: Vertex[], z: number, width: number): Geometry {
  const all = record.number(70) & CLOSED ? [...vertices, ...vertices.slice(0, 1)] : vertices;
  const points = all.flatMap(({ x, y, bulge }, i): Vector[] => {
    const next = all.at(i + 1);
    if (!next || Math.abs(bulge) < 1e-6) return [[x, y, z]];
    const aside = (1 / bulge - bulge) / 4;
    const [cx, cy] = [(x + next.x) / 2 - aside * (next.y - y), (y + next.y) / 2 + aside * (next.x - x)];
    return arc([cx, cy, z], Math.hypot(x - cx, y - cy), Math.atan2(y - cy, x - cx), 4 * Math.atan(bulge)).slice(0, -1);
  });
  return { outlines: [points.map(objectToWorld(record))], width };
}

function lightPolyline(record: DxfRecord): Geometry {
  const vertices = record.runs(10).map((run) => ({ x: run.number(10), y: run.number(20), bulge: run.number(42) }));
  return flatPolyline(record, vertices, record.number(38), record.number(43) || record.number(40));
}

function polyfaceMesh({ members, file }: DxfRecord): Geometry {
  const points = members.filter((member) => member.number(70) & MESH_VERTEX).map((member) => member.point());
  const faces = members
    .filter((member) => !(member.number(70) & MESH_VERTEX))
    .map((face) => {
      // A negative number only hides a side.
      const numbers = [71, 72, 73, 74].map((code) => Math.abs(face.number(code))).filter((number) => number > 0);
      if (numbers.every((number) => Number.isInteger(number) && number <= points.length)) {
        return numbers.map((number) => points[number - 1]);
      }
      throw faultAt(file, face.line, LACKS_A_VERTEX);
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
  const points = members.map((member) => member.point());
  if (flags & POLYGON_MESH) return polygonMesh(record, points);
  if (flags & IN_3D) return { outlines: [flags & CLOSED ? [...points, ...points.slice(0, 1)] : points] };
  const vertices = points.map(([x, y], i) => ({ x, y, bulge: members[i].number(42) }));
  return flatPolyline(record, vertices, record.number(30), record.number(40));
}

function circularArc(record: DxfRecord): Geometry {
  const [start, end] = [record.number(50), record.number(51)];
  const sweep = (((end - start) % 360) + 360) % 360 || 360;
  const points = arc(record.point(), record.number(40), (start * Math.PI) / 180, (sweep * Math.PI) / 180);
  return { outlines: [points.map(objectToWorld(record))] };
}

/** A MESH without its smoothing. Each face is the number of its corners, and then their numbers. */
function mesh(record: DxfRecord): Geometry | undefined {
  const [points, list] = [record.points(), record.runs(93).at(0)];
  if (!list) return undefined;
  const numbers = list.numbers(90).slice(0, list.number(93));
  const faces: Vector[][] = [];
  for (let at = 0; at < numbers.length; at += 1 + numbers[at]) {
    const corners = numbers.slice(at + 1, at + 1 + numbers[at]);
    if (corners.length !== numbers[at] || !corners.every((corner) => corner in points)) {
      throw faultAt(record.file, list.line, LACKS_A_VERTEX);
    }
    faces.push(corners.map((corner) => points[corner]));
  }
  return { faces, mayBend: true };
}

/** A filled quadrilateral lists its corners in zigzag. A triangle is an arrowhead, or a piece of a larger fill. */
function filled(record: DxfRecord): Geometry | undefined {
  const [a, b, d, c] = [10, 11, 12, 13].map((code) => objectToWorld(record)(record.point(code)));
  if (Math.abs(record.extrusion()[2]) < 0.999) return { faces: [record.text(13) ? [a, b, c, d] : [a, b, d]] };
  return record.text(13) === undefined || String(c) === String(d) ? undefined : { outlines: [[a, b, c, d, a]] };
}

/** Whether an entity that makes no surface cannot have been meant for one. A hatch may be tied to lines round it. */
export function isAnnotation(record: DxfRecord): boolean {
  return ANNOTATIONS.test(record.type) || (record.type === 'HATCH' && record.number(71) === 1);
}

/** What an entity draws, in world coordinates; undefined for a kind that makes no surface. */
export function geometryOf(record: DxfRecord): Geometry | undefined {
  switch (record.type) {
    case '3DFACE': {
      const codes = record.text(13) === undefined ? [10, 11, 12] : [10, 11, 12, 13];
      return { faces: [codes.map((code) => record.point(code))] };
    }
    case 'LINE':
      return { outlines: [[record.point(), record.point(11)]] };
    case 'LWPOLYLINE':
      return lightPolyline(record);
    case 'POLYLINE':
      return polyline(record);
    case 'ARC':
    case 'CIRCLE':
      return circularArc(record);
    case 'ELLIPSE':
      return { outlines: [ellipse(record)] };
    case 'SPLINE': {
      const points = spline(record);
      return points && { outlines: [points] };
    }
    case 'MLINE': {
      const outlines = multiline(record);
      return outlines && { outlines, drawn: record.number(73) > 1 && record.number(40, 1) !== 0 ? 'faces' : undefined };
    }
    case 'MESH':
      return mesh(record);
    case 'SOLID':
    case 'TRACE':
      return filled(record);
    default:
      return undefined;
  }
}
