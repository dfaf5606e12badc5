import { expect, test } from 'vitest';
import { GroupSearch } from '../../src/tracer/search/group-search.js';
import { estimateBeams } from '../../src/tracer/search/mirrors.js';
import { searchOf } from '../../src/tracer/search/search.js';
import { ordersIn } from '../../src/tracer/search/settings.js';
import { buildScene } from '../../src/tracer/scene.js';
import { placeTerminal } from '../../src/tracer/terminal.js';
import { antennaOf } from '../../src/data/antennas/antenna.js';
import { beamPattern, BUILT_IN_PATTERNS } from '../../src/data/antennas/built-in.js';
import { raysBy } from '../../src/tracer/links/rays.js';
import * as plans from './plans.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, facet, GLASS, linksOf, pathsOf, SETTINGS, sizeOf, unmatched, wall } = plans;

const OFFICE = [
  ...box([12, 7, 3], Array(6).fill(CONCRETE)),
  wall([4, 0], [4, 4], [0, 3], BOARD),
  wall([4, 4], [6.5, 4.4], [0, 3], GLASS),
  wall([8, 2], [8.3, 7], [0, 2], BOARD),
  wall([9.5, 1], [10, 3], [0.5, 3], GLASS),
  ...plans.drawnAs('middle', [wall([6, 0], [6, 1.5], [0, 3], BOARD)]),
  facet(
    [
      [1, 4, 0.8],
      [3, 4.5, 0.9],
      [2, 6, 1.1],
    ],
    BOARD,
  ),
];
const FROM = [1.5, 2, 1.7];
const TO = [10.5, 4.5, 1.2];

test.each([8, 2])(
  'the search finds every path that trying every sequence finds, with %i transmissions',
  (transmissions) => {
    const settings = { ...SETTINGS, reflections: 3, edgeReflections: 2, transmissions, dynamicRangeDb: 75 };
    const scene = buildScene(OFFICE);
    const all = new GroupSearch(searchOf(scene, settings, [FROM, TO]), placeTerminal(scene, FROM), [
      placeTerminal(scene, TO),
    ]);
    const ofLength = (count) =>
      count === 0
        ? [[]]
        : ofLength(count - 1).flatMap((rest) =>
            scene.surfaces.filter((each) => each !== rest.at(-1)).map((each) => [...rest, each]),
          );
    const sequences = [0, 1, 2, 3].map(ofLength);
    for (const before of sequences.flat()) all.follow({ before, edges: [], after: [] });
    const over = (edges, strip, most) => {
      for (const before of sequences.slice(0, most + 1).flat()) {
        for (const after of sequences.slice(0, most + 1 - before.length).flat()) {
          if (edges[0].surfaces.includes(before.at(-1)) || edges.at(-1).surfaces.includes(after.at(-1))) continue;
          all.follow({ before, edges, after, strip });
        }
      }
    };
    const inner = scene.edges.filter(({ isOuter }) => !isOuter);
    for (const edge of inner) over([edge], undefined, 2);
    for (const strip of scene.stripsTo.flat())
      over(
        strip.ends.map(({ edge }) => edge),
        strip,
        strip.isNarrow ? 2 : 0,
      );
    const sharp = inner.filter(({ isSharp }) => isSharp);
    for (const a of sharp)
      for (const b of sharp) if (!a.surfaces.some((each) => b.surfaces.includes(each))) over([a, b], undefined, 0);
    const paths = plans.withGains([...all.pathSets()][0]);
    expect(paths.filter(({ candidate }) => candidate.edges.length === 2).length).toBeGreaterThan(10);
    expect(unmatched(pathsOf(OFFICE, FROM, TO, settings), paths, { share: 0 }).missing).toEqual([]);
  },
);

const TURNED = [
  antennaOf(beamPattern(70), { azimuthDeg: 20, elevationDeg: -10, rollDeg: 30 }),
  antennaOf(BUILT_IN_PATTERNS['half-wave-dipole'], { azimuthDeg: 100, elevationDeg: 35 }),
];

test.each([
  ['vertical', 'vertical', 'vertical'],
  ['horizontal', 'horizontal', 'horizontal'],
  ['turned and unlike', ...TURNED],
])('swapping two %s antennas changes nothing', (_, one, other) => {
  const there = pathsOf(OFFICE, FROM, TO, { transmit: one, receive: other, dynamicRangeDb: 70 });
  const back = pathsOf(OFFICE, TO, FROM, { transmit: other, receive: one, dynamicRangeDb: 70 });
  expect(there.filter(({ candidate }) => candidate.edges.length === 1).length).toBeGreaterThan(20);
  expect(there.filter(({ candidate }) => candidate.edges.length === 2).length).toBeGreaterThan(10);
  expect(unmatched(back, there, { delayNs: 1e-9, share: 1e-6 })).toEqual(ALL_MATCHED);
});

test('a position gets the same paths among its neighbours as alone, also where they straddle a wall', () => {
  const grid = Array.from({ length: 9 }, (_, i) => [8.02 + 0.13 * (i % 3), 4.4, 1.85 + 0.13 * Math.floor(i / 3)]);
  const settings = { reflections: 3, dynamicRangeDb: 60 };
  for (const [i, { paths }] of linksOf(OFFICE, FROM, grid, settings).entries()) {
    expect(unmatched(paths, pathsOf(OFFICE, FROM, grid[i], settings), { share: 0 })).toEqual(ALL_MATCHED);
  }
});

test('the dynamic range drops the rays under it, but for those of reflections alone', () => {
  const vertical = antennaOf(BUILT_IN_PATTERNS.isotropic);
  const [all, found] = [90, 40].map((dynamicRangeDb) => {
    const settings = { ...SETTINGS, reflections: 2, edgeReflections: 1, diffractions: 1, dynamicRangeDb };
    const { paths, rays } = raysBy(settings)(plans.setsOf(OFFICE, FROM, [TO], settings)[0], {
      transmit: vertical,
      receive: vertical,
    });
    return paths.map((path, i) => ({ ...path, delayNs: rays.delaysNs[i], re: rays.re[i], im: rays.im[i] }));
  });
  const over = (share) =>
    all.filter(
      (path) =>
        sizeOf(path) >= share * Math.max(...all.map(sizeOf)) ||
        path.interactions.every(({ kind }) => kind === 'reflection'),
    );
  expect(found.length).toBeLessThan(all.length / 2);
  expect(unmatched(found, over(0.01), { share: 0 }).extra).toEqual([]);
  // The search goes by the mean of two polarisations, which may be 3 dB under the one.
  expect(unmatched(found, over(0.01 * Math.SQRT2), { share: 0 }).missing).toEqual([]);
});

test('the estimate of the search counts the beams of a box', () => {
  const scene = buildScene(box([8, 6, 3], Array(6).fill(CONCRETE)));
  // Each wall, then each of the other five, at most.
  const estimate = estimateBeams(
    searchOf(scene, { ...SETTINGS, reflections: 2 }, [FROM]),
    placeTerminal(scene, FROM).point,
  );
  let step = estimate.next();
  while (!step.done) step = estimate.next();
  const [none, one, two] = step.value;
  expect([none, one, two]).toEqual([1, 7, 37]);
});

test('in two rooms with a doorway, paths over an edge get all the reflections that are asked for', () => {
  const partition = plans.drawnAs('middle', [
    wall([3, 0], [3, 0.6], [0, 2.5], CONCRETE),
    wall([3, 0.6], [3, 1.5], [2, 2.5], CONCRETE),
    wall([3, 1.5], [3, 3.4], [0, 2.5], CONCRETE),
  ]);
  const scene = buildScene([...box([6, 3.4, 2.5], Array(6).fill(CONCRETE)), ...partition]);
  expect(ordersIn(scene, { ...SETTINGS, reflections: 6, edgeReflections: undefined }).edgeReflections).toBe(6);
});
