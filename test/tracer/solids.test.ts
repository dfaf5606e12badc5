import { expect, test } from 'vitest';
import { nearestHit } from '../../src/tracer/hit.js';
import { describeInteractions } from '../../src/tracer/path-set.js';
import { facetAround } from '../../src/tracer/placement.js';
import { buildScene } from '../../src/tracer/scene.js';
import * as plans from './plans.js';
import { gainByVectors } from './slow-physics.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, drawnAs, GLASS, level, moved, pathsOf, SETTINGS } = plans;
const { triangles, turning, unmatched, wall } = plans;

const line = (from, to, material = CONCRETE) => wall(from, to, [0, 3], material);
const outline = (corners, material) =>
  corners.map((from, i) => line(from, corners[(i + 1) % corners.length], material));
const rectangle = (x0, y0, x1, y1) =>
  outline([
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);
const lines = (...xs) => xs.map((x) => line([x, -5], [x, 5]));
const block = ([x, y, z], size, material = CONCRETE) =>
  moved(box(size, Array(6).fill(material)), (p) => [p[0] + x, p[1] + y, p[2] + z]);
const RAYS_ALONE = { diffractions: 0, reflections: 1 };

/** The thickness of each slab that the straight ray passes. */
function slabsPassed(facets, from = [-2, 0.4, 1.5], to = [3, 0.9, 1.4], turn = turning([0, 0, 0.4])) {
  const [direct] = pathsOf(moved(facets, turn), turn(from), turn(to), { diffractions: 0, reflections: 0 });
  return direct.interactions.map(({ facet, thicknessM = facet.material.thicknessM }) => Number(thicknessM.toFixed(3)));
}

test.each([
  ['double lines with open ends', lines(0, 0.2), [0.2]],
  ['double lines further apart than the material says', lines(0, 0.36), [0.36]],
  [
    'double lines cut into unequal pieces',
    [line([0, -5], [0, 5]), line([0.12, 5], [0.12, 0.2]), line([0.12, -4], [0.12, 0.2])],
    [0.12],
  ],
  ['a closed outline', rectangle(0, -5, 0.2, 5), [0.2]],
  ['a wall with its axis drawn too', lines(0, 0.1, 0.2), [0.2]],
  ['a wall with its plaster drawn too', lines(0, 0.015, 0.215, 0.23), [0.23]],
  ['two walls with a shaft between them', lines(0, 0.2, 0.8, 1), [0.2, 0.2]],
  ['single lines along a corridor', lines(0, 0.9), [0.2, 0.2]],
  ['a box of triangles', block([0, -5, 0], [0.25, 10, 3]).flatMap(triangles), [0.25]],
  ['two boxes back to back', [...block([0, -5, 0], [0.1, 10, 3]), ...block([0.1, -5, 0], [0.1, 10, 3])], [0.2]],
  ['a pillar', rectangle(0, 0.3, 0.5, 0.9), [0.5]],
  ['a cabinet of thin boards', block([0, 0, 1], [0.5, 1, 1], BOARD), [0.025, 0.025]],
  [
    'two such cabinets a hand apart',
    [0, 0.58].flatMap((x) => block([x, 0, 1], [0.5, 1, 1], BOARD)),
    Array(4).fill(0.025),
  ],
  ['the doorway between two outlines', [...rectangle(0, -5, 0.2, 0.3), ...rectangle(0, 1, 0.2, 5)], []],
])('a drawing of %s has its slabs', (_, facets, thicknesses) => {
  expect(slabsPassed(drawnAs(undefined, facets))).toEqual(thicknesses);
});

test('what a plan says of its lines counts before what they look like', () => {
  expect(slabsPassed(lines(0, 0.3))).toEqual([0.2, 0.2]);
  expect(slabsPassed(drawnAs('faces', block([0, 0, 1], [1, 1, 1], BOARD)))).toEqual([1]);
  expect(slabsPassed(drawnAs('faces', lines(0)))).toEqual([0.2]);
});

test('a room of thick walls has the paths of its inner faces, however it is drawn', () => {
  const [from, to] = [
    [1, 1.3, 1.2],
    [3.9, 2.4, 1.7],
  ];
  const levels = [0, 3].map((z) => level(z, [-1, -1], [6, 5], CONCRETE));
  const settings = { diffractions: 0, reflections: 3, transmissions: 0 };
  const expected = pathsOf([...rectangle(0, 0, 5, 4), ...levels], from, to, settings);
  for (const facets of [
    [...drawnAs('middle', rectangle(-0.1, -0.1, 5.1, 4.1)), ...levels],
    drawnAs('middle', block([-0.1, -0.1, -0.1], [5.2, 4.2, 3.2]).flatMap(triangles)),
    [...drawnAs(undefined, [...rectangle(0, 0, 5, 4), ...rectangle(-0.2, -0.2, 5.2, 4.2)]), ...levels],
    [
      ...drawnAs(
        undefined,
        [
          [-0.2, -0.2, 5.2, 0],
          [-0.2, 4, 5.2, 4.2],
          [-0.2, 0, 0, 4],
          [5, 0, 5.2, 4],
        ].flatMap((r) => rectangle(...r)),
      ),
      ...levels,
    ],
  ]) {
    expect(unmatched(pathsOf(facets, from, to, settings), expected)).toEqual(ALL_MATCHED);
  }
});

test('the outer corner of two thick walls is filled, and a bounce on the floor under a wall passes it once', () => {
  const corner = drawnAs('middle', [line([0, -5], [0, 0]), line([0, 0], [5, 0])]);
  expect(facetAround(buildScene(corner), [-0.05, 0.05, 1])).toBe(corner[0]);
  expect(facetAround(buildScene(corner), [-0.15, 0.05, 1])).toBeUndefined();
  const paths = pathsOf([...corner, level(0, [-9, -9], [9, 9], GLASS)], [-2, -3, 1], [2, -3, 1], RAYS_ALONE);
  const words = paths.map(({ interactions }) => describeInteractions(interactions).split(' ').sort().join(' '));
  expect(words).toEqual(['T:concrete', 'R:glass T:concrete']);
});

test('a wall of layers reflects with its first layer on one side and its last on the other, and delays as they all do', () => {
  const layered = { ...GLASS, thicknessM: 0.206, layers: [GLASS, CONCRETE] };
  const facets = drawnAs('middle', [wall([0, -5], [0, 5], [-5, 5], layered)]);
  for (const [side, layers] of [
    [1, [GLASS, CONCRETE]],
    [-1, [CONCRETE, GLASS]],
  ]) {
    const [, echo] = pathsOf(facets, [2 * side, 0, 0], [3 * side, 0, 0], RAYS_ALONE);
    const met = [{ normal: [1, 0, 0], material: { ...layered, layers }, passage: 'reflection' }];
    expect(unmatched([echo], [gainByVectors([-side, 0, 0], 5 - 0.206, met, SETTINGS)])).toEqual(ALL_MATCHED);
  }
  const [direct] = pathsOf(facets, [-2, 0, 0], [3, 0, 0], RAYS_ALONE);
  expect(direct.delayNs * 0.299792458).toBeCloseTo(5 + 0.2 * (5.24 ** 0.5 - 1) + 0.006 * (6.31 ** 0.5 - 1), 6);
});

test('a ray that is shot meets the near face, and goes on from the far one', () => {
  const scene = buildScene([...drawnAs('middle', lines(0)), line([9, -5], [9, 5], GLASS)]);
  const x = (point) => Number((point[0] + scene.origin[0]).toFixed(6)) + 0;
  const direction = [0.96, 0.28, 0];
  const first = nearestHit(scene, [-3 - scene.origin[0], -1, 0], direction);
  expect([x(first.point), x(first.exit), first.transmission.facet.material]).toEqual([-0.1, 0.1, CONCRETE]);
  expect([first.distanceM, first.cosTheta]).toEqual([expect.closeTo(2.9 / 0.96, 9), expect.closeTo(0.96, 9)]);
  const second = nearestHit(scene, first.exit, direction);
  expect([x(second.point), x(second.exit), second.reflection.facet.material]).toEqual([9, 9, GLASS]);
  expect(nearestHit(scene, second.exit, direction)).toBeUndefined();
});

test('thousands of copies of a facet are one, whichever corner they start from', () => {
  const [facet] = lines(0);
  const copies = Array.from({ length: 5000 }, (_, i) => ({
    ...facet,
    corners: i % 2 ? facet.corners : facet.corners.toReversed(),
  }));
  const scene = buildScene(copies);
  expect([scene.copies.length, scene.tiles.length, scene.edges.length]).toEqual([4999, 1, 4]);
});
