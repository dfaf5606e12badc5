import { expect, test } from 'vitest';
import { editedPlan, listedPlan } from '../../../src/data/rooms/write.js';
import { PlanPlanes } from '../../../src/tracer/calibration/planes.js';
import { readPlan } from './read-plan.js';

const PLAN = `# The laboratory
unit: cm
materials:
  outer: { itu: concrete, thickness: 0.2 m }
  inner: { permittivity: 3, conductivity: 0.02, thickness: 0.1 m } # a guess
floor: { z: 0, material: outer }
ceiling: { z: 300, material: outer }
walls:
  - { from: [0, 0], to: [500, 0], material: outer }
  - { from: [500, 0], to: [500, 400], material: inner }
`;
const essenceOf = (facets) =>
  facets.map(({ corners, material: { name, permittivity, conductivity, thicknessM } }) => ({
    corners: corners.map((corner) => corner.map((metres) => Math.round(metres * 1e4) + 0)).sort(),
    material: [name, permittivity, conductivity, thicknessM],
  }));

function fittedOf(facets) {
  const planes = new PlanPlanes(facets);
  const inner = { name: 'inner', thicknessM: 0.1, permittivity: 4.5, conductivity: 0.08, exponent: 0 };
  return planes
    .moved(new Map([[planes.ofFacet[facets.findIndex(({ material }) => material.name === 'inner')].plane, 0.03]]))
    .map((facet) => (facet.material.name === 'inner' ? { ...facet, material: inner } : facet));
}

test('a fitted plan keeps its form, unit and comments, and the walls that met still meet', async () => {
  const { facets } = await readPlan(PLAN);
  const text = editedPlan(PLAN, facets, fittedOf(facets));
  const moved = /from: \[ ?(\d+), 0 ?\], to: \[ ?\1, 400/.exec(text)[1];
  expect(Math.abs(moved - 500)).toBe(3);
  const plain = (each) => each.replaceAll(' ', '');
  expect(plain(text)).toBe(
    plain(PLAN.replaceAll('500', moved).replace('3, conductivity: 0.02', '4.5, conductivity: 0.08')),
  );
});

test('a plan with a drawing is written as facets, and runs without the drawing', async () => {
  const yaml = `${PLAN}drawings:\n  - { file: desk.obj, unit: m, material: outer }\n`;
  const { facets } = await readPlan(yaml, { 'desk.obj': 'v 1 1 0.8\nv 2 1 0.8\nv 2 2 0.8\nv 1 2 0.8\nf 1 2 3 4\n' });
  const fitted = fittedOf(facets);
  expect(editedPlan(yaml, facets, fitted)).toBeUndefined();
  expect(essenceOf((await readPlan(listedPlan(fitted))).facets)).toEqual(essenceOf(fitted));
});
