import { withoutRepeats, type Polygon } from '../../dsp/geometry/polygon.js';
import { times, type Vector } from '../../dsp/vector.js';
import { SetupError } from '../../input/errors.js';
import { someOf } from '../../input/some-of.js';
import { DrawingLayers, type Layer, type Surroundings } from './drawing-layers.js';
import { faultAt, type Drawing, type Drawn, type Outline, type Shape } from './drawing.js';
import { type DrawnAs, type Facet } from './floor-plan.js';
import { METRES_PER, type DrawingSettings } from './keys.js';
import { describeUnits, wrongScale, type WrongScale } from './likely-unit.js';
import { liesOnItsSide } from './likely-up.js';
import { TRACE_LIMITS } from './limits.js';
import type { Material } from './materials.js';
import { describeLength, facetFault, flatPieces, hasArea, TOO_MANY_FACETS, upright } from './shape-faults.js';
import { judgeLines, type Mask, type Stretch } from './wall-lines.js';

/** Things of one kind in a drawing. */
export interface Tally {
  what: string;
  count: number;
  firstLine: number;
}

export interface ImportedDrawing {
  file: string;
  facets: Facet[];
  /** What became no surface. `isOnUsedLayer` marks what has a material and may be a wall. */
  passedOver: (Tally & { isOnUsedLayer: boolean })[];
  /** Lines that were raised to walls, and may be none. */
  doubtfulWalls: Tally[];
  /** It would be a likelier room with the other axis up, and room.yaml does not say which is. */
  seemsToLieOnItsSide: boolean;
  up: 'y' | 'z';
  /** Its size, if that is odd for a building and room.yaml does not state its unit. */
  doubtfulSize?: { size: string; units: string };
  /** The materials of a scene that states no thickness for them. */
  ofAssumedThickness: Material[];
}

/** The rims of its faces can make a model's lines several times as many as its facets. */
const MOST_STRETCHES = 5 * TRACE_LIMITS.facets;
/** A wide line is a wall's middle if its width is the wall's thickness, to within this factor. */
const WIDTH_FACTOR = 1.5;

function count<Entry extends Tally>(tallies: Map<string, Entry>, key: string, first: Entry): void {
  const known = tallies.get(key);
  if (known) known.count++;
  else tallies.set(key, first);
}

class Importer {
  readonly faces: Facet[] = [];
  readonly passedOver = new Map<string, ImportedDrawing['passedOver'][number]>();
  readonly doubtfulWalls = new Map<string, Tally>();
  private readonly stretches: (Stretch & { layer: Layer })[] = [];
  private readonly masks: Mask[] = [];
  /** Both kinds, in the drawing's order. */
  private readonly taken: (Facet | number)[] = [];

  constructor(
    private readonly file: string,
    private readonly layers: DrawingLayers,
    private readonly room: Surroundings,
    private readonly frame: { metresPerUnit: number; up: 'y' | 'z'; drawn?: DrawnAs },
  ) {}

  add(shape: Shape): void {
    const layer = this.layers.of(shape);
    const hiddenBy = this.layers.hiding(shape);
    if (hiddenBy !== undefined) this.passOver(`on the hidden layer "${hiddenBy}"`, shape, true);
    else if (shape.kind === 'mask') this.addMask(shape);
    else if (!layer) this.passOver(`on the layer "${shape.layers[0]}"`, shape, true);
    else if (shape.kind === 'other')
      this.passOver(shape.what, shape, shape.isHarmless === 'unless named' ? !layer.name : Boolean(shape.isHarmless));
    else if (shape.kind === 'outline') this.addOutline(shape, layer);
    else {
      const corners = withoutRepeats(shape.corners.map(this.toMetres));
      for (const piece of shape.mayBend ? flatPieces(corners) : [corners]) {
        for (const facet of this.facet(piece, layer, shape, this.faces.length)) {
          this.faces.push(facet);
          this.taken.push(facet);
        }
      }
    }
  }

  /** The faces, and the lines that are walls. */
  facets(): Facet[] {
    const flat = this.faces
      .map(({ corners }) => corners)
      .filter((corners) => this.stretches.length > 0 && !facetFault(corners));
    const verdicts = judgeLines(this.stretches, flat, this.masks, this.file);
    let made = this.faces.length;
    return this.taken.flatMap((each) => {
      if (typeof each !== 'number') return each;
      const [stretch, verdict] = [this.stretches[each], verdicts[each]];
      const { outline } = stretch;
      if (verdict && 'passedOver' in verdict) {
        this.passOver(verdict.passedOver, outline, verdict.isHarmless);
        return [];
      }
      if (verdict) count(this.doubtfulWalls, verdict.doubt, { what: verdict.doubt, count: 1, firstLine: outline.line });
      return this.raise(stretch, made++);
    });
  }

  private readonly toMetres = ([x, y, z]: Vector): Vector =>
    times(this.frame.up === 'y' ? [x, -z, y] : [x, y, z], this.frame.metresPerUnit);

  private addMask({ corners, line }: Shape & { kind: 'mask' }): void {
    if (this.masks.length >= TRACE_LIMITS.facets) throw faultAt(this.file, line, TOO_MANY_FACETS);
    this.masks.push({ corners: corners.map(this.toMetres), stretchesBefore: this.stretches.length });
  }

  private addOutline(outline: Outline, layer: Layer): void {
    const points = outline.points.map(this.toMetres);
    const isMeant = outline.thickness !== 0 || layer.hasOwnHeights;
    const floorM = (this.room.storey ?? layer.heightsM)?.[0];
    for (let i = 1; i < points.length; i++) {
      if (this.stretches.length >= MOST_STRETCHES) throw faultAt(this.file, outline.line, TOO_MANY_FACETS);
      this.taken.push(this.stretches.length);
      this.stretches.push({ corners: [points[i - 1], points[i]], outline, layer, isMeant, floorM });
    }
  }

  private raise({ corners: [from, to], outline, layer }: Stretch & { layer: Layer }, made: number): Facet[] {
    const { metresPerUnit } = this.frame;
    const own = outline.thickness === 0 ? undefined : [from[2], from[2] + outline.thickness * metresPerUnit];
    const heightsM = layer.heightsM ?? own ?? this.room.storey;
    if (!heightsM) {
      const message =
        `${this.file} has lines (line ${outline.line}), and nothing says how high their walls are. ` +
        'Add "z: [0, 3]" here, or a floor and a ceiling.';
      throw new SetupError([{ ...this.room.placeOf([]), message }]);
    }
    const widthRatio = ((outline.width ?? 0) * metresPerUnit) / layer.material.thicknessM;
    const isAsWideAsItsWall = Math.max(widthRatio, 1 / widthRatio) <= WIDTH_FACTOR;
    const drawn = this.frame.drawn ?? outline.drawn ?? (isAsWideAsItsWall ? 'middle' : undefined);
    return this.facet(withoutRepeats(upright(from, to, heightsM)), layer, outline, made).map((facet) => ({
      ...facet,
      drawn,
    }));
  }

  private facet(corners: Polygon, { material, name }: Layer, shape: Drawn, made: number): Facet[] {
    const { file, frame, room } = this;
    if (made >= TRACE_LIMITS.facets) throw faultAt(file, shape.line, TOO_MANY_FACETS);
    if (hasArea(corners) || facetFault(corners)) {
      return [
        {
          corners,
          material,
          drawn: frame.drawn,
          entry: room.entry,
          layer: name ?? shape.layers[0],
          file,
          line: shape.line,
        },
      ];
    }
    this.passOver('face or line of no size', shape, true);
    return [];
  }

  private passOver(what: string, { line }: Drawn, isHarmless: boolean): void {
    count(this.passedOver, `${what} ${isHarmless}`, { what, count: 1, firstLine: line, isOnUsedLayer: !isHarmless });
  }
}

function whyNoSurfaces(names: string[], settings: DrawingSettings, passedOver: ImportedDrawing['passedOver']): string {
  if (names.length === 0) return 'It is empty. Export it again.';
  if (passedOver.every(({ what }) => what.startsWith('on the'))) {
    const orAll = settings.material === undefined ? ', or all of it one, as in "material: partition"' : '';
    return `Give its layers their materials, as in "layers: { ${names[0]}: partition }"${orAll}. It has ${someOf(names, 20)}.`;
  }
  if (passedOver.some(({ what }) => what.endsWith('no size')))
    return 'Its faces and lines have no size. Check its unit.';
  const kinds = passedOver.filter(({ isOnUsedLayer }) => isOnUsedLayer).map(({ what }) => what);
  return `Export the walls as lines, polylines or faces${kinds.length > 0 ? `, and not as ${someOf(kinds)}` : ''}.`;
}

function describeSize({ widthM, sign }: WrongScale, { metresPerUnit }: Drawing): string {
  const unit = metresPerUnit
    ? `in the unit that it states (${describeLength(metresPerUnit)})`
    : 'read as metres, since it states no unit';
  return `is ${describeLength(widthM)} across${sign}, ${unit}`;
}

/** Makes facets of a drawing's shapes, with the materials of their layers. */
export function importDrawing(
  drawing: Drawing,
  file: string,
  settings: DrawingSettings,
  room: Surroundings,
): ImportedDrawing {
  const metresPerUnit = settings.unit ? METRES_PER[settings.unit] : (drawing.metresPerUnit ?? 1);
  const up = settings.up ?? drawing.up ?? 'z';
  const refusal = (message: string): SetupError =>
    new SetupError([{ ...room.placeOf([]), message: `${file} ${message}` }]);
  const layers = new DrawingLayers(file, settings, room);
  const importer = new Importer(file, layers, room, { metresPerUnit, up, drawn: settings.drawn });
  for (const shape of drawing.shapes) importer.add(shape);
  layers.checkNames();
  const facets = importer.facets();
  const passedOver = [...importer.passedOver.values()].sort((a, b) => a.firstLine - b.firstLine);
  if (facets.length === 0) throw refusal(`gives no surfaces. ${whyNoSurfaces(layers.names(), settings, passedOver)}`);

  const seemsToLieOnItsSide = !settings.up && !drawing.isRadioScene && liesOnItsSide(importer.faces);
  const storeyM = room.storey && room.isAllWalls && !seemsToLieOnItsSide ? room.storey[1] - room.storey[0] : undefined;
  const scale = settings.unit || drawing.isRadioScene ? undefined : wrongScale(facets, metresPerUnit, storeyM);
  if (scale?.isImpossible) {
    const cure = `${describeUnits(scale)} Add its unit here, even if its size is right.`;
    throw refusal(`${describeSize(scale, drawing)}; see its line ${scale.facet.line}. ${cure}`);
  }
  for (const { corners, line } of facets) {
    const fault = facetFault(corners);
    if (fault) throw faultAt(file, line, fault);
  }
  return {
    file,
    facets,
    passedOver,
    doubtfulWalls: [...importer.doubtfulWalls.values()],
    seemsToLieOnItsSide,
    up,
    doubtfulSize: scale && { size: describeSize(scale, drawing), units: describeUnits(scale) },
    ofAssumedThickness: [...layers.ofAssumedThickness],
  };
}
