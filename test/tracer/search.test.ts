import { expect, test } from 'vitest';
import { placeTerminal } from '../../src/tracer/terminal.js';
import { estimateBeams } from '../../src/tracer/candidates.js';
import { GroupTrace } from '../../src/tracer/group-trace.js';
import { buildScene } from '../../src/tracer/scene.js';
import * as plans from './plans.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, facet, GLASS, linksOf, pathsOf, SETTINGS, sizeOf, unmatched, wall } = plans;

const OFFICE = [
  ...box([12, 7, 3], Array(6).fill(CONCRETE)),
  wall([4, 0], [4, 4], [0, 3], BOARD),
  wall([4, 4], [6.5, 4.4], [0, 3], GLASS),
  wall([8, 2], [8.3, 7], [0, 2], BOARD),
  wall([9.5, 1], [10, 3], [0.5, 3], GLASS),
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
  'the beams find every path that trying every sequence finds, with %i transmissions',
  (transmissions) => {
    const settings = { ...SETTINGS, transmissions };
    const scene = buildScene(OFFICE);
    const all = new GroupTrace(scene, placeTerminal(scene, FROM), [placeTerminal(scene, TO)], settings);
    const extend = (candidate) => {
      all.follow(candidate);
      if (candidate.length < 4)
        for (const surface of scene.surfaces) if (surface !== candidate.at(-1)) extend([...candidate, surface]);
    };
    extend([]);
    for (const edge of scene.edges) {
      all.follow([edge]);
      for (const surface of scene.surfaces.filter((each) => !edge.surfaces.includes(each))) {
        all.follow([surface, edge]);
        all.follow([edge, surface]);
      }
    }
    const [{ paths }] = all.links();
    expect(paths.length).toBeGreaterThan(100);
    expect(unmatched(pathsOf(OFFICE, FROM, TO, settings), paths, { share: 0 })).toEqual(ALL_MATCHED);
  },
);

test.each(['vertical', 'horizontal'])('swapping two %s antennas changes nothing', (name) => {
  const settings = { transmit: name, receive: name, dynamicRangeDb: 60 };
  const there = pathsOf(OFFICE, FROM, TO, settings);
  expect(there.filter(({ candidate }) => candidate.some(({ kind }) => kind === 'edge')).length).toBeGreaterThan(20);
  expect(unmatched(pathsOf(OFFICE, TO, FROM, settings), there, { delayNs: 1e-9, share: 1e-6 })).toEqual(ALL_MATCHED);
});

test('a position gets the same paths among its neighbours as alone, also where they straddle a wall', () => {
  const grid = Array.from({ length: 9 }, (_, i) => [8.02 + 0.13 * (i % 3), 4.4, 1.85 + 0.13 * Math.floor(i / 3)]);
  const settings = { reflections: 3, dynamicRangeDb: 60 };
  for (const [i, { paths }] of linksOf(OFFICE, FROM, grid, settings).entries()) {
    expect(unmatched(paths, pathsOf(OFFICE, FROM, grid[i], settings), { share: 0 })).toEqual(ALL_MATCHED);
  }
});

test('the dynamic range drops the paths under it, but for those of reflections alone', () => {
  const all = pathsOf(OFFICE, FROM, TO);
  const least = Math.max(...all.map(sizeOf)) / 100;
  const kept = all.filter(
    (path) => sizeOf(path) >= least || path.interactions.every(({ kind }) => kind === 'reflection'),
  );
  expect(kept.length).toBeLessThan(all.length / 2);
  expect(unmatched(pathsOf(OFFICE, FROM, TO, { dynamicRangeDb: 40 }), kept, { share: 0 })).toEqual(ALL_MATCHED);
});

test('the estimate of the search counts the beams of a box', () => {
  const scene = buildScene(box([8, 6, 3], Array(6).fill(CONCRETE)));
  // Each wall, then each of the other five, at most.
  const [none, one, two] = estimateBeams(scene, placeTerminal(scene, FROM).point, { ...SETTINGS, reflections: 2 });
  expect([none, one, two]).toEqual([1, 7, 37]);
});
