import { posix } from 'node:path';
import { dataFault, SetupError, type Place } from '../../input/errors.js';
import { DRAWING_FILE, whyNotRead } from './drawing-formats.js';
import { DRAWING_LIMITS, faultAt, tooManyShapes, type Drawing, type ReadBeside, type Shape } from './drawing.js';
import { readDxf } from './dxf/read.js';
import { readObj } from './obj.js';
import { readPly } from './ply.js';
import { readStl } from './stl.js';

/** Gives a file's bytes, or throws a DataError. */
export type ReadFile = (path: string) => Promise<Uint8Array>;

/** No map's coordinates are larger, in millimetres. */
const FARTHEST = 1e12;

/** The path of a file that another names. */
export function pathBeside(file: string, typed: string): string {
  const path = typed.replaceAll('\\', '/');
  return /^(\/|[a-z]:)/i.test(path) ? path : posix.join(posix.dirname(file), path);
}

function* checked(shapes: Iterable<Shape>, file: string): Generator<Shape> {
  let count = 0;
  for (const shape of shapes) {
    if (++count > DRAWING_LIMITS.shapes) throw tooManyShapes(file, shape.line);
    const points = shape.kind === 'outline' ? shape.points : shape.kind === 'other' ? [] : shape.corners;
    if (!points.every(([x, y, z]) => Math.abs(x) + Math.abs(y) + Math.abs(z) < FARTHEST)) {
      throw faultAt(
        file,
        shape.line,
        `a corner of the ${shape.kind} number ${count} is at no finite place. Export it again.`,
      );
    }
    yield shape;
  }
}

async function drawingIn(
  bytes: Uint8Array,
  file: string,
  beside: ReadBeside,
  layers: readonly string[],
): Promise<Drawing> {
  const extension = posix.extname(file).toLowerCase();
  if (extension === '.dxf') return readDxf(bytes, file, layers);
  if (extension === '.obj') return readObj(bytes, file, layers);
  if (extension === '.stl') return readStl(bytes, file, layers);
  if (extension === '.ply') return readPly(bytes, file);
  if (extension === '.xml') return (await import('./mitsuba/read.js')).readMitsuba(bytes, file, beside);
  return (await import('./gltf.js')).readGltf(bytes, file, beside);
}

/** Reads a drawing or a scene, with the files that it names. `namedAt` is blamed if it cannot be opened. */
export async function readDrawing(
  path: string,
  read: ReadFile,
  { namedAt = {}, layers = [] }: { namedAt?: Place; layers?: readonly string[] } = {},
): Promise<Drawing> {
  let bytesLeft = DRAWING_LIMITS.bytes;
  async function open(file: string, place: Place): Promise<{ file: string; bytes: Uint8Array }> {
    const fault = (cause: string): SetupError =>
      new SetupError([{ file: place.file, line: place.line, column: place.column, message: `${file}: ${cause}` }]);
    if (file === path && !DRAWING_FILE.test(file)) throw fault(whyNotRead(file));
    const bytes = await read(file).catch((error: unknown) => {
      throw fault(dataFault(error).message);
    });
    if ((bytesLeft -= bytes.length) < 0) {
      throw fault(
        `${file === path ? 'it' : 'with it the scene'} is over 50 MB. Save the walls alone as a new drawing.`,
      );
    }
    if (Buffer.from(bytes.subarray(0, 24)).toString() === 'version https://git-lfs.') {
      throw fault('it is a pointer of Git LFS, and not the file itself. Fetch that with "git lfs pull".');
    }
    return { file, bytes };
  }
  const { bytes } = await open(path, namedAt);
  const drawing = await drawingIn(bytes, path, (name, from) => open(pathBeside(from.file, name), from), layers);
  return { ...drawing, shapes: checked(drawing.shapes, path) };
}
