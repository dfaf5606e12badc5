import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Complex } from '../../src/dsp/complex-number.js';
import * as plans from './plans.js';
import { knifeEdge, twoKnifeEdges } from './slow-physics.js';

const { BOARD, box, CONCRETE, differenceOf, drawnAs, GLASS, linksOf, METAL, moved, sizeOf, totalOf, wall, WAVELENGTH } =
  plans;

const POLARISATIONS = ['vertical', 'horizontal'];
const TALL = [-30, 30];
const THICK_BOARD = { ...BOARD, thicknessM: 0.1 };
const db = (ratio) => 20 * Math.log10(ratio);
const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
const freeSpace = (from, to) => WAVELENGTH / (4 * Math.PI * distance(from, to));
const across = (material, x = 0) => wall([x, -30], [x, 30], TALL, material);
const plate = (thicknessM) =>
  drawnAs(
    undefined,
    moved(box([thicknessM, 60, 30], Array(6).fill({ ...METAL, thicknessM })), ([x, y, z]) => [x, y - 30, z - 30]),
  );
const bent = (x) => [wall([0, -4], [x, 0], [-4, 4], CONCRETE), wall([x, 0], [0, 4], [-4, 4], CONCRETE)];
const corner = (drawn, end) =>
  drawnAs(drawn, [wall([0, -30], [0, end], TALL, THICK_BOARD), wall([0, 0], [30, 0], TALL, THICK_BOARD)]);
const doorIn = (x, y) => [across(METAL, x), wall([x, y], [x, 20], [-20, 20], GLASS)];
const knife = (x, top) => wall([x, -3000], [x, 3000], [-3000, top], METAL);

test.each([
  ["a door's rim", doorIn(0, 0), [-2, 0, 0], [2, -1, 0.3], [2, 1, 0.3]],
  ["a door's rim, in reflection", doorIn(0, 0), [-2, 0, 0], [-1, -1, 0.3], [-1, 1, 0.3]],
  ['the rims of two doors', [...doorIn(0, 0), ...doorIn(3, 0.3)], [-2, -0.3, 0], [5, -1, 0.3], [5, 2, 0.3]],
  ['a wall that is hollow by a centimetre', bent(-0.01), [3, -1, 0], [2.5, -2, 0.3], [2.5, 3, 0.3]],
  ['a wall that bulges by a centimetre', bent(0.01), [3, -1, 0], [2.5, -2, 0.3], [2.5, 3, 0.3]],
  ['an inner corner of 93°', bent(-3.8), [3, -1, 0], [2.5, -2, 0.3], [2.5, 3, 0.3]],
  ['a plate of 2 mm', plate(0.002), [-5, 0, -0.3], [3, 1, -1], [3, 1, 1]],
  ['a plate of 20 cm, lit from above', plate(0.2), [-5, 0, 0.2], [3, 1, -1], [3, 1, 1]],
  ["a screen's corner", [wall([0, -30], [0, 0], [-30, 0], METAL)], [-5, -0.2, -0.2], [3, -1.5, -1], [3, 1, 0.6]],
  [
    'the end of a thick wall',
    drawnAs('middle', [wall([0, -30], [0, 0], TALL, THICK_BOARD)]),
    [-3, 1, 0],
    [2, -2, 0.3],
    [2, 2, 0.3],
  ],
  [
    'a pillar',
    drawnAs(
      undefined,
      moved(box([0.4, 0.4, 60], Array(6).fill(CONCRETE)), ([x, y, z]) => [x, y, z - 30]),
    ),
    [-3, -0.5, 0],
    [2, -1, 0.3],
    [2, 2, 0.3],
  ],
  ['a corner of sheets', corner('sheet', 0), [-3, -2, 0], [3, 1, 0.3], [3, 3, 0.3]],
  ['a corner of thick walls', corner('middle', 0), [-3, -2, 0], [3, 1, 0.3], [3, 3, 0.3]],
  ['a junction of sheets', corner('sheet', 30), [-3, -2, 0], [3, 1, 0.3], [3, 3, 0.3]],
  ['a junction of thick walls', corner('middle', 30), [-3, -2, 0], [3, 1, 0.3], [3, 3, 0.3]],
  ['two edges in a row', [knife(0, 0), knife(2, -0.2)], [-3, 0, -0.3], [5, 1, -1.5], [5, 1, 1]],
  [
    'two edges at right angles',
    [knife(0, 0), wall([2, -30], [2, 0], TALL, METAL)],
    [-3, 0, -0.3],
    [5, -1, -1],
    [5, 1, 0.6],
  ],
])('the field is continuous along a line through the boundaries of %s', (_, facets, from, start, end) => {
  for (const name of POLARISATIONS) {
    const at = (share) => start.map((value, axis) => value + share * (end[axis] - value));
    const linksAt = (shares) =>
      linksOf(facets, from, shares.map(at), { transmit: name, receive: name, reflections: 1, dynamicRangeDb: 60 });
    // A path of some strength comes or goes at each boundary. Halving the step finds the place to a few micrometres.
    const keysOf = ({ paths }) => {
      const least = Math.max(...paths.map(sizeOf)) / 30;
      const keyOf = ({ candidate: { before, edges, after }, interactions }) =>
        [before, edges, after].map((list) => list.map(({ index }) => index)).join('/') +
        interactions.map(({ kind, facet }) => kind + facet.material.name);
      return { all: paths.map(keyOf), strong: paths.filter((path) => sizeOf(path) > least).map(keyOf) };
    };
    const differ = (a, b) =>
      [
        [a, b],
        [b, a],
      ].some(([one, other]) => keysOf(one).strong.some((key) => !keysOf(other).all.includes(key)));
    const shares = Array.from({ length: 41 }, (_, i) => (i + 0.3) / 41);
    const links = linksAt(shares);
    const steps = shares.slice(1).flatMap((high, i) => {
      let [low, below, above] = [shares[i], links[i], links[i + 1]];
      if (!differ(below, above)) return [];
      for (let halving = 0; halving < 13; halving++) {
        const middle = (low + high) / 2;
        const [link] = linksAt([middle]);
        if (differ(below, link)) [high, above] = [middle, link];
        else [low, below] = [middle, link];
      }
      return [Math.abs(db(sizeOf(totalOf(above.paths)) / sizeOf(totalOf(below.paths))))];
    });
    expect(steps.length, name).toBeGreaterThan(0);
    expect(Math.max(...steps), name).toBeLessThan(1);
  }
});

test.each([[[10, 10, 10]], [[10, 1, 10]], [[20, 0.1, 10]], [[12, 30, 8]]])(
  'two knife edges %j m apart give the double Fresnel integral',
  (legs) => {
    const to = [legs[0] + legs[1] + legs[2], 0, 0];
    for (const heights of [
      [0, 0],
      [0.3, 0.3],
      [0.5, 0.2],
      [-0.2, 0.3],
      [-0.3, -0.3],
      [1, 1],
      [0.8, 0.4],
    ]) {
      const expected = sizeOf(twoKnifeEdges(legs, heights, WAVELENGTH));
      for (const name of POLARISATIONS) {
        const screens = [knife(legs[0], heights[0]), knife(legs[0] + legs[1], heights[1])];
        const [{ paths }] = linksOf(screens, [0, 0, 0], [to], { transmit: name, receive: name, reflections: 0 });
        expect(
          Math.abs(db(sizeOf(totalOf(paths)) / freeSpace([0, 0, 0], to) / expected)),
          `${heights} ${name}`,
        ).toBeLessThan(1.1);
      }
    }
  },
);

test.each([0.0005, 0.001, 0.002, 0.01])('a plate %s m thick, drawn as a box, is a knife edge', (thicknessM) => {
  const from = [-8, 0, -0.3];
  for (const name of POLARISATIONS) {
    for (const z of [-0.6, -0.1, 0, 0.3, 0.6]) {
      const to = [8, 0, z];
      const excess = distance(from, [0, 0, 0]) + distance([0, 0, 0], to) - distance(from, to);
      const expected = sizeOf(knifeEdge(Math.sign(0.3 - z) * 2 * Math.sqrt(excess / WAVELENGTH)));
      const [{ paths }] = linksOf(plate(thicknessM), from, [to], { transmit: name, receive: name, diffractions: 1 });
      expect(Math.abs(db(sizeOf(totalOf(paths)) / freeSpace(from, to) / expected))).toBeLessThan(1);
    }
  }
});

// The fixtures are what doorway.py prints.
test.each([
  [5, 0.2, 'vertical', 0.015],
  [5, 0.2, 'horizontal', 0.03],
  [2.7, 0.01, 'vertical', 0.045],
  [2.7, 0.01, 'horizontal', 0.045],
])(
  'a doorway in a thick wall of permittivity %s and %s S/m gives the %s field of finite differences',
  (permittivity, conductivity, name, most) => {
    const { sources, places, fields } = JSON.parse(
      readFileSync(`test/tracer/fixtures/doorway-${permittivity}-${conductivity}-${name}.json`, 'utf8'),
    );
    const material = { name: 'wall', permittivity, conductivity, exponent: 0, thicknessM: 0.16 };
    const jambs = drawnAs(
      'middle',
      [-1, 1].map((side) => wall([0, 0.45 * side], [0, 300 * side], [-300, 300], material)),
    );
    const k = (2 * Math.PI * 0.9e9) / 299792458;
    for (const [i, source] of sources.entries()) {
      const settings = { carrierHz: 0.9e9, transmit: name, receive: name, edgeReflections: 2, dynamicRangeDb: 60 };
      let [error, power] = [0, 0];
      for (const [j, { paths }] of linksOf(
        jambs,
        [...source, 0],
        places.map((place) => [...place, 0]),
        settings,
      ).entries()) {
        const directM = distance(source, places[j]);
        // A line source spreads as the root of the length.
        const waves = paths.map(({ re, im, lengthM }) =>
          new Complex(re, im).times(Complex.polar(2 * k * Math.sqrt(lengthM * directM), k * directM)),
        );
        const expected = new Complex(...fields[i][j]);
        error += differenceOf(totalOf(waves), expected) ** 2;
        power += expected.power();
      }
      expect(error / power).toBeLessThan(most);
    }
  },
);
