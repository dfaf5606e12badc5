import { posix } from 'node:path';
import { times, type Vector } from '../../dsp/vector.js';
import { checkSettings } from '../../input/check-settings.js';
import { decodeText } from '../../input/encoding.js';
import { SetupError, type Place, type Problem } from '../../input/errors.js';
import { isMapping } from '../../input/mapping.js';
import { parseYaml, type Path, type Source } from '../../input/yaml.js';
import { boundsOf, type DrawnAs, type Facet } from './floor-plan.js';
import { TRACE_LIMITS } from './limits.js';
import type { Material } from './materials.js';
import { withoutRepeats, type Polygon } from '../../dsp/geometry/polygon.js';
import { faultAt } from './drawing.js';
import { isDrawing } from './drawing-formats.js';
import { importDrawing, type ImportedDrawing } from './import-drawing.js';
import { METRES_PER, roomKeys, type LengthUnit, type RoomSettings } from './keys.js';
import { describeUnits, wrongScale } from './likely-unit.js';
import { pathBeside, readDrawing, type ReadFile } from './read-drawing.js';
import { materialNamed, materialsOf, unknownMaterial } from './room-materials.js';
import { describeLength, facetFault, hasArea, TOO_MANY_FACETS, upright } from './shape-faults.js';

export interface FloorPlan {
  facets: Facet[];
  drawings: ImportedDrawing[];
}

interface Surface {
  material: string;
  drawn: DrawnAs | 'auto';
}

const MOST_YAML_BYTES = 4 * 2 ** 20;
const MOST_PROBLEMS = 10;

function refuse(problems: Problem[]): void {
  if (problems.length === 0) return;
  const more = problems.length - MOST_PROBLEMS;
  throw new SetupError([...problems.slice(0, MOST_PROBLEMS), ...(more > 0 ? [{ message: `and ${more} more.` }] : [])]);
}

function parseRoom(bytes: Uint8Array, file: string): { source: Source; settings: RoomSettings } {
  // A Mitsuba scene has its materials, so it is a whole plan.
  if (/\.xml$/i.test(file)) {
    const settings = { materials: {}, drawings: [{ file: posix.basename(file) }] };
    return { source: { value: settings, placeOf: () => ({ file }) }, settings };
  }
  if (isDrawing(file)) {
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
    const { drawings = [], walls = [] } = this.settings;
    const { materials, scale } = this;
    const room = {
      materials,
      scale,
      storey: this.storey?.map((z) => z * scale),
      isAllWalls: drawings.length + walls.length === 1,
    };
    for (const [i, settings] of drawings.entries()) {
      const entry = ['drawings', i];
      const placeOf = (path: Path): Place => this.source.placeOf([...entry, ...path]);
      const file = pathBeside(this.file, settings.file);
      const drawing = await readDrawing(file, read, {
        namedAt: placeOf(['file']),
        layers: Object.keys(settings.layers ?? {}),
      });
      imported.push(importDrawing(drawing, file, settings, { ...room, entry, placeOf }));
    }
    return imported;
  }

  /** A wrong unit comes first, since it makes small errors look large. */
  checkShapes(facets: readonly Facet[]): void {
    const { file } = this;
    const scale = this.settings.unit || facets.length === 0 ? undefined : wrongScale(facets, 1);
    if (scale?.isImpossible && scale.widthM > 1) {
      const message =
        `the plan is ${describeLength(scale.widthM)} across, since bare numbers are metres. ${describeUnits(scale)} ` +
        'Add such a line, or "unit: m" if it is that large.';
      this.problems.push({ file, line: scale.facet.line, message });
      return;
    }
    for (const { corners, line } of facets) {
      const message = facetFault(corners);
      if (message) this.problems.push({ file, line, message });
    }
  }

  private facet(typed: Polygon, { material: name, drawn: said }: Surface, path: Path, cureForNoArea: string): Facet[] {
    const drawn = said === 'auto' ? undefined : said;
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
