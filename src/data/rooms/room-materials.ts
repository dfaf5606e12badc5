import type { Problem } from '../../input/errors.js';
import { suggest } from '../../input/suggest.js';
import type { Source } from '../../input/yaml.js';
import { ITU_MEDIA, type Material } from './materials.js';
import type { RoomSettings } from './keys.js';

const THICKEST_M = 3;

/** The materials of room.yaml. Their faults go into `problems`. */
export function materialsOf(given: RoomSettings['materials'], source: Source, problems: Problem[]): Material[] {
  return Object.entries(given).map(([name, { itu, permittivity, conductivity, thickness }]) => {
    const complain = (message: string): void => {
      problems.push({ ...source.placeOf(['materials', name]), message: `materials.${name} ${message}` });
    };
    if (itu && (permittivity ?? conductivity) !== undefined) {
      complain('has both "itu" and figures of its own. Remove one or the other.');
    } else if (!itu && (permittivity === undefined || conductivity === undefined)) {
      complain('needs "permittivity" and "conductivity", or else an ITU material, such as "itu: concrete".');
    }
    if (thickness > THICKEST_M) {
      complain(`is ${thickness} m thick. If that is in millimetres, write "thickness: ${thickness} mm".`);
    }
    const own = { permittivity: permittivity ?? 1, conductivity: conductivity ?? 0, exponent: 0 };
    return { name, thicknessM: thickness, ...(itu ? ITU_MEDIA[itu] : own) };
  });
}

export function materialNamed(name: string, materials: readonly Material[]): Material | undefined {
  return (
    materials.find((material) => material.name === name) ??
    materials.find((material) => material.name.toLowerCase() === name.toLowerCase())
  );
}

export function unknownMaterial(name: string, materials: readonly Material[]): string {
  const names = materials.map((material) => material.name);
  const cure = Object.hasOwn(ITU_MEDIA, name.toLowerCase())
    ? `Add it there with its thickness, as in "${name}: { itu: ${name.toLowerCase()}, thickness: 0.1 }".`
    : suggest(name, names);
  return `the material "${name}" is not under "materials:". ${cure}`;
}
