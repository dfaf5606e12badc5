import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildScene } from '../../../src/tracer/scene.js';
import { fuzz } from '../../support/fuzz.js';
import { MATERIALS, readPlan, rounded } from './read-plan.js';

const fixture = (name) => readFileSync(`test/data/fixtures/rooms/${name}`);
const draw = (file, content, keys) =>
  readPlan(`${MATERIALS}drawings:\n  - { file: ${file}, ${keys} }\n`, { [file]: content });
const OFFICE = 'z: [0, 3], layers: { außenwand: stone, PARTITION: { material: board, z: [0, 2] }, DESKS: board }';

/** Checks the facets against the lines and faces that ezdxf finds in the same drawing. */
function expectAsEzdxf({ facets }, name, scale) {
  const pieces = JSON.parse(fixture(name)).map((piece) => piece.map((point) => point.map((value) => value * scale)));
  const keyOf = (points) => [...new Set(rounded(points).map(String))].sort().join(' ');
  const raised = new Set(pieces.filter(([first]) => first.length === 2).map(keyOf));
  const found = facets.map(({ corners }) => {
    const inPlan = keyOf(corners.map(([x, y]) => [x, y]));
    return raised.has(inPlan) ? inPlan : keyOf(corners);
  });
  expect(found.sort()).toEqual(pieces.map(keyOf).sort());
}

test('a DXF in millimetres gives its lines, faces and nested, mirrored and repeated blocks where ezdxf has them', async () => {
  const plan = await draw('office.dxf', fixture('office.dxf'), OFFICE);
  expectAsEzdxf(plan, 'office.json', 0.001);
  const kinds = new Set(plan.facets.map(({ material, corners }) => `${material.name} ${rounded(corners[2][2])}`));
  expect([...kinds]).toEqual(['stone 3', 'board 2', 'board 0.8', 'board 0.9']);
  const lines = fixture('office.dxf').toString().split(/\r?\n/);
  expect(lines[plan.facets[0].line - 1]).toBe('LWPOLYLINE');
  expect(plan.drawings[0].passedOver).toMatchObject([
    { what: 'SPLINE', count: 1, isOnUsedLayer: true },
    { what: 'on the layer "NOTES"', count: 2, isOnUsedLayer: false },
  ]);
});

test('an R12 file gives its polylines and meshes, and a line with a thickness is that high', async () => {
  const plan = await draw(
    'old.dxf',
    fixture('old.dxf'),
    'layers: { Tür: board, WALLS: { material: stone, z: [0, 3] } }',
  );
  expectAsEzdxf(plan, 'old.json', 1);
  expect(plan.facets[0].corners.map(([, , z]) => z)).toEqual([1, 1, 2.5, 2.5]);
});

test.each([
  ['PILLAR', [2, 3], 0.25, 24, [2.25, 3]],
  ['ARC', [0, 0], 2, 4, [Math.sqrt(3), 1]],
  ['BULGE', [6, 0], 1, 6, [6, 1]],
])('the curve on the layer %s becomes chords of 15 degrees', async (layer, [x, y], radius, chords, end) => {
  const { facets } = await draw('curves.dxf', fixture('curves.dxf'), `z: [0, 3], layers: { ${layer}: stone }`);
  expect(facets).toHaveLength(chords);
  for (const { corners } of facets) expect(Math.hypot(corners[0][0] - x, corners[0][1] - y)).toBeCloseTo(radius, 6);
  expect(rounded(facets.at(-1).corners[1])).toEqual(rounded([...end, 0]));
});

const OBJ = `# Synthetic, with y up
mtllib room.mtl
o Room
v 0 0 0
v 8 0 0
v 8 3 0
v 0 3 0
v 0 0 -7
v 8 0 -7 1.0
vn 0 0 1
usemtl Plaster wall
f 1/1/1 2/2/1 3/3/1 \\
  4/4/1
g ground
usemtl Other
f -6//1 -5//1 -1//1 -2//1 # the floor
l 1 5
o Lamp
f 1 3 5
`;

test('OBJ faces take their material from usemtl, g or o, and can be turned upright', async () => {
  const plan = await draw('a.obj', OBJ, 'up: y, layers: { Plaster wall: board, ground: stone }');
  expect(plan.facets.map(({ material, corners, line }) => [material.name, line, rounded(corners)])).toEqual([
    [
      'board',
      13,
      [
        [0, 0, 0],
        [8, 0, 0],
        [8, 0, 3],
        [0, 0, 3],
      ],
    ],
    [
      'stone',
      16,
      [
        [0, 0, 0],
        [8, 0, 0],
        [8, 7, 0],
        [0, 7, 0],
      ],
    ],
  ]);
  expect(plan.drawings[0].passedOver.map(({ what }) => what)).toEqual(['line', 'on the layer "Other"']);
  expect(plan.drawings[0].seemsToLieOnItsSide).toBe(false);
  expect((await draw('a.obj', OBJ, 'material: board')).drawings[0].seemsToLieOnItsSide).toBe(true);
});

const office = fixture('office.dxf').toString();
const unitless = office.replace(/(\$INSUNITS\s+70\s+)4/, '$10');
const SELF =
  '0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nA\n0\nINSERT\n2\nA\n0\nENDBLK\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n0\nINSERT\n2\nA\n0\nENDSEC\n0\nEOF\n';

test('the unit in room.yaml overrides that of the drawing', async () => {
  expectAsEzdxf(await draw('a.dxf', unitless, `unit: mm, ${OFFICE}`), 'office.json', 0.001);
  expectAsEzdxf(await draw('a.dxf', office, `unit: cm, ${OFFICE}`), 'office.json', 0.01);
});

test.each([
  ['millimetres without a unit', 'a.dxf', unitless, OFFICE, /room.yaml:5:\d+: plans\/a.dxf is 8 km across.*"unit: mm"/],
  [
    'a misspelt layer',
    'a.dxf',
    office,
    'z: [0, 3], layers: { PARTITON: board }',
    /room.yaml:5:.*Did you mean "PARTITION"/,
  ],
  ['no layers', 'a.dxf', office, 'z: [0, 3]', /gives no surfaces.*It has Außenwand, PARTITION, DESKS, NOTES/],
  ['no heights', 'a.dxf', office, 'material: board', /room.yaml:5:.*how high.*"z: \[0, 3\]"/],
  ['an unknown material', 'a.dxf', office, 'layers: { DESKS: oak }', /room.yaml:5:\d+: the material "oak"/],
  ['a file cut short', 'a.dxf', office.slice(0, office.indexOf('3DFACE')), OFFICE, /a.dxf:\d+: the file is cut short/],
  ['a decimal comma', 'a.dxf', office.replace('2500.0', '2500,0'), OFFICE, /a.dxf:\d+: "2500,0" is not a number/],
  ['a binary file', 'a.dxf', 'AutoCAD Binary DXF\r\n', OFFICE, /binary DXF.*ASCII/],
  ['a DWG file', 'a.dwg', 'AC1032', OFFICE, /only DXF and OBJ/],
  ['a block inside itself', 'a.dxf', SELF, OFFICE, /a.dxf:10: .*a block inside itself/],
  [
    'a warped face',
    'a.obj',
    OBJ.replace('v 8 3 0', 'v 8 3 0.1'),
    'material: board',
    /a.obj:13: this facet is not flat/,
  ],
  ['a missing vertex', 'a.obj', OBJ.replace('f 1 3 5', 'f 1 3 9'), 'material: board', /a.obj:19: .*vertex "9"/],
  ['a missing file', 'a.obj', undefined, 'material: board', /room.yaml:5:\d+: plans\/a.obj: there is no such file/],
  ['too many faces', 'a.obj', OBJ + 'f 1 2 3\n'.repeat(20_000), 'material: board', /a.obj:20017: .*more than 20000/],
])('%s is refused with its place and its cure', async (_, file, content, keys, message) => {
  await expect(draw(file, content, keys)).rejects.toThrow(message);
});

test.each([
  ['a.obj', OBJ],
  [
    'a.dxf',
    fixture('old.dxf')
      .toString('latin1')
      .replace(/^[^]*(?= {2}0\r?\nSECTION\s+2\s+ENTITIES)/, ''),
  ],
])('a damaged %s is read or refused, and never crashes', async (file, content) => {
  await fuzz(content, async (bytes) => buildScene((await draw(file, bytes, 'z: [0, 3], material: board')).facets), 100);
});
