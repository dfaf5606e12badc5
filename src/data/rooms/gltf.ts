import { GLB_BUFFER, Logger, PlatformIO, Primitive, type Document, type GLTF, type Node } from '@gltf-transform/core';
import type { Vector } from '../../dsp/vector.js';
import { messageOf, UserError } from '../../input/errors.js';
import { decodeText } from '../../input/encoding.js';
import { LIMITS } from '../limits.js';
import {
  DRAWING_LIMITS,
  faultAt,
  tooManyShapes,
  type Drawing,
  type Drawn,
  type ReadBeside,
  type Shape,
} from './drawing.js';
import { brokenPart, geometryIn, type GltfGeometry } from './gltf-json.js';
import { byAxes, combined, IN_PLACE, type Transform } from './transform.js';

const PICTURE = /\.(png|jpe?g|webp|ktx2?|avif|dds|bmp|gif|tga|tiff?)$/i;
const MOST_NUMBERS = DRAWING_LIMITS.bytes / 4;

/** Keeps the library from the disk and the network: it gets the file itself, and its buffers through `read`. */
class Opener extends PlatformIO {
  constructor(private readonly open: (uri: string) => Promise<Uint8Array>) {
    super();
    this.setLogger(new Logger(Logger.Verbosity.SILENT));
  }

  protected readURI(uri: string, type: 'view'): Promise<Uint8Array<ArrayBuffer>>;
  protected readURI(uri: string, type: 'text'): Promise<string>;
  protected async readURI(uri: string): Promise<Uint8Array | string> {
    // It takes words from the start of the underlying buffer, so that must be the file's own.
    return PICTURE.test(uri) ? new Uint8Array() : new Uint8Array(await this.open(uri));
  }

  protected resolve(_: string, uri: string): string {
    return uri;
  }

  protected dirname(): string {
    return '';
  }
}

async function open(
  bytes: Uint8Array,
  file: string,
  read: ReadBeside,
): Promise<{ gltf: GltfGeometry; document: Document }> {
  const text = decodeText(bytes.subarray(0, 4)) === 'glTF' ? undefined : decodeText(bytes);
  const own = text === undefined ? bytes : Buffer.from(text);
  const opener = new Opener(async (uri) => (uri === '' ? own : (await read(decodeURIComponent(uri), { file })).bytes));
  try {
    const { json, resources } = await opener.readAsJSON('');
    const gltf = geometryIn(json, file);
    const broken = brokenPart(
      gltf,
      gltf.buffers.map(({ uri = GLB_BUFFER }) => (uri in resources ? resources[uri].length : 0)),
    );
    if (broken)
      throw faultAt(
        file,
        undefined,
        `${broken} points to something that the file lacks: it is damaged or cut short. Export it again.`,
      );
    const numbers = gltf.accessors.reduce((sum, { count }) => sum + count, 0);
    if (numbers > MOST_NUMBERS || gltf.nodes.length + gltf.accessors.length > DRAWING_LIMITS.shapes / 10)
      throw tooManyShapes(file, 1);
    return { gltf, document: await opener.readJSON({ json: gltf as GLTF.IGLTF, resources }) };
  } catch (error) {
    if (error instanceof UserError) throw error;
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : text?.slice(0, Number(position)).split('\n').length;
    const cause =
      error instanceof SyntaxError ? 'its JSON is damaged or cut short' : 'it is damaged, cut short, or of glTF 1';
    throw faultAt(file, line, `${cause}. Export it again, as glTF 2.`);
  }
}

function* shapesOf(primitive: Primitive, transform: Transform, drawn: Drawn, file: string): Generator<Shape> {
  const { TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitive.Mode;
  const [mode, positions, indices] = [primitive.getMode(), primitive.getAttribute('POSITION'), primitive.getIndices()];
  if (!positions || ![TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN].includes(mode)) {
    // Exporters add the rims of faces as lines.
    yield { ...drawn, kind: 'other', what: 'set of lines or points', isHarmless: 'unless named' };
    return;
  }
  const cornerAt = (n: number): Vector => {
    const index = indices?.getScalar(n) ?? n;
    if (index >= positions.getCount())
      throw faultAt(
        file,
        undefined,
        `a face of "${drawn.layers[0]}" uses a vertex that its mesh lacks. Export it again.`,
      );
    const [x, y, z] = positions.getElement(index, [0, 0, 0]);
    return transform([x, y, z]);
  };
  const count = (indices ?? positions).getCount();
  if (mode === TRIANGLES && count % 3 !== 0)
    throw faultAt(file, undefined, `"${drawn.layers[0]}" ends in mid-triangle. Export it again.`);
  for (let n = 0; n + 2 < count; n += mode === TRIANGLES ? 3 : 1) {
    yield { ...drawn, kind: 'face', corners: [mode === TRIANGLE_FAN ? 0 : n, n + 1, n + 2].map(cornerAt) };
  }
}

function* sceneOf(gltf: GltfGeometry, document: Document, file: string): Generator<Shape> {
  const root = document.getRoot();
  const stated = new Map(root.listNodes().map((node, i) => [node, gltf.nodes[i].extensions]));
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());
  const open: { node: Node; outer: Transform; groups: string[] }[] = tops
    .toReversed()
    .map((node) => ({ node, outer: IN_PLACE, groups: [] }));
  for (let next = open.pop(); next; next = open.pop()) {
    const { node, outer } = next;
    const matrix = node.getMatrix();
    const column = (i: number): Vector => [matrix[4 * i], matrix[4 * i + 1], matrix[4 * i + 2]];
    const transform = combined(byAxes(column(0), column(1), column(2), column(3)), outer);
    const groups = [node.getName(), ...next.groups].filter(Boolean).slice(0, LIMITS.nesting);
    const drawnAs = (...names: (string | undefined)[]): Drawn => {
      const layers = [...new Set(names)].filter((name): name is string => Boolean(name));
      return { layers: layers.length > 0 ? layers : ['default'], line: 1 };
    };
    if (stated.get(node)?.KHR_node_visibility?.visible === false) {
      yield { ...drawnAs(...groups), kind: 'other', what: 'invisible node', isHarmless: true };
      continue;
    }
    const mesh = node.getMesh();
    for (const primitive of mesh?.listPrimitives() ?? []) {
      const drawn = drawnAs(primitive.getMaterial()?.getName(), node.getName(), mesh?.getName(), ...groups);
      if (stated.get(node)?.EXT_mesh_gpu_instancing) yield { ...drawn, kind: 'other', what: 'mesh of GPU instances' };
      else yield* shapesOf(primitive, transform, drawn, file);
    }
    for (const child of node.listChildren().toReversed()) open.push({ node: child, outer: transform, groups });
  }
}

/** glTF 2, as JSON or GLB. By its standard it is in metres, with y up. */
export async function readGltf(bytes: Uint8Array, file: string, read: ReadBeside): Promise<Drawing> {
  const { gltf, document } = await open(bytes, file, read);
  return { format: 'glTF', metresPerUnit: 1, up: 'y', shapes: sceneOf(gltf, document, file) };
}
