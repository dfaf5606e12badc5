import { SetupError, type Place } from '../../input/errors.js';
import { suggest } from '../../input/suggest.js';
import type { Path } from '../../input/yaml.js';
import { foldName } from '../../input/fold-name.js';
import { faultAt, type Drawn, type SceneMaterial } from './drawing.js';
import type { DrawingSettings } from './keys.js';
import type { Material } from './materials.js';
import { materialNamed, unknownMaterial } from './room-materials.js';

/** What room.yaml knows that a drawing needs. */
export interface Surroundings {
  /** The keys that lead to the drawing. */
  entry: Path;
  /** The path counts from the drawing's entry. */
  placeOf: (path: Path) => Place;
  materials: readonly Material[];
  /** The metres in a unit of room.yaml. */
  scale: number;
  /** The heights of the floor and the ceiling in metres, if it has both. */
  storey?: readonly number[];
  /** It has no walls but those of this drawing. */
  isAllWalls: boolean;
}

export interface Layer {
  /** As room.yaml has it under `layers`. */
  name?: string;
  material: Material;
  heightsM?: readonly number[];
  /** They are its own, and not those of the whole drawing. */
  hasOwnHeights: boolean;
}

/** Gives the shapes of one drawing their materials. */
export class DrawingLayers {
  readonly ofAssumedThickness = new Set<Material>();
  /** The names in the drawing. Like `named`, it is by their `foldName`. */
  private readonly seen = new Map<string, string>();
  private readonly named = new Map<string, Layer>();
  private readonly others?: Layer;

  constructor(
    private readonly file: string,
    private readonly settings: DrawingSettings,
    private readonly room: Surroundings,
  ) {
    const layerOf = (name: string, path: Path, z?: number[]): Layer => {
      const material = materialNamed(name, room.materials);
      if (!material) throw new SetupError([{ ...room.placeOf(path), message: unknownMaterial(name, room.materials) }]);
      return {
        material,
        heightsM: (z ?? settings.z)?.map((height) => height * room.scale),
        hasOwnHeights: z !== undefined,
      };
    };
    for (const [name, given] of Object.entries(settings.layers ?? {})) {
      const { material, z } = typeof given === 'string' ? { material: given, z: undefined } : given;
      this.named.set(foldName(name), { ...layerOf(material, ['layers', name], z), name });
    }
    if (settings.material !== undefined) this.others = layerOf(settings.material, ['material']);
  }

  /** Undefined if nothing gives the shape a material. */
  of({ layers, hiddenBy = [], material, line }: Drawn): Layer | undefined {
    for (const name of [...layers, ...hiddenBy]) this.seen.set(foldName(name), name);
    const named = layers.map((name) => this.named.get(foldName(name))).find(Boolean);
    return named ?? this.others ?? (material && { material: this.slabOf(material, line), hasOwnHeights: false });
  }

  /** The frozen or switched-off layer that hides a shape. One that room.yaml names hides nothing. */
  hiding({ hiddenBy = [] }: Drawn): string | undefined {
    return hiddenBy.find((name) => !this.named.has(foldName(name)));
  }

  names(): string[] {
    return [...this.seen.values()];
  }

  /** Throws if room.yaml names a layer that none of the shapes was on. */
  checkNames(): void {
    const absent = Object.keys(this.settings.layers ?? {}).filter((name) => !this.seen.has(foldName(name)));
    if (absent.length === 0 || this.seen.size === 0) return;
    throw new SetupError(
      absent.map((name) => ({
        ...this.room.placeOf(['layers', name]),
        message: `${this.file} has nothing on a layer "${name}". ${suggest(name, this.names())}`,
      })),
    );
  }

  /** A material of room.yaml takes the place of the scene's own of that name. */
  private slabOf({ name, slab, isThicknessAssumed }: SceneMaterial, line: number): Material {
    const replacement = materialNamed(name, this.room.materials);
    if (replacement) return replacement;
    if (!slab) {
      const cure = `Add it under "materials:" in a room.yaml that names the scene, as in "${name}: { itu: concrete, thickness: 0.2 }".`;
      throw faultAt(this.file, line, `"${name}" is no radio material that is known here. ${cure}`);
    }
    if (isThicknessAssumed) this.ofAssumedThickness.add(slab);
    return slab;
  }
}
