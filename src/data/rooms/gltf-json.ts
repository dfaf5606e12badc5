// The part of a glTF file's JSON that holds its geometry. glTF-Transform trusts its input, so this is checked first.
import * as z from 'zod/mini';
import { faultAt } from './drawing.js';

const COUNT = z.int().check(z.nonnegative());
const INDEX = z.optional(COUNT);
const NAME = z.catch(z.optional(z.string()), undefined);
const numbers = (length: number): z.ZodMiniOptional<z.ZodMiniArray<z.ZodMiniNumber<number>>> =>
  z.optional(z.array(z.number()).check(z.length(length)));
const listOf = <Shape extends z.core.$ZodShape>(
  shape: Shape,
): z.ZodMiniDefault<z.ZodMiniArray<z.ZodMiniObject<Shape>>> => z._default(z.array(z.object(shape)), []);
const STORED = { bufferView: COUNT, byteOffset: INDEX };

const GEOMETRY = z.object({
  asset: z.object({ version: z.string() }),
  extensionsRequired: z._default(z.array(z.string()), []),
  buffers: listOf({ uri: z.optional(z.string()), byteLength: COUNT }),
  bufferViews: listOf({ buffer: COUNT, byteOffset: INDEX, byteLength: COUNT, byteStride: INDEX }),
  accessors: listOf({
    ...STORED,
    bufferView: INDEX,
    componentType: COUNT,
    normalized: z.optional(z.boolean()),
    count: COUNT,
    type: z.string(),
    sparse: z.optional(
      z.object({ count: COUNT, indices: z.object({ ...STORED, componentType: COUNT }), values: z.object(STORED) }),
    ),
  }),
  materials: listOf({ name: NAME }),
  meshes: listOf({
    name: NAME,
    primitives: listOf({ attributes: z.object({ POSITION: INDEX }), indices: INDEX, material: INDEX, mode: INDEX }),
  }),
  nodes: listOf({
    name: NAME,
    mesh: INDEX,
    children: z.optional(z.array(COUNT)),
    matrix: numbers(16),
    translation: numbers(3),
    rotation: numbers(4),
    scale: numbers(3),
    extensions: z.optional(
      z.object({
        KHR_node_visibility: z.optional(z.object({ visible: z.optional(z.boolean()) })),
        EXT_mesh_gpu_instancing: z.optional(z.object({})),
      }),
    ),
  }),
  scenes: listOf({ nodes: z.optional(z.array(COUNT)) }),
  scene: INDEX,
});
export type GltfGeometry = z.infer<typeof GEOMETRY>;

/** By componentType, from 5120. */
const COMPONENT_BYTES = [1, 1, 2, 2, undefined, 4, 4];
const COMPONENTS: Record<string, number | undefined> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};
const COMPRESSED = /draco|meshopt/;

/** Without textures, skins, animations and cameras. */
export function geometryIn(json: unknown, file: string): GltfGeometry {
  const version = z.safeParse(z.pick(GEOMETRY, { asset: true }), json).data?.asset.version;
  if (!version?.startsWith('2.')) throw faultAt(file, undefined, 'it is no glTF 2 file. Export it as one.');
  const { data, error } = z.safeParse(GEOMETRY, json);
  if (!data) throw faultAt(file, undefined, `${error.issues[0].path.join('.')} is missing or wrong. Export it again.`);
  const compression = data.extensionsRequired.find((name) => COMPRESSED.test(name));
  if (compression) throw faultAt(file, undefined, `it is compressed (${compression}). Export it without compression.`);
  return { ...data, extensionsRequired: [] };
}

/** The first part that points to something which the file lacks. `bufferBytes` are the buffers' true sizes. */
export function brokenPart(gltf: GltfGeometry, bufferBytes: readonly number[]): string | undefined {
  const { bufferViews, accessors, meshes, nodes, scenes, materials } = gltf;
  const lacks = (list: readonly unknown[], index: number | undefined): boolean =>
    index !== undefined && index >= list.length;
  const overruns = (stored: {
    bufferView?: number;
    byteOffset?: number;
    componentType: number;
    count: number;
    type: string;
  }): boolean => {
    const bytes = (COMPONENT_BYTES[stored.componentType - 5120] ?? NaN) * (COMPONENTS[stored.type] ?? NaN);
    if (stored.bufferView === undefined) return Number.isNaN(bytes);
    const { byteLength = 0, byteStride = bytes } = bufferViews.at(stored.bufferView) ?? {};
    return !(byteStride >= bytes && (stored.byteOffset ?? 0) + (stored.count - 1) * byteStride + bytes <= byteLength);
  };
  const children = new Set<number>();
  const broken = {
    bufferViews: bufferViews.findIndex(
      ({ buffer, byteOffset = 0, byteLength }) => !(byteOffset + byteLength <= bufferBytes[buffer]),
    ),
    accessors: accessors.findIndex(
      ({ sparse, ...own }) =>
        overruns(own) ||
        (sparse &&
          [{ ...sparse.indices, type: 'SCALAR' }, sparse.values].some((part) =>
            overruns({ ...own, byteOffset: 0, ...part, count: sparse.count }),
          )),
    ),
    meshes: meshes.findIndex(({ primitives }) =>
      primitives.some(
        ({ attributes, indices, material }) =>
          lacks(accessors, attributes.POSITION) || lacks(accessors, indices) || lacks(materials, material),
      ),
    ),
    // A node has one parent at most.
    nodes: nodes.findIndex(
      (node) =>
        lacks(meshes, node.mesh) ||
        node.children?.some((child) => lacks(nodes, child) || children.size === children.add(child).size),
    ),
    scenes: scenes.findIndex((scene) => scene.nodes?.some((node) => lacks(nodes, node) || children.has(node))),
  };
  const [part, index] = Object.entries(broken).find(([, at]) => at >= 0) ?? [];
  return part ? `${part}.${index}` : lacks(scenes, gltf.scene) ? 'scene' : undefined;
}
