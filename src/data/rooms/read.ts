import { posix } from 'node:path';
import { times, type Vector } from '../../dsp/vector.js';
import { checkSettings } from '../../input/check-settings.js';
import { decodeText } from '../../input/encoding.js';
import { dataFault, SetupError, type Place, type Problem } from '../../input/errors.js';
import { isMapping } from '../../input/mapping.js';
import { parseYaml, type Path, type Source } from '../../input/yaml.js';
import { boundsOf, type DrawnAs, type Facet } from './floor-plan.js';
import { TRACE_LIMITS } from './limits.js';
import type { Material } from './materials.js';
import { withoutRepeats, type Polygon } from '../../dsp/geometry/polygon.js';
import { faultAt } from './drawing.js';
import { readDxf } from './dxf.js';
import { importDrawing, type ImportedDrawing } from './import-drawing.js';
import { METRES_PER, roomKeys, type LengthUnit, type RoomSettings } from './keys.js';
import { readObj } from './obj.js';
import { materialNamed, materialsOf, unknownMaterial } from './room-materials.js';
import { describeLength, facetFault, hasArea, TOO_MANY_FACETS, upright, wrongScale } from './shape-faults.js';

export interface FloorPlan {
  facets: Facet[];
  drawings: ImportedDrawing[];
}

/** Gives a file's bytes, or throws a DataError. */
export type ReadFile = (path: string) => Promise<Uint8Array>;

interface Surface {
  material: string;
  drawn: DrawnAs;
}

const MOST_YAML_BYTES = 4 * 2 ** 20;
const MOST_DRAWING_BYTES = 50 * 2 ** 20;
const MOST_PROBLEMS = 10;

function refuse(problems: Problem[]): void {
  if (problems.length === 0) return;
  const more = problems.length - MOST_PROBLEMS;
  throw new SetupError([...problems.slice(0, MOST_PROBLEMS), ...(more > 0 ? [{ message: `and ${more} more.` }] : [])]);
}

function parseRoom(bytes: Uint8Array, file: string): { source: Source; settings: RoomSettings } {
  if (/\.(dxf|dwg|obj)$/i.test(file)) {
    const example = `"drawings: [{ file: ${posix.basename(file)}, material: wall }]"`;
    throw faultAt(file, undefined, `a drawing has no materials. Name a room.yaml that has them, and ${example}.`);
  }
  if (bytes.length > MOST_YAML_BYTES) throw faultAt(file, undefined, `is over 4 MB. Most likely ${TOO_MANY_FACETS}`);
  const text = decodeText(bytes);
  // Parsing so many would take seconds.
  if ((text.match(/^[^#\n]*\b(from|corners) *:/gm)?.length ?? 0) > TRACE_LIMITS.facets) {
    throw faultAt(file, undefined, TOO_MANY_FACETS);
  }
  const source = parseYaml(text, file);
  const typed = Object.entries(isMapping(source.value) ? source.value : {}).find(([key]) => /^unit$/i.test(key))?.[1];
  const unit = (Object.keys(METRES_PER) as LengthUnit[]).find((known) => known === String(typed).toLowerCase());
  const problems: Problem[] = [];
  const settings = checkSettings(roomKeys(unit), source, problems);
  refuse(problems);
  return { source, settings: settings as RoomSettings };
}

/** Makes the facets of one room.yaml, and gathers its faults. */
class RoomReader {
  readonly problems: Problem[] = [];
  private readonly materials: Material[];
  private readonly scale: number;
  private readonly storey?: number[];

  constructor(
    private readonly file: string,
    private readonly source: Source,
    private readonly settings: RoomSettings,
  ) {
    const { materials, unit = 'm', floor, ceiling } = settings;
    this.materials = materialsOf(materials, source, this.problems);
    this.scale = METRES_PER[unit];
    if (floor && ceiling) this.storey = [floor.z, ceiling.z];
    if (floor && ceiling && ceiling.z <= floor.z) this.complain(['ceiling'], 'the ceiling must be above the floor.');
  }

  walls(): Facet[] {
    return (this.settings.walls ?? []).flatMap(({ from, to, z = this.storey, ...surface }, i) => {
      if (z)
        return this.facet(
          upright(from, to, z),
          surface,
          ['walls', i],
          'Its ends must differ, and so must its heights.',
        );
      this.complain(['walls', i], 'this wall has no height. Add "z: [0, 3]" to it, or a floor and a ceiling.');
      return [];
    });
  }

  facets(): Facet[] {
    return (this.settings.facets ?? []).flatMap(({ corners, ...surface }, i) => {
      const points = corners.map(([x, y, z]): Vector => [x, y, z]);
      return this.facet(points, surface, ['facets', i], 'Give three or more corners that are not on one line.');
    });
  }

  /** The floor and the ceiling, over the bounding box of some facets. */
  levels(walls: readonly Facet[]): Facet[] {
    const box = boundsOf(walls);
    const [[west, south], [east, north]] = [box.low, box.high].map((corner) => times(corner, 1 / this.scale));
    return (['floor', 'ceiling'] as const).flatMap((key) => {
      const level = this.settings[key];
      if (!level) return [];
      const corners: Vector[] = [
        [west, south, level.z],
        [east, south, level.z],
        [east, north, level.z],
        [west, north, level.z],
      ];
      return this.facet(corners, level, [key], 'It spans the walls, which lie on one line. Give it as a facet.');
    });
  }

  async drawings(read: ReadFile): Promise<ImportedDrawing[]> {
    const imported: ImportedDrawing[] = [];
    for (const [i, settings] of (this.settings.drawings ?? []).entries()) {
      const placeOf = (path: Path): Place => this.source.placeOf(['drawings', i, ...path]);
      const typed = settings.file.replaceAll('\\', '/');
      const file = /^(\/|[a-z]:)/i.test(typed) ? typed : posix.join(posix.dirname(this.file), typed);
      const fault = (cause: string): SetupError =>
        new SetupError([{ ...placeOf(['file']), message: `${file}: ${cause}` }]);
      if (!/\.(dxf|obj)$/i.test(file)) throw fault('only DXF and OBJ files are read. Export it as one of those.');
      const bytes = await read(file).catch((error: unknown) => {
        throw fault(dataFault(error).message);
      });
      if (bytes.length > MOST_DRAWING_BYTES) throw fault('it is over 50 MB. Save the walls alone as a new drawing.');
      const drawing = (/\.dxf$/i.test(file) ? readDxf : readObj)(decodeText(bytes), file);
      const materialAt = (name: string, path: Path): Material => {
        const material = materialNamed(name, this.materials);
        if (!material) throw new SetupError([{ ...placeOf(path), message: unknownMaterial(name, this.materials) }]);
        return material;
      };
      const storey = this.storey?.map((z) => z * this.scale);
      imported.push(
        importDrawing(drawing, file, settings, {
          entry: ['drawings', i],
          materialAt,
          placeOf,
          scale: this.scale,
          storey,
        }),
      );
    }
    return imported;
  }

  /** A wrong unit comes first, since it makes small errors look large. */
  checkShapes(facets: readonly Facet[]): void {
    const { file } = this;
    const scale = this.settings.unit || facets.length === 0 ? undefined : wrongScale(facets, 1);
    if (scale && scale.likely !== 'm') {
      const message =
        `the plan is ${describeLength(scale.widthM)} across, since bare numbers are metres. If they are ` +
        `${scale.likely === 'mm' ? 'millimetres' : 'centimetres'}, add the line "unit: ${scale.likely}". ` +
        'If it is that large, add "unit: m".';
      this.problems.push({ file, line: scale.facet.line, message });
      return;
    }
    for (const { corners, line } of facets) {
      const message = facetFault(corners);
      if (message) this.problems.push({ file, line, message });
    }
  }

  private facet(typed: Polygon, { material: name, drawn }: Surface, path: Path, cureForNoArea: string): Facet[] {
    const corners = withoutRepeats(typed.map((corner) => times(corner, this.scale)));
    const material = materialNamed(name, this.materials);
    if (!material) this.complain([...path, 'material'], unknownMaterial(name, this.materials));
    else if (!hasArea(corners) && !facetFault(corners))
      this.complain(path, `this surface has no area. ${cureForNoArea}`);
    else return [{ corners, material, drawn, entry: path, file: this.file, line: this.source.placeOf(path).line ?? 1 }];
    return [];
  }

  private complain(path: Path, message: string): void {
    this.problems.push({ ...this.source.placeOf(path), message });
  }
}

/** Reads a room.yaml, with the drawings that it names. Every fault is a SetupError with its file and line. */
export async function readFloorPlan(bytes: Uint8Array, file: string, read: ReadFile): Promise<FloorPlan> {
  const { source, settings } = parseRoom(bytes, file);
  const reader = new RoomReader(file, source, settings);
  const [walls, loose] = [reader.walls(), reader.facets()];
  reader.checkShapes([...walls, ...loose]);
  refuse(reader.problems);

  const drawings = await reader.drawings(read);
  const shell = [...walls, ...drawings.flatMap(({ facets }) => facets)];
  if (shell.length + loose.length === 0) {
    throw faultAt(file, 1, 'the plan has no surfaces. Add "walls:", "facets:" or "drawings:".');
  }
  const facets = [...reader.levels(shell.length > 0 ? shell : loose), ...shell, ...loose];
  refuse(reader.problems);
  if (facets.length > TRACE_LIMITS.facets) throw faultAt(file, undefined, TOO_MANY_FACETS);
  return { facets, drawings };
}
