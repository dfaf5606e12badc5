import type { Vector } from '../../dsp/vector.js';
import { decodeDrawing } from './code-pages.js';
import { faultAt, type Drawing, type Shape } from './drawing.js';
import { statementsOf } from './obj.js';

const HEADER_BYTES = 84;
/** A normal, three corners, and two bytes of colour. */
const TRIANGLE_BYTES = 50;

function* binaryShapes(bytes: Buffer, count: number): Generator<Shape> {
  const cornerAt = (at: number): Vector => [
    bytes.readFloatLE(at),
    bytes.readFloatLE(at + 4),
    bytes.readFloatLE(at + 8),
  ];
  for (let at = HEADER_BYTES; at < HEADER_BYTES + count * TRIANGLE_BYTES; at += TRIANGLE_BYTES) {
    yield {
      kind: 'face',
      corners: [cornerAt(at + 12), cornerAt(at + 24), cornerAt(at + 36)],
      layers: ['default'],
      line: 1,
    };
  }
}

function* textShapes(text: string, file: string): Generator<Shape> {
  let layers = ['default'];
  let face: { corners: Vector[]; line: number } | undefined;
  let last = { keyword: '', line: 1 };
  for (const { words, line } of statementsOf(text)) {
    const keyword = words[0].toLowerCase();
    const fault = (cause: string): Error => faultAt(file, line, `${cause}. Export it again.`);
    if (keyword === 'solid') layers = [words.slice(1).join(' ') || 'default'];
    else if (keyword === 'facet' && !face) face = { corners: [], line };
    else if (keyword === 'vertex' && face) {
      const [x, y, z] = words.slice(1).map(Number);
      if (words.length !== 4 || ![x, y, z].every(Number.isFinite)) {
        throw fault('a vertex needs three numbers with decimal points, as in "vertex 1.5 0 3"');
      }
      face.corners.push([x, y, z]);
    } else if (keyword === 'endfacet' && face) {
      if (face.corners.length < 3) throw fault('this facet has fewer than three vertices');
      yield { kind: 'face', ...face, layers, mayBend: true };
      face = undefined;
    } else if (!/^(outer|endloop|endsolid|end|colou?r)$/.test(keyword)) {
      throw fault(`"${words[0].slice(0, 20)}" cannot stand here in an STL file`);
    }
    last = { keyword, line };
  }
  if (face || !/^end(solid)?$/.test(last.keyword))
    throw faultAt(file, last.line, 'the file is cut short here. Copy or export it again.');
}

/** STL, as text or binary. It states no unit, and the solids of a text file are its layers. */
export function readStl(raw: Uint8Array, file: string, wantedLayers: readonly string[]): Drawing {
  const bytes = Buffer.from(raw.buffer, raw.byteOffset, raw.length);
  const count = bytes.length < HEADER_BYTES ? Infinity : bytes.readUInt32LE(HEADER_BYTES - 4);
  const spareBytes = bytes.length - HEADER_BYTES - count * TRIANGLE_BYTES;
  // Many binary files start with "solid" too. Four letters of text would count over 150 million triangles.
  if (spareBytes >= 0 && spareBytes < TRIANGLE_BYTES)
    return { format: 'binary STL', shapes: binaryShapes(bytes, count) };
  const text = decodeDrawing(bytes, wantedLayers);
  if (/^\s*solid/i.test(text) && !text.includes('\0')) return { format: 'STL', shapes: textShapes(text, file) };
  const held = Math.max(0, Math.floor((bytes.length - HEADER_BYTES) / TRIANGLE_BYTES));
  const cause =
    Number.isFinite(count) && text.includes('\0')
      ? `it holds ${held} triangles, but its header counts ${count}`
      : 'it is no STL file';
  throw faultAt(file, undefined, `${cause}. Copy or export it again.`);
}
