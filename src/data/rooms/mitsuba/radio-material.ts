import { faultAt, type SceneMaterial } from '../drawing.js';
import { ITU_MEDIA, type Medium } from '../materials.js';
import { numbersIn, propertyOf, type Element } from './xml.js';

/** What Sionna RT takes where a scene states none. */
const USUAL_THICKNESS_M = 0.1;

function numberOf(bsdf: Element, least: number, ...names: string[]): number | undefined {
  const property = propertyOf(bsdf, ...names);
  if (!property) return undefined;
  const [value] = numbersIn(property, 'value', 1);
  if (value >= least) return value;
  throw faultAt(property.file, property.line, `a ${names[0]} cannot be ${value}. Correct it.`);
}

function mediumOf(bsdf: Element, name: string): Medium | undefined {
  if (bsdf.attributes.type === 'radio-material') {
    const permittivity = numberOf(bsdf, 1, 'relative_permittivity', 'eta_r');
    const conductivity = numberOf(bsdf, 0, 'conductivity', 'sigma') ?? 0;
    if (permittivity !== undefined || conductivity > 0)
      return { permittivity: permittivity ?? 1, conductivity, exponent: 0 };
  }
  // Before Sionna 1.0 the name alone gave the material. Blender numbers its copies: itu_glass.001.
  const type = propertyOf(bsdf, 'type')?.attributes.value ?? /^itu[_-](.*?)(\.\d+)?$/.exec(name)?.[1] ?? '';
  return Object.entries(ITU_MEDIA).find(([known]) => known === type.replaceAll('_', '-'))?.[1];
}

/** A <bsdf> as Sionna RT reads it. Its scattering coefficients are left out: the diffuse field is the room model's. */
export function materialOf(bsdf: Element): SceneMaterial {
  const name = (bsdf.attributes.id ?? `bsdf of line ${bsdf.line}`).replace(/^mat-/, '');
  const medium = mediumOf(bsdf, name);
  if (!medium) return { name };
  const thicknessM = numberOf(bsdf, Number.MIN_VALUE, 'thickness');
  return {
    name,
    slab: { ...medium, name, thicknessM: thicknessM ?? USUAL_THICKNESS_M },
    isThicknessAssumed: thicknessM === undefined,
  };
}
