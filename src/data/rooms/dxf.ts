import { minus, plus, UP, type Vector } from '../../dsp/vector.js';
import { LIMITS } from '../limits.js';
import { faultAt, type Drawing, type Shape } from './drawing.js';
import { geometryOf, objectToWorld, pointOf, type Transform } from './dxf-entities.js';
import { parseDxf, type DxfFile, type DxfRecord } from './dxf-records.js';

/** By the value of $INSUNITS, in which 0 stands for no unit. */
const METRES_PER_UNIT: Record<number, number | undefined> = {
  1: 0.0254,
  2: 0.3048,
  3: 1609.344,
  4: 0.001,
  5: 0.01,
  6: 1,
  7: 1000,
  10: 0.9144,
  13: 1e-6,
  14: 0.1,
  15: 10,
  16: 100,
  21: 1200 / 3937,
};
/** Blocks that hold copies of blocks can stand for any number. */
const MOST_ENTITIES = 1_000_000;
const IN_PAPER_SPACE = 67;
const EXTERNAL_BLOCK = 4;

/** Where a block's entities go. */
interface Placement {
  transform: Transform;
  /** The layer of the INSERT, which those on layer 0 take. */
  layer: string;
  depth: number;
}

function unitOf({ header }: DxfFile): number | undefined {
  const at = header?.groups.findIndex(({ code, value }) => code === 9 && value.toUpperCase() === '$INSUNITS') ?? -1;
  const group = at < 0 ? undefined : header?.groups.at(at + 1);
  return header && group && METRES_PER_UNIT[header.numberIn(group)];
}

/** From a block's coordinates to those in which it is inserted, for each copy of a rectangular array. */
function* copiesOf(insert: DxfRecord, block: DxfRecord): Generator<Transform> {
  const [base, at, toWorld] = [pointOf(block), pointOf(insert), objectToWorld(insert)];
  const [scaleX, scaleY, scaleZ, columns, rows] = [41, 42, 43, 70, 71].map((code) => insert.number(code, 1));
  const [columnStep, rowStep, degrees] = [44, 45, 50].map((code) => insert.number(code));
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  for (let row = 0; row < Math.max(1, rows); row++) {
    for (let column = 0; column < Math.max(1, columns); column++) {
      yield (point) => {
        const own = minus(point, base);
        const [x, y] = [own[0] * scaleX + column * columnStep, own[1] * scaleY + row * rowStep];
        return toWorld(plus(at, [x * cos - y * sin, x * sin + y * cos, own[2] * scaleZ]));
      };
    }
  }
}

/** How high an entity's thickness makes it. */
function heightOf(entity: DxfRecord, transform: Transform): number {
  const origin: Vector = [0, 0, 0];
  return entity.number(39) * (transform(objectToWorld(entity)(UP))[2] - transform(origin)[2]);
}

function shapesOf({ blocks, entities }: DxfFile): Generator<Shape> {
  let visited = 0;
  function* shapesIn(records: DxfRecord[], { transform, layer: outer, depth }: Placement): Generator<Shape> {
    for (const entity of records) {
      if (entity.number(IN_PAPER_SPACE) === 1) continue;
      const { type, file, line } = entity;
      const own = entity.text(8) ?? '0';
      const layer = own === '0' ? outer : own;
      const drawn = { layers: [layer], line };
      const block = type === 'INSERT' ? blocks.get(entity.text(2)?.toUpperCase() ?? '') : undefined;
      const geometry = geometryOf(entity);
      if (block && !(block.number(70) & EXTERNAL_BLOCK)) {
        for (const copy of copiesOf(entity, block)) {
          visited += 1 + block.members.length;
          if (visited > MOST_ENTITIES || depth >= LIMITS.nesting) {
            const cause = `with this block the drawing has over ${MOST_ENTITIES} entities, or a block inside itself`;
            throw faultAt(file, line, `${cause}. Save the walls alone as a new drawing.`);
          }
          yield* shapesIn(block.members, { transform: (point) => transform(copy(point)), layer, depth: depth + 1 });
        }
      } else if (!geometry) {
        yield { ...drawn, kind: 'other', what: type === 'INSERT' ? 'INSERT of a block that is not in the file' : type };
      } else if ('faces' in geometry) {
        for (const corners of geometry.faces) yield { ...drawn, kind: 'face', corners: corners.map(transform) };
      } else {
        const points = geometry.outline.map(transform);
        yield { ...drawn, kind: 'outline', points, thickness: heightOf(entity, transform) };
      }
    }
  }
  return shapesIn(entities, { transform: (point) => point, layer: '0', depth: 0 });
}

/** The model space of an ASCII DXF file, with its blocks put in their places. */
export function readDxf(text: string, file: string): Drawing {
  const dxf = parseDxf(text, file);
  return { metresPerUnit: unitOf(dxf), shapes: shapesOf(dxf) };
}
