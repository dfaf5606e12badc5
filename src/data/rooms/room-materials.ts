import type { Problem } from '../../input/errors.js';
import { foldName } from '../../input/fold-name.js';
import { suggest } from '../../input/suggest.js';
import type { Path, Source } from '../../input/yaml.js';
import { ITU_MEDIA, type Material } from './materials.js';
import type { RoomSettings } from './keys.js';

const THICKEST_M = 3;

type Slab = Omit<RoomSettings['materials'][string], 'layers'>;
type Complain = (message: string) => void;

function slabOf(name: string, { itu, permittivity, conductivity, thickness }: Slab, complain: Complain): Material {
  if (itu && (permittivity ?? conductivity) !== undefined) {
    complain('has both "itu" and figures of its own. Remove one or the other.');
  } else if (!itu && (permittivity === undefined || conductivity === undefined)) {
    complain('needs "permittivity" and "conductivity", or else an ITU material, such as "itu: concrete".');
  }
  if (thickness === undefined) complain('needs a thickness, such as "thickness: 10 cm".');
  else if (thickness > THICKEST_M) {
    complain(`is ${thickness} m thick. If that is in millimetres, write "thickness: ${thickness} mm".`);
  }
  const own = { permittivity: permittivity ?? 1, conductivity: conductivity ?? 0, exponent: 0 };
  return { name, thicknessM: thickness ?? 0, ...(itu ? ITU_MEDIA[itu] : own) };
}

/** The materials of room.yaml, in its order. Their faults go into `problems`. */
export function materialsOf(given: RoomSettings['materials'], source: Source, problems: Problem[]): Material[] {
  const complainAt =
    (...path: Path): Complain =>
    (message) => {
      const key = ['materials', ...path].filter((part) => typeof part === 'string').join('.');
      problems.push({ ...source.placeOf(['materials', ...path]), message: `${key} ${message}` });
    };
  const slabs = Object.entries(given)
    .filter(([, { layers }]) => !layers)
    .map(([name, slab]) => slabOf(name, slab, complainAt(name)));

  return Object.entries(given).flatMap(([name, { layers: listed, ...own }]): Material[] => {
    if (!listed) return slabs.filter((slab) => slab.name === name);
    if (Object.keys(own).length > 0)
      complainAt(name)('has both "layers" and figures of its own. Give each layer its own.');
    if (listed.length === 0) complainAt(name, 'layers')('is empty. List the layers from one face to the other.');
    const layers = listed.flatMap((layer, i) => {
      const complain = complainAt(name, 'layers', i);
      if (typeof layer !== 'string') return slabOf(`${name}, layer ${i + 1}`, layer, complain);
      const named = materialNamed(layer, slabs);
      const names = slabs.map((slab) => slab.name);
      if (!named) complain(`names "${layer}", which is no material of one layer. ${suggest(layer, names)}`);
      return named ?? [];
    });
    return [{ ...layers[0], name, thicknessM: layers.reduce((sum, { thicknessM }) => sum + thicknessM, 0), layers }];
  });
}

export function materialNamed(name: string, materials: readonly Material[]): Material | undefined {
  return (
    materials.find((material) => material.name === name) ??
    materials.find((material) => foldName(material.name) === foldName(name))
  );
}

export function unknownMaterial(name: string, materials: readonly Material[]): string {
  const names = materials.map((material) => material.name);
  const cure = Object.hasOwn(ITU_MEDIA, name.toLowerCase())
    ? `Add it there with its thickness, as in "${name}: { itu: ${name.toLowerCase()}, thickness: 0.1 }".`
    : suggest(name, names);
  return `the material "${name}" is not under "materials:". ${cure}`;
}
