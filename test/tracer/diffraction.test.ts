import { expect, test } from 'vitest';
import { buildScene } from '../../src/tracer/scene.js';
import * as plans from './plans.js';
import { knifeEdge } from './slow-physics.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, differenceOf, GLASS, level, linksOf, METAL, moved, pathsOf } = plans;
const { sizeOf, totalOf, triangles, turning, unmatched, wall, WAVELENGTH } = plans;

const POLARISATIONS = ['vertical', 'horizontal'];
const freeSpace = (from, to) => WAVELENGTH / (4 * Math.PI * Math.hypot(...from.map((value, i) => value - to[i])));

test.each(POLARISATIONS)('behind a metal screen, %s antennas get the field of the Fresnel knife edge', (name) => {
  const screen = triangles(wall([0, -3000], [0, 3000], [-3000, 0], METAL));
  const from = [-10, 0, 0];
  const heights = [-1.2, -0.8, -0.5, -0.1, -1e-3, 0, 1e-3, 0.1, 0.5, 1, 1.5, 2];
  const links = linksOf(
    screen,
    from,
    heights.map((z) => [10, 0, z]),
    { transmit: name, receive: name },
  );
  for (const [i, z] of heights.entries()) {
    const excess = 10 + Math.hypot(10, z) - Math.hypot(20, z);
    const expected = sizeOf(knifeEdge(-Math.sign(z) * 2 * Math.sqrt(excess / WAVELENGTH)));
    const found = sizeOf(totalOf(links[i].paths)) / freeSpace(from, [10, 0, z]);
    expect(Math.abs(20 * Math.log10(found / expected))).toBeLessThan(0.7);
  }
});

test.each([
  ['a square corner of concrete', 270, CONCRETE, CONCRETE, 0],
  ['a square corner of thin walls that let rays through', 270, BOARD, GLASS, 8],
  ['a blunt wedge of two materials', 215, GLASS, CONCRETE, 8],
  ['the rim of a thin wall', 360, BOARD, undefined, 8],
])('the field is continuous across the boundaries of %s', (_, openDeg, first, second, transmissions) => {
  const at = (degrees, radius) => [
    radius * Math.cos((degrees * Math.PI) / 180),
    radius * Math.sin((degrees * Math.PI) / 180),
  ];
  const turn = turning([0.4, 0.2, 0]);
  const faces = [wall([0, 0], at(0, 500), [-500, 500], first)];
  if (second) faces.push(wall(at(openDeg, 500), [0, 0], [-500, 500], second));
  let crossed = 0;
  for (const source of [20, 110, openDeg - 70, openDeg - 25]) {
    const boundaries = [180 + source, source - 180, 180 - source, 2 * openDeg - 180 - source];
    for (const boundary of boundaries.filter((degrees) => degrees > 0 && degrees < openDeg)) {
      for (const [transmit, receive] of POLARISATIONS.flatMap((a) => POLARISATIONS.map((b) => [a, b]))) {
        const from = turn([...at(source, 4), 2]);
        const sides = [-0.002, 0, 0.002].map((step) => turn([...at(boundary + step, 3), -1]));
        const links = linksOf(moved(faces, turn), from, sides, { transmit, receive, transmissions, reflections: 1 });
        const [before, on, after] = links.map(({ paths }) => totalOf(paths));
        const [rayBefore, , rayAfter] = links.map(({ paths }) =>
          totalOf(paths.filter(({ interactions }) => interactions.every(({ kind }) => kind !== 'diffraction'))),
        );
        // Over so short a step, the phase of the rays changes the field by about 1 %.
        const allowed = 0.025 * freeSpace(from, sides[1]);
        expect(Math.max(differenceOf(before, on), differenceOf(on, after))).toBeLessThan(allowed);
        if (differenceOf(rayBefore, rayAfter) > 5 * allowed) crossed++;
      }
    }
  }
  expect(crossed).toBeGreaterThan(8);
});

test('over a metal floor, the paths with a reflection before or after the edge are those of the mirrored antennas', () => {
  const screen = wall([0, -300], [0, 300], [0, 2], METAL);
  const overTheTop = (paths) => paths.filter(({ delayNs }) => delayNs < 100);
  const [from, to] = [
    [-5, 1, 1.2],
    [4, -2, 0.7],
  ];
  const below = ([x, y, z]) => [x, y, -z];
  const tall = [wall([0, -300], [0, 300], [-300, 2], METAL)];
  const expected = [
    [from, to],
    [below(from), to],
    [from, below(to)],
  ].flatMap(([a, b]) => overTheTop(pathsOf(tall, a, b)));
  const found = overTheTop(pathsOf([screen, level(0, [-300, -300], [300, 300], METAL)], from, to));
  expect(found).toHaveLength(3);
  expect(unmatched(found, expected, { share: 0.01 })).toEqual(ALL_MATCHED);
});

test('only rims and outer corners are sharp edges: not seams, joints or the foot of a wall', () => {
  const edgesOf = (facets) =>
    buildScene(facets)
      .edges.filter(({ isSharp }) => isSharp)
      .map(({ sectors, lengthM }) => `${Math.max(...sectors.map(({ n }) => n)).toFixed(2)} ${lengthM.toFixed(1)}`)
      .sort();
  const shell = box([8, 6, 3], Array(6).fill(CONCRETE));
  const outer = edgesOf(shell);
  expect(outer).toEqual([3, 6, 8].flatMap((length) => Array(4).fill(`1.50 ${length}.0`)));
  expect(edgesOf(shell.flatMap(triangles))).toEqual(outer);
  // A low partition stands against one wall, and a higher one continues it.
  const partitions = [wall([4, 0], [4, 2], [0, 1], BOARD), wall([4, 2], [4, 3.5], [0, 3], BOARD)];
  expect(edgesOf([...shell, ...partitions])).toEqual([...outer, '2.00 2.0', '2.00 2.0', '2.00 3.0']);
});
