import type { Vector } from '../../../dsp/vector.js';
import { LIMITS } from '../../limits.js';
import {
  DRAWING_LIMITS,
  faultAt,
  tooManyShapes,
  type Drawing,
  type ReadBeside,
  type SceneMaterial,
  type Shape,
} from '../drawing.js';
import { readObj } from '../obj.js';
import { readPly } from '../ply.js';
import { combined, IN_PLACE, type Transform } from '../transform.js';
import { transformOf } from './placement.js';
import { materialOf } from './radio-material.js';
import { propertyOf, readSceneXml, type Element } from './xml.js';

const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
/** The faces of the shapes that need no file. */
const PLAIN_SHAPES = new Map<string, Vector[][]>([
  ['rectangle', [SQUARE.map(([a, b]) => [a, b, 0])]],
  [
    'cube',
    [-1, 1].flatMap((side) => [
      SQUARE.map(([a, b]): Vector => [side, a, b]),
      SQUARE.map(([a, b]): Vector => [a, side, b]),
      SQUARE.map(([a, b]): Vector => [a, b, side]),
    ]),
  ],
]);

function* everyElement(elements: readonly Element[]): Generator<Element> {
  for (const element of elements) {
    yield element;
    yield* everyElement(element.children);
  }
}

/** A mesh is parsed as far as it is asked for, and once, however often it is placed. */
function remembered(shapes: Iterable<Shape>): () => Generator<Shape> {
  const seen: Shape[] = [];
  return function* () {
    yield* seen;
    for (const shape of shapes) {
      seen.push(shape);
      yield shape;
    }
  };
}

class Scene {
  private readonly named = new Map<string | undefined, Element>();
  private readonly materials = new Map<Element, SceneMaterial>();
  private readonly meshes = new Map<Element, () => Iterable<Shape>>();
  private placed = 0;

  async load(objects: readonly Element[], read: ReadBeside): Promise<void> {
    const byName = new Map<string, () => Iterable<Shape>>();
    for (const element of everyElement(objects)) {
      const { id, type, as } = element.attributes;
      if (element.tag === 'alias') this.named.set(as, this.referredTo(element));
      else if (element.tag !== 'ref' && id !== undefined && !this.named.has(id)) this.named.set(id, element);
      if (element.tag !== 'shape' || (type !== 'ply' && type !== 'obj')) continue;
      const property = propertyOf(element, 'filename');
      const name = property?.attributes.value;
      if (!property || !name) throw faultAt(element.file, element.line, 'this shape has no filename. Give it one.');
      const key = `${element.file}\n${name}`;
      let mesh = byName.get(key);
      if (!mesh) {
        const { bytes, file } = await read(name, property);
        byName.set(key, (mesh = remembered((type === 'ply' ? readPly : readObj)(bytes, file).shapes)));
      }
      this.meshes.set(element, mesh);
    }
  }

  *shapesIn(objects: readonly Element[], outer: Transform, depth: number): Generator<Shape> {
    for (const object of objects) {
      const { type = '', id } = object.attributes;
      if (object.tag !== 'shape' || type === 'shapegroup') continue;
      if (++this.placed > DRAWING_LIMITS.shapes || depth > LIMITS.nesting)
        throw tooManyShapes(object.file, object.line);
      const parts = object.children.map((child) => (child.tag === 'ref' ? this.referredTo(child) : child));
      const transform = combined(
        transformOf(parts.find(({ tag }) => tag === 'transform' || tag === 'animation')),
        outer,
      );
      if (type === 'instance' || type === 'merge') {
        const members = parts.flatMap((part) => (part.attributes.type === 'shapegroup' ? part.children : part));
        yield* this.shapesIn(members, transform, depth + 1);
        continue;
      }
      const bsdf = parts.find(({ tag }) => tag === 'bsdf');
      const material = bsdf ? this.materialOf(bsdf) : { name: id ?? 'default' };
      const names = [material.name, bsdf?.attributes.id, id, id?.replace(/^mesh-/, '')];
      const drawn = { layers: [...new Set(names)].filter((name) => name !== undefined), line: object.line, material };
      const plain = PLAIN_SHAPES.get(type)?.map((corners) => ({ kind: 'face' as const, corners }));
      for (const shape of this.meshes.get(object)?.() ??
        plain ?? [{ kind: 'other' as const, what: `shape of the type ${type}` }]) {
        if (shape.kind === 'face')
          yield { ...drawn, kind: 'face', corners: shape.corners.map(transform), mayBend: true };
        else yield { ...shape, ...drawn };
      }
    }
  }

  private materialOf(bsdf: Element): SceneMaterial {
    const material = this.materials.get(bsdf) ?? materialOf(bsdf);
    this.materials.set(bsdf, material);
    return material;
  }

  private referredTo({ attributes: { id }, file, line }: Element): Element {
    const element = this.named.get(id);
    if (element) return element;
    throw faultAt(file, line, `nothing in the scene has the id "${id ?? ''}". Correct it.`);
  }
}

/** A Mitsuba scene as Sionna RT takes it: in metres, with z up, and with radio materials. */
export async function readMitsuba(bytes: Uint8Array, file: string, read: ReadBeside): Promise<Drawing> {
  const objects = await readSceneXml(bytes, file, read);
  const scene = new Scene();
  await scene.load(objects, read);
  return {
    format: 'Mitsuba scene',
    metresPerUnit: 1,
    up: 'z',
    isRadioScene: true,
    shapes: scene.shapesIn(objects, IN_PLACE, 0),
  };
}
