import { minus, norm, plus, times, type Vector } from '../../../dsp/vector.js';
import { LIMITS } from '../../limits.js';
import { foldName } from '../../../input/fold-name.js';
import { DRAWING_LIMITS, tooManyShapes, type Drawing, type Drawn, type Shape } from '../drawing.js';
import { prismOver } from '../prism.js';
import { IN_PLACE, type Transform } from '../transform.js';
import { boundaryOf, clipped, rimOfWipeout, type Clip } from './clipping.js';
import { geometryOf, isAnnotation, objectToWorld } from './entities.js';
import { parseDxf, type DxfFile, type DxfRecord } from './records.js';

const [INCH, SURVEY_FOOT] = [0.0254, 1200 / 3937];
/** By the value of $INSUNITS, in which 0 stands for no unit. */
const METRES_PER_UNIT = [
  ...[undefined, INCH, 12 * INCH, 1609.344, 1e-3, 0.01, 1, 1000, 1e-6 * INCH, 1e-3 * INCH, 0.9144],
  ...[1e-10, 1e-9, 1e-6, 0.1, 10, 100, 1e9, 149_597_870_700, 9.4607304725808e15, 3.0856775814914e16],
  ...[SURVEY_FOOT, SURVEY_FOOT / 12, 3 * SURVEY_FOOT, 5280 * SURVEY_FOOT],
];

// Group codes.
const INVISIBLE = 60;
const IN_PAPER_SPACE = 67;
// Flags of a block, and of a layer.
const EXTERNAL_BLOCK = 4;
const FROZEN = 1;

/** Where a block's entities go, and what they take from the INSERTs round them. */
interface Placement {
  transform: Transform;
  /** For those on layer 0. */
  layer: string;
  /** For those whose type of line is BYBLOCK. */
  lineType: string;
  frozen: readonly string[];
  clips: readonly Clip[];
  depth: number;
}

function unitOf({ header }: DxfFile): number | undefined {
  const variable = header?.runs(9).find((run) => run.text(9)?.toUpperCase() === '$INSUNITS');
  return variable && METRES_PER_UNIT[variable.numbers(variable.groups.at(1)?.code ?? 70)[0]];
}

/** From a block's coordinates to those in which it is inserted, for each copy of a rectangular array. */
function* copiesOf(insert: DxfRecord, block: DxfRecord): Generator<Transform> {
  const [base, at, toWorld] = [block.point(), insert.point(), objectToWorld(insert)];
  const [scaleX, scaleY, scaleZ, columns, rows] = [41, 42, 43, 70, 71].map((code) => insert.number(code) || 1);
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

/** The shapes of an entity that is no block. */
function shapesOf(entity: DxfRecord, transform: Transform, drawn: Drawn, isDashed: boolean): Shape[] {
  if (entity.type === 'WIPEOUT') return [{ ...drawn, kind: 'mask', corners: rimOfWipeout(entity).map(transform) }];
  const geometry = geometryOf(entity);
  if (!geometry) {
    const what = entity.type === 'INSERT' ? 'INSERT of a block that is not in the file' : entity.type;
    return [{ ...drawn, kind: 'other', what, isHarmless: isAnnotation(entity) }];
  }
  if ('faces' in geometry) {
    return geometry.faces.map((face) => ({
      ...drawn,
      kind: 'face',
      corners: face.map(transform),
      mayBend: geometry.mayBend,
    }));
  }
  const placed = (vector: Vector): Vector => minus(transform(vector), transform([0, 0, 0]));
  const depth = placed(times(entity.extrusion(), entity.number(39)));
  const width = norm(placed([geometry.width ?? 0, 0, 0]));
  return geometry.outlines.flatMap((outline): Shape[] => {
    const points = outline.map(transform);
    if (Math.hypot(depth[0], depth[1]) <= 1e-6 * Math.abs(depth[2])) {
      return [{ ...drawn, kind: 'outline', points, thickness: depth[2], width, drawn: geometry.drawn, isDashed }];
    }
    // A thickness that does not point up sweeps out faces.
    return points.slice(1).map((to, i) => ({
      ...drawn,
      kind: 'face',
      corners: [points[i], to, plus(to, depth), plus(points[i], depth)],
    }));
  });
}

/** Goes through the entities as a CAD program draws them. */
class ModelSpace {
  private work = 0;

  constructor(private readonly dxf: DxfFile) {}

  *shapesIn(entities: readonly DxfRecord[], outer: Placement): Generator<Shape> {
    const { blocks, layers, lineTypes } = this.dxf;
    for (const entity of entities) {
      if (entity.number(IN_PAPER_SPACE) === 1 || !/^model$/i.test(entity.text(410) ?? 'model')) continue;
      const own = entity.text(8) ?? '0';
      const layer = own === '0' ? outer.layer : own;
      const style = layers.get(foldName(layer));
      const stated = entity.text(6)?.toUpperCase() ?? 'BYLAYER';
      const lineType = stated === 'BYBLOCK' ? outer.lineType : stated === 'BYLAYER' ? (style?.text(6) ?? '') : stated;
      // A frozen layer hides the whole of a block on it. One that is off, with a negative colour, hides only its own.
      const frozen = (style?.number(70) ?? 0) & FROZEN ? [...outer.frozen, layer] : outer.frozen;
      const isOff = (style?.number(62) ?? 0) < 0 || /^defpoints$/i.test(layer);
      const drawn = { layers: [layer], line: entity.line, hiddenBy: isOff ? [...frozen, layer] : frozen };
      const block = entity.type === 'INSERT' ? blocks.get(foldName(entity.text(2) ?? '')) : undefined;
      if (entity.number(INVISIBLE) === 1) {
        yield { ...drawn, kind: 'other', what: `invisible ${entity.type}`, isHarmless: true };
      } else if (block && !(block.number(70) & EXTERNAL_BLOCK)) {
        yield* this.inserted(entity, block, drawn, { ...outer, layer, lineType, frozen });
      } else {
        const isDashed = (lineTypes.get(foldName(lineType))?.number(73) ?? 0) > 0;
        let shapes = shapesOf(entity, outer.transform, drawn, isDashed);
        this.spend(entity, shapes, 1);
        for (const clip of outer.clips) {
          this.spend(entity, shapes, clip.prism.length);
          shapes = shapes.flatMap((shape) => clipped(shape, clip));
        }
        yield* shapes;
      }
    }
  }

  private *inserted(insert: DxfRecord, block: DxfRecord, drawn: Drawn, outer: Placement): Generator<Shape> {
    const boundary = boundaryOf(insert, this.dxf);
    if (boundary?.hasDepth) yield { ...drawn, kind: 'other', what: 'front or back plane of a clipped block' };
    for (const copy of copiesOf(insert, block)) {
      this.work += 1 + block.members.length + (boundary?.rim.length ?? 0);
      if (this.work > DRAWING_LIMITS.shapes || outer.depth >= LIMITS.nesting)
        throw tooManyShapes(insert.file, insert.line);
      const transform: Transform = (point) => outer.transform(copy(point));
      const own = boundary ? [{ prism: prismOver(boundary.rim.map(transform)), keeps: boundary.keeps }] : [];
      yield* this.shapesIn(block.members, {
        ...outer,
        transform,
        clips: [...outer.clips, ...own],
        depth: outer.depth + 1,
      });
    }
  }

  /** Counts the work on some shapes, in passes over a plain face. */
  private spend({ file, line }: DxfRecord, shapes: readonly Shape[], passes: number): void {
    for (const shape of shapes) this.work += (passes * (shape.kind === 'outline' ? shape.points.length : 4)) / 8;
    if (this.work > DRAWING_LIMITS.shapes) throw tooManyShapes(file, line);
  }
}

/** The model space of an ASCII DXF file, with its blocks put in their places. */
export function readDxf(bytes: Uint8Array, file: string, wantedLayers: readonly string[]): Drawing {
  const dxf = parseDxf(bytes, file, wantedLayers);
  const whole = { transform: IN_PLACE, layer: '0', lineType: '', frozen: [], clips: [], depth: 0 };
  return { format: 'DXF', metresPerUnit: unitOf(dxf), shapes: new ModelSpace(dxf).shapesIn(dxf.entities, whole) };
}
