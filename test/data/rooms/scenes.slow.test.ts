import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDrawing } from '../../../src/data/rooms/findings.js';
import { extrapolationOf } from '../../../src/data/rooms/materials.js';
import { readPly } from '../../../src/data/rooms/ply.js';
import { readFloorPlan } from '../../../src/data/rooms/read.js';
import { areaOf } from '../../../src/dsp/geometry/polygon.js';
import { fuzz } from '../../support/fuzz.js';
import { MATERIALS, readPlan, rounded } from './read-plan.js';

const fixture = (name) => readFileSync(`test/data/fixtures/rooms/${name}`);
const BESIDE = { 'booth.bin': fixture('booth.bin'), 'meshes/booth.ply': fixture('booth-binary.ply') };
const draw = (file, content, keys = 'material: board', files = {}) =>
  readPlan(`${MATERIALS}drawings:\n  - { file: ${file}, ${keys} }\n`, { ...BESIDE, ...files, [file]: content });
const cornersOf = ({ facets }) => [...new Set(facets.flatMap(({ corners }) => rounded(corners).map(String)))].sort();
const areaIn = ({ facets }) => rounded(facets.reduce((sum, { corners }) => sum + areaOf(corners), 0));
const MODELS = ['booth.stl', 'booth-binary.stl', 'booth.ply', 'booth-binary.ply', 'booth.gltf', 'booth.glb'];

test.each(MODELS)('%s, as assimp writes it, is the model that it was made from', async (name) => {
  const plan = await draw(name, fixture(name), `material: board${name.includes('.gl') ? '' : ', up: y'}`);
  expect(cornersOf(plan)).toEqual(cornersOf(await draw('a.obj', fixture('booth.obj'), 'material: board, up: y')));
  expect(areaIn(plan)).toBe(22);
});

test('a binary STL may start with "solid"', async () => {
  expect(
    areaIn(await draw('a.stl', Buffer.concat([Buffer.from('solid'), fixture('booth-binary.stl').subarray(5)]))),
  ).toBe(22);
});

test('a PLY gives the same faces in every byte order and type, among other properties', () => {
  const WRITERS = { uchar: 'UInt8', short: 'Int16', int: 'Int32', uint32: 'UInt32', float: 'Float', double: 'Double' };
  const type = fc.constantFrom(...Object.keys(WRITERS));
  const vertex = fc.tuple(fc.nat(200), fc.nat(200), fc.nat(200));
  const faces = fc.array(fc.array(vertex, { minLength: 3, maxLength: 5 }), { minLength: 1, maxLength: 4 });
  const formats = fc.constantFrom('ascii', 'binary_little_endian', 'binary_big_endian');
  fc.assert(
    fc.property(faces, formats, type, type, type, (all, format, coordinate, index, other) => {
      const number = (kind, value) => {
        if (format === 'ascii') return Buffer.from(`${value} `);
        const bytes = Buffer.alloc(8);
        return bytes.subarray(
          0,
          bytes[`write${WRITERS[kind]}${kind === 'uchar' ? '' : format.includes('big') ? 'BE' : 'LE'}`](value),
        );
      };
      let next = 0;
      const bytes = Buffer.concat([
        Buffer.from(`ply\nformat ${format} 1.0\nelement vertex ${all.flat().length}\nproperty ${other} u\n`),
        Buffer.from([...'zxy'].map((axis) => `property ${coordinate} ${axis}\n`).join('')),
        Buffer.from(
          `element face ${all.length}\nproperty list uchar ${index} vertex_indices\nproperty ${other} red\nend_header\n`,
        ),
        ...all
          .flat()
          .flatMap(([x, y, z]) => [number(other, 10), ...[z, x, y].map((value) => number(coordinate, value))]),
        ...all.flatMap((face) => [
          number('uchar', face.length),
          ...face.map(() => number(index, next++)),
          number(other, 9),
        ]),
      ]);
      expect([...readPly(bytes, 'a.ply').shapes].map(({ corners }) => corners)).toEqual(all);
    }),
    { seed: 1, numRuns: 60 },
  );
});

function gltfWith(change) {
  const gltf = JSON.parse(fixture('booth.gltf'));
  change(gltf);
  return JSON.stringify(gltf, null, 1);
}

test('the nodes of a glTF file place its meshes, which take their materials by any of their names', async () => {
  const content = gltfWith((gltf) => {
    gltf.nodes = [
      { name: 'Group', translation: [10, 0, 0], rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], children: [1] },
      { mesh: 0, matrix: [2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1] },
      { mesh: 1, extensions: { KHR_node_visibility: { visible: false } } },
    ];
    gltf.scenes = [{ nodes: [0, 2] }];
    gltf.images = [{ uri: 'missing.png' }];
  });
  for (const name of ['plaster', 'Group']) {
    expect(cornersOf(await draw('a.gltf', content, `layers: { ${name}: board }`))).toEqual([
      '10,1,0',
      '10,1,2.5',
      '10,9,0',
      '10,9,2.5',
    ]);
  }
});

const scene = (...lines) => ['<scene version="2.1.0">', ...lines, '</scene>'].join('\n');
const GLASS =
  '<bsdf type="itu-radio-material" id="pane"><string name="type" value="glass"/><float name="thickness" value="0.01"/></bsdf>';
const shape = (type, inside = '', material = 'pane') =>
  `<shape type="${type}" id="mesh-${material}-part">${inside}<ref id="${material}" name="bsdf"/></shape>`;
const BOOTH = '<string name="filename" value="meshes/booth.ply"/>';
const MIXED = scene(
  GLASS,
  '<bsdf type="twosided" id="mat-itu_ceiling_board.001"><bsdf type="diffuse"/></bsdf>',
  '<bsdf type="radio-material" id="own"><float name="relative_permittivity" value="4"/><float name="conductivity" value="0.2"/><float name="thickness" value="0.3"/></bsdf>',
  shape('ply', BOOTH),
  shape('rectangle', '', 'mat-itu_ceiling_board.001'),
  shape('cube', '', 'own'),
  '<shape type="sphere"><ref id="own"/></shape>',
);
const materialsOf = ({ facets }) => [
  ...new Set(facets.map(({ material: { name, permittivity, thicknessM } }) => `${name} ${permittivity} ${thicknessM}`)),
];

test("a scene of Sionna's is a whole plan, with its materials in the new form and the old", async () => {
  const plan = await readFloorPlan(Buffer.from(MIXED), 'a.xml', async (path) =>
    Buffer.from(path === 'a.xml' ? MIXED : BESIDE[path]),
  );
  expect(materialsOf(plan)).toEqual(['pane 6.31 0.01', 'itu_ceiling_board.001 1.48 0.1', 'own 4 0.3']);
  expect(extrapolationOf(plan.facets[0].material, 150e9)).toBeGreaterThan(1);
  expect(areaIn(plan)).toBe(22 + 4 + 24);
  expect(plan.facets.map(({ line }) => line)).toEqual([5, 5, 5, 5, 6, 7, 7, 7, 7, 7, 7]);
  expect(checkDrawing(plan.drawings[0]).map(({ code }) => code)).toEqual(['not-traceable', 'assumed-thickness']);
});

test("room.yaml replaces a scene's material by its name, or under layers", async () => {
  const yaml = `${MATERIALS}  pane: { itu: wood, thickness: 0.04 }\ndrawings: [{ file: a.xml, layers: { own-part: stone } }]`;
  const plan = await readPlan(yaml, { ...BESIDE, 'a.xml': MIXED });
  expect(materialsOf(plan)).toEqual(['pane 1.99 0.04', 'itu_ceiling_board.001 1.48 0.1', 'stone 6 0.3']);
});

test.each([
  ['<scale x="2"/><rotate z="1" angle="90"/><translate value="5, 0, $up"/>', ['4,-2,3', '4,2,3', '6,-2,3', '6,2,3']],
  ['<matrix value="1 0 0 5  0 0 -1 0  0 1 0 1  0 0 0 1"/>', ['4,0,0', '4,0,2', '6,0,0', '6,0,2']],
  ['<scale value="2"/><matrix value="1 0 0 0 0 -1 0 1 0"/>', ['-2,0,-2', '-2,0,2', '2,0,-2', '2,0,2']],
  ['<scale x="3"/><lookat origin="1, 0, 0" target="2, 0, 0" up="0, 0, 1"/>', ['1,-3,-1', '1,-3,1', '1,3,-1', '1,3,1']],
])('%s places a shape, and an instance of it from another file', async (steps, corners) => {
  const transform = `<transform name="to_world">${steps}</transform>`;
  const start = ['<default name="up" value="3"/>', GLASS];
  const files = { 'group.xml': scene(`<shape type="shapegroup" id="g">${shape('rectangle')}</shape>`) };
  const instance = ['<include filename="group.xml"/>', `<shape type="instance"><ref id="g"/>${transform}</shape>`];
  for (const lines of [[shape('rectangle', transform)], instance]) {
    expect(cornersOf(await draw('a.xml', scene(...start, ...lines), '', files))).toEqual(corners);
  }
});

function box([x0, x1], [y0, y1], [z0, z1], nameOfLowestY = 'side') {
  const vertices = [x0, x1].flatMap((x) => [y0, y1].flatMap((y) => [z0, z1].map((z) => `v ${x} ${y} ${z}`)));
  return [
    ...vertices,
    'f 1 2 4 3',
    'f 5 6 8 7',
    'f 3 4 8 7',
    'f 1 3 7 5',
    'f 2 4 8 6',
    `g ${nameOfLowestY}`,
    'f 1 2 6 5',
  ].join('\n');
}

test.each([
  ['a hall 15 m high', box([-10, 10], [0, 15], [-20, 20]), true],
  ['a corridor that is higher than wide', box([0, 30], [0, 3], [-2, 0]), true],
  ['a tower whose floor is named', box([0, 5], [0, 20], [0, 5], 'Floor'), true],
  ['a hall with z up', box([0, 20], [0, 30], [0, 8]), false],
  ['an atrium with z up', box([-5, 5], [-4, 4], [0, 12]), false],
  ['a thin plate', box([0, 0.002], [-30, 30], [-90, 0]), false],
])('%s is seen to lie on its side, or not', async (_, content, isOnItsSide) => {
  expect((await draw('a.obj', content)).drawings[0].seemsToLieOnItsSide).toBe(isOnItsSide);
});

const stl = fixture('booth.stl').toString();
const ply = fixture('booth.ply').toString();

test.each([
  [
    'a binary STL cut short',
    'a.stl',
    fixture('booth-binary.stl').subarray(0, 200),
    /a.stl: it holds 2 triangles, but its header counts 4/,
  ],
  ['an STL cut short', 'a.stl', stl.slice(0, stl.lastIndexOf('endfacet')), /a.stl:\d+: the file is cut short/],
  ['an STL with decimal commas', 'a.stl', stl.replace('2.5', '2,5'), /a.stl:6: a vertex needs three numbers/],
  ['a PLY that counts too much', 'a.ply', ply.replace('face 4', 'face 4000000000'), /a.ply:\d+: the file ends before/],
  ['a cloud of points', 'a.ply', ply.replace('face 4', 'face 0'), /not as point cloud/],
  ['a pointer in place of a file', 'a.glb', 'version https://git-lfs.github.com/spec/v1', /git lfs pull/],
  ['a GLB cut short', 'a.glb', fixture('booth.glb').subarray(0, -40), /a.glb: .*cut short/],
  ['damaged JSON', 'a.gltf', '{\n"asset": {}\n"nodes": []}', /a.gltf:3: its JSON is damaged/],
  [
    'a count beyond its buffer',
    'a.gltf',
    gltfWith((gltf) => (gltf.accessors[0].count = 2e9)),
    /accessors.0 points to something/,
  ],
  [
    'a node inside itself',
    'a.gltf',
    gltfWith((gltf) => (gltf.nodes[1].children = [0])),
    /scenes.0 points to something/,
  ],
  [
    'compression',
    'a.gltf',
    gltfWith((gltf) => (gltf.extensionsRequired = ['KHR_draco_mesh_compression'])),
    /without compression/,
  ],
  [
    'a missing buffer',
    'a.gltf',
    gltfWith((gltf) => (gltf.buffers[0].uri = 'my%20room.bin')),
    /my room.bin: there is no such file/,
  ],
  [
    'a missing mesh',
    'a.xml',
    scene(GLASS, shape('ply', BOOTH.replace('booth', 'other'))),
    /a.xml:3: plans\/meshes\/other.ply: there is no/,
  ],
  ['an unknown id', 'a.xml', scene(shape('cube')), /a.xml:2: nothing in the scene has the id "pane"/],
  [
    'a material for light',
    'a.xml',
    scene('<bsdf type="diffuse" id="mat-red"/>', shape('cube', '', 'mat-red')),
    /a.xml:3: "red" is no radio material/,
  ],
  ['a tag left open', 'a.xml', scene(GLASS, '<shape type="cube">'), /a.xml:4: the XML is damaged/],
  ['a scene inside itself', 'a.xml', scene('<include filename="a.xml"/>'), /a.xml:2: the scene includes itself/],
  ['other XML', 'a.xml', '<?xml version="1.0"?>\n<amf unit="millimeter"/>', /a.xml:2: .*this file with <amf>/],
  ['a building model', 'a.ifc', 'ISO-10303-21;', /Export it as glTF, OBJ or STL/],
])('%s is refused with its place and its cure', async (_, file, content, message) => {
  await expect(draw(file, content, file.endsWith('.xml') ? '' : 'material: board')).rejects.toThrow(message);
});

test.each([...MODELS.map((name) => [name, fixture(name)]), ['a.xml', MIXED]])(
  'a damaged %s is refused, or gives finite corners',
  (name, content) =>
    fuzz(
      content,
      async (bytes) => {
        const { facets } = await draw(name, bytes, name === 'a.xml' ? '' : 'material: board');
        expect(facets.flatMap(({ corners }) => corners.flat()).every(Number.isFinite)).toBe(true);
      },
      25,
    ),
);
