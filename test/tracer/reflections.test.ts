import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as plans from './plans.js';
import { boxPaths, gainByVectors } from './slow-physics.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, facet, GLASS, METAL, moved, pathsOf, SETTINGS } = plans;
const { triangles, turning, unmatched, wall } = plans;

const SIZE = [8, 6, 3];
const MATERIALS = [CONCRETE, GLASS, BOARD, METAL, CONCRETE, BOARD];
const within = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((step) => low + ((high - low) * step) / 1e6);
const inside = fc.noBias(fc.tuple(...SIZE.map((size) => within(0.05, size - 0.05))));
const polarisation = fc.constantFrom('vertical', 'horizontal');

test('in a box at any angle, every path up to four reflections is that of the lattice of images', () => {
  const angles = fc.noBias(fc.tuple(within(0, 7), within(0, 7), within(0, 7)));
  fc.assert(
    fc.property(
      angles,
      inside,
      inside,
      polarisation,
      polarisation,
      fc.boolean(),
      (by, from, to, transmit, receive, isCut) => {
        const turn = turning(by);
        const faces = moved(box(SIZE, MATERIALS), turn);
        const settings = { ...SETTINGS, transmit, receive, dynamicRangeDb: 20 };
        const expected = boxPaths(SIZE, MATERIALS, from, to, turn, settings);
        expect(expected).toHaveLength(129);
        const found = pathsOf(isCut ? faces.flatMap(triangles) : faces, turn(from), turn(to), settings);
        // Between crossed antennas, the direct path has no gain at all.
        const heard = (paths) => paths.filter((path) => plans.sizeOf(path) > 1e-15);
        expect(unmatched(heard(found), heard(expected))).toEqual(ALL_MATCHED);
      },
    ),
    { numRuns: 12, endOnFailure: true },
  );
});

test.each([
  ['on a diagonal through a corner', [1, 1, 1], [2, 2, 2]],
  ['opposite each other about the middle', [2, 1.5, 0.75], [6, 4.5, 2.25]],
  ['level and square to the walls', [2, 3, 1.5], [6, 3, 1.5]],
])('antennas %s, whose rays hit corners and seams exactly, get each path once', (_, from, to) => {
  for (const turn of [turning([0, 0, 0]), turning([0, 0, 0.5])]) {
    // In a corner either wall may come first, and only with metal is the gain the same both ways.
    const metals = Array(6).fill(METAL);
    const found = pathsOf(moved(box(SIZE, metals), turn).flatMap(triangles), turn(from), turn(to));
    expect(unmatched(found, boxPaths(SIZE, metals, from, to, turn, SETTINGS), { share: 0.01 })).toEqual(ALL_MATCHED);
  }
});

test('survey coordinates, millions of metres from their origin, lose no path', () => {
  const turn = turning([0, 0, 0.3]);
  const place = (point) => turn(point).map((value, axis) => value + [435_000, 4_813_000, 40][axis]);
  const [from, to] = [
    [1.1, 2.3, 1.2],
    [6.4, 4.1, 1.9],
  ];
  const found = pathsOf(moved(box(SIZE, MATERIALS).flatMap(triangles), place), place(from), place(to));
  expect(unmatched(found, boxPaths(SIZE, MATERIALS, from, to, turn, SETTINGS))).toEqual(ALL_MATCHED);
});

test('a ray through two walls at different angles mixes its polarisations', () => {
  const turns = [turning([0, 0.7, 0.2]), turning([0, -0.3, 0.9])];
  const screens = [BOARD, GLASS].flatMap((material, i) =>
    moved([wall([0, -1], [0, 1], [-1, 1], material)], (point) =>
      turns[i](point).map((value, axis) => value + (axis ? 0 : 3 + 3 * i)),
    ),
  );
  const met = [BOARD, GLASS].map((material, i) => ({ material, normal: turns[i]([1, 0, 0]), passage: 'transmission' }));
  for (const receive of ['vertical', 'horizontal']) {
    const settings = { ...SETTINGS, reflections: 0, diffractions: 0, receive };
    const found = pathsOf(screens, [0, 0, 0], [10, 0, 0], settings);
    expect(unmatched(found, [gainByVectors([1, 0, 0], 10, met, settings)])).toEqual(ALL_MATCHED);
    expect(pathsOf(screens, [0, 0, 0], [10, 0, 0], { ...settings, transmissions: 1 })).toEqual([]);
  }
});

const materialsMet = (facets, from, to) =>
  pathsOf(facets, from, to, { reflections: 0, diffractions: 0 })[0].interactions.map(
    ({ facet }) => facet.material.name,
  );

test('no ray leaks out of a metal box through a seam or a corner, even with coordinates rounded to millimetres', () => {
  const turn = turning([0.2, 0.1, 0.6]);
  const round = (point) => turn(point).map((value) => Math.round(value * 1e3) / 1e3);
  const faces = moved(box(SIZE, Array(6).fill(METAL)).flatMap(triangles), round);
  const from = turn([3, 2, 1]);
  const targets = faces.flatMap(({ corners }) =>
    corners.flatMap((a, i) =>
      [0, 0.5].map((share) => a.map((value, axis) => value + share * (corners[(i + 1) % 3][axis] - value))),
    ),
  );
  const beyond = targets.map((target) => target.map((value, axis) => 2 * value - from[axis]));
  expect(plans.linksOf(faces, from, beyond, { reflections: 2 }).flatMap(({ paths }) => paths)).toEqual([]);
});

test('a ray meets one wall where two leave a gap under a millimetre, in line or at an angle', () => {
  for (const end of [
    [5, 0],
    [5, 2],
  ]) {
    const walls = [wall([-5, 0], [-0.0003, 0], [0, 3], BOARD), wall([0.0003, 0], end, [0, 3], BOARD)];
    for (const x of [-0.0008, -0.0002, 0, 0.0004, 0.001])
      expect(materialsMet(walls, [x, -2, 1], [x, 2, 1])).toEqual(['board']);
  }
});

test('a wall drawn twice counts once, and a window drawn on it takes its place', () => {
  const whole = wall([0, 0], [6, 0], [0, 3], CONCRETE);
  const facets = [wall([2, 0], [3, 0], [1, 2], GLASS), whole, ...triangles(whole)];
  expect(materialsMet(facets, [2.5, -1, 1.5], [2.5, 1, 1.5])).toEqual(['glass']);
  expect(materialsMet(facets, [4, -1, 1.5], [4, 1, 1.5])).toEqual(['concrete']);
  expect(pathsOf(facets, [3.5, 1, 1.5], [4.5, 1, 1.5], { diffractions: 0 })).toHaveLength(2);
});

test('a ray passes through the notch of a concave facet', () => {
  const doorway = [
    [0, 0],
    [2, 0],
    [2, 2],
    [3, 2],
    [3, 0],
    [6, 0],
    [6, 3],
    [0, 3],
  ].map(([x, z]) => [x, 0, z]);
  expect(materialsMet([facet(doorway, BOARD)], [2.5, -1, 1], [2.5, 1, 1])).toEqual([]);
  expect(materialsMet([facet(doorway, BOARD)], [2.5, -1, 2.5], [2.5, 1, 2.5])).toEqual(['board']);
});
