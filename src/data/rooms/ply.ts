import type { Vector } from '../../dsp/vector.js';
import { faultAt, type Drawing, type Shape } from './drawing.js';

/** The size of a number, and how to read it. */
type NumberType = [bytes: number, read: (view: DataView, at: number, isLittleEndian: boolean) => number];

const TYPES: [name: RegExp, type: NumberType][] = [
  [/^(char|int8)$/, [1, (view, at) => view.getInt8(at)]],
  [/^(uchar|uint8)$/, [1, (view, at) => view.getUint8(at)]],
  [/^(short|int16)$/, [2, (view, at, little) => view.getInt16(at, little)]],
  [/^(ushort|uint16)$/, [2, (view, at, little) => view.getUint16(at, little)]],
  [/^(int|int32)$/, [4, (view, at, little) => view.getInt32(at, little)]],
  [/^(uint|uint32)$/, [4, (view, at, little) => view.getUint32(at, little)]],
  [/^(float|float32)$/, [4, (view, at, little) => view.getFloat32(at, little)]],
  [/^(double|float64)$/, [8, (view, at, little) => view.getFloat64(at, little)]],
];
const MOST_HEADER_BYTES = 2 ** 16;
const CUT_SHORT = 'the file ends before all that its header counts. Copy or export it again.';

interface Element {
  name: string;
  count: number;
  /** A list has the type of its length too. */
  properties: { name: string; type: NumberType; lengthType?: NumberType }[];
}

/** The numbers after the header, one by one. */
interface Body {
  next: (type: NumberType) => number;
  line: () => number | undefined;
}

function elementsOf(lines: string[], file: string): Element[] {
  const elements: Element[] = [];
  for (const [i, text] of lines.entries()) {
    const [keyword, ...words] = text.trim().split(/\s+/);
    const fault = (): Error =>
      faultAt(file, i + 1, `"${text.slice(0, 40)}" is no line of a PLY header. Export it again.`);
    const typeOf = (name: string): NumberType => {
      const type = TYPES.find(([names]) => names.test(name))?.[1];
      if (!type) throw fault();
      return type;
    };
    if (keyword === 'element') {
      if (!/^\d+$/.test(words[1])) throw fault();
      elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      const [lengthType, type = '', name = ''] = words[0] === 'list' ? words.slice(1) : [undefined, ...words];
      elements.at(-1)?.properties.push({
        name,
        type: typeOf(type),
        lengthType: lengthType === undefined ? undefined : typeOf(lengthType),
      });
    }
  }
  return elements.filter(({ properties }) => properties.length > 0);
}

function textBody(text: string, firstLine: number, file: string): Body {
  const words = text.matchAll(/\S+|\r\n?|\n/g);
  let line = firstLine;
  const next = (): number => {
    for (let word = words.next().value?.[0]; word !== undefined; word = words.next().value?.[0]) {
      if (/^\s/.test(word)) line++;
      else if (!Number.isNaN(Number(word)) || /^-?(nan|inf)/i.test(word)) return Number(word);
      else throw faultAt(file, line, `"${word.slice(0, 20)}" is not a number with a decimal point. Export it again.`);
    }
    throw faultAt(file, line, CUT_SHORT);
  };
  return { next, line: () => line };
}

function binaryBody(bytes: Buffer, isLittleEndian: boolean, file: string): Body {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  const next = ([size, read]: NumberType): number => {
    if ((at += size) > bytes.length) throw faultAt(file, undefined, CUT_SHORT);
    return read(view, at - size, isLittleEndian);
  };
  return { next, line: () => undefined };
}

function* shapesOf(elements: Element[], body: Body, file: string): Generator<Shape> {
  const layers = ['default'];
  const axes: Record<string, number[] | undefined> = { x: [], y: [], z: [] };
  const vertexAt = (index: number): Vector => {
    const [x, y, z] = [axes.x?.[index], axes.y?.[index], axes.z?.[index]];
    if (x !== undefined && y !== undefined && z !== undefined) return [x, y, z];
    throw faultAt(
      file,
      body.line(),
      `a face uses the vertex ${index}, which has no x, y and z before it. Export it again.`,
    );
  };
  for (const { name: element, count, properties } of elements) {
    const columns = properties.map(({ name }) =>
      element === 'vertex' && /^[xyz]$/.test(name) ? axes[name] : undefined,
    );
    for (let item = 0; item < count; item++) {
      for (let i = 0; i < properties.length; i++) {
        const { name, type, lengthType } = properties[i];
        const first = body.next(lengthType ?? type);
        columns[i]?.push(first);
        if (!lengthType) continue;
        const list: number[] = [];
        while (list.length < first) list.push(body.next(type));
        if (element !== 'face' || !/^vertex_ind(ex|ices)$/.test(name)) continue;
        yield { kind: 'face', corners: list.map(vertexAt), mayBend: true, layers, line: body.line() ?? 1 };
      }
    }
  }
  if (!elements.some(({ name, count }) => name === 'face' && count > 0)) {
    const what = elements.some(({ name }) => name === 'tristrips') ? 'strips of triangles' : 'point cloud';
    yield { kind: 'other', what, layers, line: 1 };
  }
}

/** Stanford's PLY, as text or binary. It states no unit. */
export function readPly(raw: Uint8Array, file: string): Drawing {
  const bytes = Buffer.from(raw.buffer, raw.byteOffset, raw.length);
  const head = bytes.toString('latin1', 0, MOST_HEADER_BYTES);
  const format = /^format +(ascii|binary_little_endian|binary_big_endian)\b/m.exec(head)?.[1];
  // The first byte of binary data may be that of a line feed.
  const end = (/^[^\n]*\r\n/.test(head) ? /^end_header *\r?\n/m : /^end_header *[\r\n]/m).exec(head);
  if (!/^(\xef\xbb\xbf)?ply\s/i.test(head) || !format || !end) {
    throw faultAt(
      file,
      1,
      'a PLY file starts with "ply", its format and a header up to "end_header". Export it again.',
    );
  }
  const lines = head.slice(0, end.index).split(/\r\n?|\n/);
  const rest = bytes.subarray(end.index + end[0].length);
  const body =
    format === 'ascii'
      ? textBody(rest.toString('latin1'), lines.length + 1, file)
      : binaryBody(rest, format.includes('little'), file);
  return { format: 'PLY', shapes: shapesOf(elementsOf(lines, file), body, file) };
}
