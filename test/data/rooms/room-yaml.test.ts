import { describe, expect, test } from 'vitest';
import { fuzz } from '../../support/fuzz.js';
import { MATERIALS, readPlan, rounded } from './read-plan.js';

const room = (scale = 1) => `${MATERIALS}floor: { z: 0, material: stone }
ceiling: { z: ${3 * scale}, material: stone }
walls:
  - { from: [0, 0], to: [${8 * scale}, 0], material: board }
  - { from: [${8 * scale}, 0], to: [${8 * scale}, ${6 * scale}], z: [0, 250 cm], material: Board }
  - { from: [0, ${6 * scale}], to: [${8 * scale}, ${6 * scale}], material: board }
  - { from: [0, 0], to: [0, ${6 * scale}], material: board }
`;
const cornersOf = ({ facets }) => facets.map(({ corners }) => rounded(corners));

test('walls stand between their heights, and the floor and ceiling span them', async () => {
  const plan = await readPlan(
    `${room()}facets:\n  - { corners: [[1, 1, 0.8], [9, 1, 0.8], [3, 2, 0.8]], material: board }\n`,
  );
  expect(cornersOf(plan)[1]).toEqual([
    [0, 0, 3],
    [8, 0, 3],
    [8, 6, 3],
    [0, 6, 3],
  ]);
  expect(cornersOf(plan)[2]).toEqual([
    [0, 0, 0],
    [8, 0, 0],
    [8, 0, 3],
    [0, 0, 3],
  ]);
  expect(cornersOf(plan)[3][2]).toEqual([8, 6, 2.5]);
  expect(plan.facets.map(({ line }) => line)).toEqual([4, 5, 7, 8, 9, 10, 12]);
  expect(plan.facets[0].material).toMatchObject({ permittivity: 6, conductivity: 0.05, exponent: 0, thicknessM: 0.3 });
  expect(plan.facets[3].material).toMatchObject({ name: 'board', permittivity: 2.73, exponent: 0.9395 });
});

test('a plan in millimetres that says so is the same plan', async () => {
  expect(cornersOf(await readPlan(`${room(1000)}unit: mm\n`))).toEqual(cornersOf(await readPlan(room())));
});

test('a screen may be kilometres wide', async () => {
  const plan = await readPlan(
    `${MATERIALS}walls: [{ from: [0, -5000], to: [0, 5000], z: [-5000, 0], material: board }]`,
  );
  expect(plan.facets).toHaveLength(1);
});

const withFacet = (corners) => `${room()}facets:\n  - { corners: ${corners}, material: board }\n`;

test.each([
  ['millimetres read as metres', room(1000), /room.yaml:7: the plan is 8 km across.*"unit: mm"/],
  [
    'a misspelt material',
    room().replace('Board', 'bord'),
    /room.yaml:8:\d+: the material "bord".*Did you mean "board"/,
  ],
  [
    'an ITU name for a material',
    room().replace('Board', 'glass'),
    /room.yaml:8:.*"glass: { itu: glass, thickness: 0.1 }"/,
  ],
  ['an unknown ITU material', room().replace('plasterboard', 'concret'), /room.yaml:2:\d+: .*Did you mean "concrete"/],
  [
    'half a material',
    room().replace('conductivity: 0.05, ', ''),
    /room.yaml:3:.*needs "permittivity" and "conductivity"/,
  ],
  ['a thickness in millimetres', room().replace('30 cm', '300'), /room.yaml:3:.*"thickness: 300 mm"/],
  ['a warped facet', withFacet('[[0, 0, 1], [1, 0, 1], [1, 1, 1.2], [0, 1, 1]]'), /room.yaml:12: .*not flat.*49.5 mm/],
  [
    'corners out of order',
    withFacet('[[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]'),
    /room.yaml:12: the sides .* cross/,
  ],
  ['corners on a line', withFacet('[[0, 0, 1], [1, 0, 1], [2, 0, 1]]'), /room.yaml:12:\d+: this surface has no area/],
  ['a corner without a height', withFacet('[[0, 0], [1, 0, 1], [2, 1, 1]]'), /room.yaml:12:\d+: .*must list 3 values/],
  ['a wall without a height', room().replace(/ceiling.*/, ''), /room.yaml:7:\d+: this wall has no height/],
  ['no surfaces', MATERIALS, /room.yaml:1: the plan has no surfaces/],
  [
    'too many facets',
    room() + '  - { from: [0, 0], to: [1, 1], material: board }\n'.repeat(20_000),
    /more than 20000 facets/,
  ],
])('%s is refused with its place and its cure', async (_, yaml, message) => {
  await expect(readPlan(yaml)).rejects.toThrow(message);
});

test('a damaged room.yaml is read or refused, and never crashes', async () => {
  await fuzz(withFacet('[[0, 0, 1], [1, 0, 1], [1, 1, 1]]'), readPlan, 100);
});

describe('how a surface is drawn, and its layers', () => {
  const BOARD = 'materials:\n  board: { itu: plasterboard, thickness: 12.5 mm }\n';
  const WALL = 'walls:\n  - { from: [0, 0], to: [4, 0], z: [0, 3], material: stud }\n';

  test('a surface in YAML is a sheet unless it says otherwise, and a drawing may leave it open', async () => {
    const { facets } = await readPlan(
      `${BOARD}floor: { z: 0, material: board, drawn: faces }
walls:
  - { from: [0, 0], to: [4, 0], z: [0, 3], material: board }
  - { from: [0, 0], to: [0, 4], z: [0, 3], material: board, drawn: middle }
drawings:
  - { file: a.obj, material: board }
  - { file: a.obj, layers: { desk: board }, drawn: faces }`,
      { 'a.obj': 'v 0 0 1\nv 1 0 1\nv 0 1 1\ng Desk\nf 1 2 3' },
    );
    expect(facets.map(({ drawn, entry, layer }) => [drawn, entry, layer])).toEqual([
      ['faces', ['floor'], undefined],
      ['sheet', ['walls', 0], undefined],
      ['middle', ['walls', 1], undefined],
      [undefined, ['drawings', 0], 'Desk'],
      ['faces', ['drawings', 1], 'desk'],
    ]);
  });

  test('layers are slabs or names, and the wall is as thick as all of them', async () => {
    const stud = '  stud: { layers: [board, { permittivity: 1, conductivity: 0, thickness: 75 mm }, board] }\n';
    const { material } = (await readPlan(BOARD + stud + WALL)).facets[0];
    expect(material.name).toBe('stud');
    expect(material.thicknessM).toBeCloseTo(0.1, 12);
    expect(material.layers?.map(({ permittivity }) => permittivity)).toEqual([2.73, 1, 2.73]);
  });

  test.each([
    ['{ layers: [] }', 'is empty'],
    ['{ layers: [bord] }', 'names "bord", which is no material of one layer. Did you mean'],
    ['{ layers: [stud] }', 'names "stud"'],
    ['{ layers: [board], thickness: 0.1 }', 'has both "layers" and figures of its own'],
    ['{ layers: [{ itu: wood }] }', 'thickness is missing'],
    ['{ itu: wood }', 'needs a thickness'],
    ['{ itu: wood, thickness: 0 }', 'thickness must be above zero'],
    ['{ itu: wood, thickness: -5 mm }', 'thickness must be above zero'],
    ['{ permittivity: 2, conductivity: -1, thickness: 1 }', 'conductivity must be at least 0'],
    ['{ layers: [{ itu: wood, thickness: 0 }] }', 'thickness must be above zero'],
  ])('%s is refused at its line', async (stud, cause) => {
    await expect(readPlan(`${BOARD}  stud: ${stud}\n${WALL}`)).rejects.toThrow(new RegExp(`:3:.*${cause}`));
  });
});
