import { minus, times, type Vector } from '../../dsp/vector.js';
import { SetupError, type Place } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { suggest } from '../../input/suggest.js';
import type { Path } from '../../input/yaml.js';
import { boundsOf, PLAN_TOLERANCE_M, type Facet } from './floor-plan.js';
import { TRACE_LIMITS } from './limits.js';
import type { Material } from './materials.js';
import { withoutRepeats, type Polygon } from '../../dsp/geometry/polygon.js';
import { faultAt, type Drawing, type Shape } from './drawing.js';
import { METRES_PER, type DrawingSettings } from './keys.js';
import { describeLength, facetFault, hasArea, TOO_MANY_FACETS, upright, wrongScale } from './shape-faults.js';

/** Things of one kind in a drawing that became no surface. */
export interface PassedOver {
  what: string;
  count: number;
  firstLine: number;
  /** They are on a layer that was given a material, so they were probably meant. */
  isOnUsedLayer: boolean;
}

export interface ImportedDrawing {
  file: string;
  facets: Facet[];
  passedOver: PassedOver[];
  /** It has the proportions of a room with y up, and nothing says which way is up. */
  seemsToLieOnItsSide: boolean;
}

/** What room.yaml knows that a drawing needs. Paths count from the drawing's entry. */
export interface Surroundings {
  entry: Path;
  materialAt: (name: string, path: Path) => Material;
  placeOf: (path: Path) => Place;
  /** The metres in a unit of room.yaml. */
  scale: number;
  /** The heights of the floor and the ceiling in metres, if it has both. */
  storey?: readonly number[];
}

interface Layer {
  /** As room.yaml has it under `layers`. */
  name?: string;
  material: Material;
  heightsM?: readonly number[];
}

class Importer {
  readonly facets: Facet[] = [];
  readonly passedOver = new Map<string, PassedOver>();
  /** The layers of the drawing, by their names in lower case. */
  readonly seen = new Map<string, string>();
  private readonly layers = new Map<string, Layer>();
  private readonly otherLayers?: Layer;

  constructor(
    private readonly file: string,
    private readonly settings: DrawingSettings,
    private readonly room: Surroundings,
    private readonly metresPerUnit: number,
  ) {
    const layerOf = (material: string, path: Path, z = settings.z): Layer => ({
      material: room.materialAt(material, path),
      heightsM: z?.map((height) => height * room.scale),
    });
    for (const [name, given] of Object.entries(settings.layers ?? {})) {
      const { material, z } = typeof given === 'string' ? { material: given, z: undefined } : given;
      this.layers.set(name.toLowerCase(), { ...layerOf(material, ['layers', name], z), name });
    }
    if (settings.material !== undefined) this.otherLayers = layerOf(settings.material, ['material']);
  }

  add(shape: Shape): void {
    for (const name of shape.layers) this.seen.set(name.toLowerCase(), name);
    const named = shape.layers.map((name) => this.layers.get(name.toLowerCase())).find(Boolean);
    const layer = named ?? this.otherLayers;
    if (!layer) this.passOver(`on the layer "${shape.layers[0]}"`, shape, false);
    else if (shape.kind === 'other') this.passOver(shape.what, shape, named !== undefined);
    else if (shape.kind === 'face') this.addFacet(shape.corners.map(this.toMetres), layer, shape);
    else this.raise(shape, layer);
  }

  private readonly toMetres = ([x, y, z]: Vector): Vector =>
    times(this.settings.up === 'y' ? [x, -z, y] : [x, y, z], this.metresPerUnit);

  private raise(shape: Shape & { kind: 'outline' }, layer: Layer): void {
    const points = shape.points.map(this.toMetres);
    const level = points.at(0)?.[2] ?? 0;
    if (points.some((point) => Math.abs(point[2] - level) > PLAN_TOLERANCE_M)) {
      this.passOver('line that is not level', shape, true);
      return;
    }
    const own = shape.thickness === 0 ? undefined : [level, level + shape.thickness * this.metresPerUnit];
    const heightsM = layer.heightsM ?? own ?? this.room.storey;
    if (!heightsM) {
      const message =
        `${this.file} has lines (line ${shape.line}), and nothing says how high their walls are. ` +
        'Add "z: [0, 3]" here, or a floor and a ceiling.';
      throw new SetupError([{ ...this.room.placeOf([]), message }]);
    }
    for (let i = 1; i < points.length; i++) this.addFacet(upright(points[i - 1], points[i], heightsM), layer, shape);
  }

  private addFacet(drawn: Polygon, { material, name }: Layer, shape: Shape): void {
    const corners = withoutRepeats(drawn);
    if (this.facets.length >= TRACE_LIMITS.facets) throw faultAt(this.file, shape.line, TOO_MANY_FACETS);
    if (hasArea(corners) || facetFault(corners))
      this.facets.push({
        corners,
        material,
        drawn: this.settings.drawn,
        entry: this.room.entry,
        layer: name ?? shape.layers[0],
        file: this.file,
        line: shape.line,
      });
    else this.passOver('face or line of no size', shape, false);
  }

  private passOver(what: string, { line }: Shape, isOnUsedLayer: boolean): void {
    const key = `${what} ${isOnUsedLayer}`;
    const entry = this.passedOver.get(key) ?? { what, count: 0, firstLine: line, isOnUsedLayer };
    entry.count++;
    this.passedOver.set(key, entry);
  }
}

function checkLayers(
  { seen, facets, passedOver }: Importer,
  file: string,
  settings: DrawingSettings,
  room: Surroundings,
): void {
  const names = [...seen.values()];
  const absent = Object.keys(settings.layers ?? {}).filter((name) => !seen.has(name.toLowerCase()));
  if (absent.length > 0 && names.length > 0) {
    throw new SetupError(
      absent.map((name) => ({
        ...room.placeOf(['layers', name]),
        message: `${file} has nothing on a layer "${name}". ${suggest(name, names)}`,
      })),
    );
  }
  if (facets.length > 0) return;
  const kinds = [...passedOver.values()].filter(({ isOnUsedLayer }) => isOnUsedLayer).map(({ what }) => what);
  const cure =
    names.length === 0
      ? 'It is empty. Export it again.'
      : !settings.layers && settings.material === undefined
        ? `Give its layers their materials, as in "layers: { ${names[0]}: partition }". It has ${someOf(names, 20)}.`
        : `Export the walls as lines, polylines or faces${kinds.length > 0 ? `, and not as ${someOf(kinds)}` : ''}.`;
  throw new SetupError([{ ...room.placeOf([]), message: `${file} gives no surfaces. ${cure}` }]);
}

/** Makes facets of a drawing's shapes, with the materials of their layers. */
export function importDrawing(
  drawing: Drawing,
  file: string,
  settings: DrawingSettings,
  room: Surroundings,
): ImportedDrawing {
  const metresPerUnit = settings.unit ? METRES_PER[settings.unit] : (drawing.metresPerUnit ?? 1);
  const importer = new Importer(file, settings, room, metresPerUnit);
  for (const shape of drawing.shapes) importer.add(shape);
  checkLayers(importer, file, settings, room);
  const { facets } = importer;

  const scale = settings.unit ? undefined : wrongScale(facets, metresPerUnit);
  if (scale) {
    const unit = drawing.metresPerUnit
      ? `in the unit that it states (${describeLength(metresPerUnit)})`
      : 'read as metres, since it states no unit';
    const likely = { mm: 'millimetres', cm: 'centimetres', m: 'metres' }[scale.likely];
    const message =
      `${file} is ${describeLength(scale.widthM)} across, ${unit}; see its line ${scale.facet.line}. If it is drawn ` +
      `in ${likely}, add "unit: ${scale.likely}" here. If its size is right, state its unit in the same way.`;
    throw new SetupError([{ ...room.placeOf([]), message }]);
  }
  for (const { corners, line } of facets) {
    const fault = facetFault(corners);
    if (fault) throw faultAt(file, line, fault);
  }

  const { low, high } = boundsOf(facets);
  const [, depthM, heightM] = minus(high, low);
  const seemsToLieOnItsSide = /\.obj$/i.test(file) && !settings.up && depthM > 2 && depthM < 6 && heightM > depthM;
  return { file, facets, passedOver: [...importer.passedOver.values()], seemsToLieOnItsSide };
}
