// What CAD programs hide, clip, encode and draw twice.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkDrawing } from '../../../src/data/rooms/findings.js';
import { fuzz } from '../../support/fuzz.js';
import { MATERIALS, readPlan, rounded } from './read-plan.js';

const STOREY = 'floor: { z: 0, material: stone }\nceiling: { z: 3, material: stone }\n';
const section = (name, records = []) => (records.length > 0 ? `0 SECTION 2 ${name} ${records.join(' ')} 0 ENDSEC` : '');
const dxf = (entities, { header = ['9 $INSUNITS 70 6'], tables, blocks, objects } = {}) =>
  [
    section('HEADER', header),
    section('TABLES', tables),
    section('BLOCKS', blocks),
    section('ENTITIES', entities),
    section('OBJECTS', objects),
    '0 EOF',
  ]
    .join(' ')
    .trim()
    .split(/ +/)
    .join('\n');
const points = (list) => list.map(([x, y, z = 0], i) => `${10 + i} ${x} ${20 + i} ${y} ${30 + i} ${z}`).join(' ');
const line = (layer, from, to, more = '') => `0 LINE 8 ${layer} ${more} ${points([from, to])}`;
const face = (layer, ...corners) => `0 3DFACE 8 ${layer} ${points(corners)}`;
const rim = (layer, corners) => corners.map((corner, i) => line(layer, corner, corners[(i + 1) % corners.length]));
const rectangle = (x, y, z = 0) => [
  [0, 0, z],
  [x, 0, z],
  [x, y, z],
  [0, y, z],
];
const ROOM = rim('WALL', rectangle(8, 5));

async function draw(content, keys = 'material: board') {
  const { drawings } = await readPlan(`${MATERIALS}${STOREY}drawings: [{ file: a.dxf, ${keys} }]`, {
    'a.dxf': content,
  });
  const findings = checkDrawing(drawings[0]);
  const { facets } = drawings[0];
  const inPlan = facets.map(({ corners }) => rounded(corners.slice(0, 2).map(([x, y]) => [x, y])).sort());
  return {
    facets,
    inPlan,
    codes: findings.map(({ code }) => code),
    said: findings.map(({ message }) => message).join('\n'),
  };
}

const LAYERS = ['0 LAYER 2 Frozen 70 1 62 7', '0 LAYER 2 Off 70 0 62 -7', '0 LAYER 2 Locked 70 6 62 7'];
const PART = [`0 BLOCK 2 PART ${line('0', [1, 1], [2, 1])} ${line('WALL', [1, 2], [2, 2])} 0 ENDBLK`];

test.each([
  ['an invisible line', line('WALL', [1, 1], [2, 2], '60 1'), 0],
  ['an invisible block', '0 INSERT 8 WALL 60 1 2 PART', 0],
  ['a line on a frozen layer', line('FROZEN', [1, 1], [2, 2]), 0],
  ['a line on a layer that is off', line('Off', [1, 1], [2, 2]), 0],
  ['a line on Defpoints', line('Defpoints', [1, 1], [2, 2]), 0],
  ['a block on a frozen layer', '0 INSERT 8 Frozen 2 PART', 0],
  ['the part on layer 0 of a block on a layer that is off', '0 INSERT 8 Off 2 PART', 1],
  ['text', '0 MTEXT 8 WALL', 0],
])('%s makes no wall, and a note', async (_, entity, more) => {
  const { facets, codes } = await draw(dxf([...ROOM, entity], { tables: LAYERS, blocks: PART }));
  expect([facets.length, codes]).toEqual([4 + more, ['passed-over']]);
});

test('a locked layer is traced, and so is a hidden one that the room file names', async () => {
  const content = dxf([...ROOM, line('Locked', [1, 1], [2, 2]), '0 INSERT 8 Frozen 2 PART'], {
    tables: LAYERS,
    blocks: PART,
  });
  expect((await draw(content, 'material: board, layers: { frozen: stone }')).facets).toHaveLength(7);
});

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
const corners2d = (list) => list.map(([x, y]) => `10 ${x} 20 ${y}`).join(' ');
const clippedBy = (boundary, { inverse = IDENTITY, more = '71 1', objects = [] } = {}) =>
  dxf([...ROOM, '0 INSERT 102 {ACAD_XDICTIONARY 360 A 102 } 8 WALL 2 BAR 10 4 20 1 50 90 41 2 42 2'], {
    blocks: [`0 BLOCK 2 BAR ${line('0', [0, 0], [2, 0])} 0 ENDBLK`],
    objects: [
      '0 DICTIONARY 5 A 3 ACAD_FILTER 360 B 0 DICTIONARY 5 B 3 SPATIAL 360 C',
      `0 SPATIAL_FILTER 5 C 360 D ${corners2d(boundary)} ${more} ${[...inverse, ...IDENTITY].map((value) => `40 ${value}`).join(' ')}`,
      ...objects,
    ],
  });
const HOLE = [
  [0.5, -1],
  [1, -1],
  [1, 1],
  [0.5, 1],
];

test.each([
  [
    'a rectangle in the block',
    clippedBy([
      [-1, -1],
      [0.5, 1],
    ]),
    [[1, 2]],
  ],
  [
    'a rectangle drawn round the placed block',
    clippedBy(
      [
        [3, 2],
        [5, 4],
      ],
      { inverse: [0, 0.5, 0, -0.5, -0.5, 0, 0, 2, 0, 0, 1, 0] },
    ),
    [[2, 4]],
  ],
  [
    'a concave polygon',
    clippedBy([
      [0, -1],
      [0.5, -1],
      [0.5, 1],
      [1.5, 1],
      [1.5, -1],
      [2, -1],
      [2, 2],
      [0, 2],
    ]),
    [
      [1, 2],
      [4, 5],
    ],
  ],
  [
    'a boundary that is switched off',
    clippedBy(
      [
        [-1, -1],
        [0.5, 1],
      ],
      { more: '71 0' },
    ),
    [[1, 5]],
  ],
  [
    'an inverted boundary',
    clippedBy(
      [
        [-9, -9],
        [9, 9],
      ],
      {
        objects: [
          `0 DICTIONARY 5 D 3 ACAD_XREC_ROUNDTRIP 360 E 0 XRECORD 5 E 102 ACAD_INVERTEDCLIP_ROUNDTRIP ${corners2d(HOLE)} 102 ACAD_INVERTEDCLIP_ROUNDTRIP_COMPARE 10 -9 20 -9`,
        ],
      },
    ),
    [
      [1, 2],
      [3, 5],
    ],
  ],
])('a block that is clipped by %s leaves what is seen', async (_, content, spans) => {
  const stretches = (await draw(content)).inPlan.slice(4).map(([from, to]) => [from[1], to[1]]);
  for (let y = 1.05; y < 5; y += 0.1) {
    const covering = (all) => all.filter(([from, to]) => from < y && y < to).length;
    expect(covering(stretches), `at ${y}`).toBe(covering(spans));
  }
});

const WALL_FACES = rectangle(8, 5).map(([x, y], i, all) => {
  const [toX, toY] = all[(i + 1) % 4];
  return [
    [x, y, 0],
    [toX, toY, 0],
    [toX, toY, 3],
    [x, y, 3],
  ];
});
const MODEL = [
  ...WALL_FACES.map((corners) => face('WALL', ...corners)),
  face('FLOOR', ...rectangle(8, 5)),
  face('DESK', ...rectangle(2, 1, 0.75)),
];

test.each([
  [
    'the rims of all its faces',
    [...WALL_FACES, rectangle(2, 1, 0.75)].flatMap((corners) => rim('EDGES', corners)),
    0,
    ['passed-over'],
  ],
  [
    'the rim and the diagonal of its floor',
    [...rim('FLOOR', rectangle(8, 5)), line('FLOOR', [0, 0], [8, 5])],
    0,
    ['passed-over'],
  ],
  ['a polyline round its desk', [`0 LWPOLYLINE 8 DESK 70 1 38 0.75 ${corners2d(rectangle(2, 1))}`], 0, ['passed-over']],
  ['a loose line in the air', [line('DESK', [3, 3, 2], [5, 3, 2])], 0, ['not-traceable']],
  ['a wall in plan on its floor', [line('PARTITION', [4, 0], [4, 5])], 1, []],
  ['a screen with a thickness on its desk', [line('DESK', [0, 1, 0.75], [2, 1, 0.75], '39 0.5')], 1, []],
])('a 3-D model with %s', async (_, lines, raised, codes) => {
  const drawn = await draw(dxf([...MODEL, ...lines]));
  expect([drawn.facets.length - MODEL.length, drawn.codes]).toEqual([raised, codes]);
});

test('a plan round one face for its floor is raised', async () => {
  expect((await draw(dxf([...ROOM, face('WALL', ...rectangle(8, 5))]))).facets).toHaveLength(5);
});

test.each([
  ['dashed line', line('WALL', [1, 1], [2, 2], '6 Hidden')],
  ['line above the level of the others', line('WALL', [1, 1, 3.2], [2, 2, 3.2])],
])('a %s is raised with a warning', async (what, entity) => {
  const { codes, said } = await draw(dxf([...ROOM, entity], { tables: ['0 LTYPE 2 HIDDEN 73 2'] }));
  expect(codes).toEqual(['doubtful-walls']);
  expect(said).toContain(`1 ${what}`);
});

test.each(['3DSOLID', 'HATCH', 'ACAD_PROXY_ENTITY', 'INSERT 2 ELSEWHERE'])(
  '%s may be a wall, so it gets a warning',
  async (kind) => {
    expect((await draw(dxf([...ROOM, `0 ${kind} 8 WALL`]))).codes).toEqual(['not-traceable']);
  },
);

const unusual = readFileSync('test/data/fixtures/rooms/unusual.dxf');
const asEzdxf = JSON.parse(readFileSync('test/data/fixtures/rooms/unusual.json', 'utf8'));
const layer = (name) => draw(unusual, `unit: m, layers: { ${name}: board }`);

test('an MLINE gives the faces of its wall where ezdxf has them, and its ends', async () => {
  const { inPlan, facets } = await layer('MLINE');
  expect(inPlan.slice(0, 4).sort()).toEqual(asEzdxf.MLINE.map((each) => rounded(each).sort()).sort());
  expect(facets.map(({ drawn }) => drawn)).toEqual(Array(6).fill('faces'));
});

test.each(['SPLINE', 'ELLIPSE'])('the chords of a %s follow the curve that ezdxf draws', async (name) => {
  const { inPlan } = await layer(name);
  const offChord = ([x, y], [[x0, y0], [x1, y1]]) => {
    const share = Math.min(
      1,
      Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2)),
    );
    return Math.hypot(x - x0 - share * (x1 - x0), y - y0 - share * (y1 - y0));
  };
  expect(inPlan.length).toBeLessThan(25);
  for (const point of asEzdxf[name])
    expect(Math.min(...inPlan.map((chord) => offChord(point, chord)))).toBeLessThan(0.035);
});

test('a MESH gives its faces, and a warped one as triangles', async () => {
  expect((await layer('MESH')).facets.map(({ corners }) => corners.length)).toEqual([4, 3, 3]);
});

test('a line under a WIPEOUT is raised with a warning', async () => {
  expect((await layer('MASKED')).said).toContain('1 line under a WIPEOUT');
});

test('a polyline as wide as its wall is the middle of it', async () => {
  const wide = (width) =>
    `0 LWPOLYLINE 8 WALL 43 ${width} ${corners2d([
      [0, 0],
      [5, 4],
    ])}`;
  expect((await draw(dxf([wide(0.1), wide(0.01)]))).facets.map(({ drawn }) => drawn)).toEqual(['middle', undefined]);
});

const inUnit = (code, scale) =>
  dxf(rim('WALL', rectangle(8 * scale, 5 * scale)), { header: [`9 $INSUNITS 70 ${code}`] });

test.each([
  [8, 2.54e-8],
  [9, 2.54e-5],
  [13, 1e-6],
  [21, 1200 / 3937],
  [22, 100 / 3937],
  [23, 3600 / 3937],
  [24, 6336000 / 3937],
])('$INSUNITS %i is %f m', async (code, metres) =>
  expect((await draw(inUnit(code, 1 / metres))).inPlan[1]).toEqual([
    [8, 0],
    [8, 5],
  ]),
);

test.each([
  ['mm', 1, 1000],
  ['mm', 5, 1000],
  ['cm', 2, 100],
  ['cm', 4, 100],
  ['in', 2, 1 / 0.0254],
  ['in', 4, 1 / 0.0254],
  ['m', 1, 1],
  ['m', 4, 1],
])('a plan drawn in %s under $INSUNITS %i gets a warning that names its unit', async (unit, code, scale) => {
  const { codes, said } = await draw(inUnit(code, scale));
  expect(codes).toEqual(['doubtful-unit']);
  expect(said).toContain(`"unit: ${unit}" ${/^m/.test(unit) || unit === 'cm' ? 'it is ' : ''}8 m`);
  expect((await draw(inUnit(code, scale), `material: board, unit: ${unit}`)).codes).toEqual([]);
});

test('a model in feet is too high for its ceiling, and a sports hall is not doubted', async () => {
  const inFeet = WALL_FACES.map((corners) =>
    face('WALL', ...corners.map((corner) => corner.map((part) => part / 0.3048))),
  );
  expect((await draw(dxf(inFeet))).said).toMatch(/9.84 m high under a ceiling at 3 m.*"unit: ft"/);
  expect((await draw(dxf(rim('WALL', rectangle(45, 27))))).codes).toEqual([]);
});

test.each([
  ['GBK', 'ANSI_936', '\xc7\xbd\xcc\xe5', '墙体'],
  ['GBK that passes for UTF-8', 'ANSI_936', '\xc7\xbd', '墙'],
  ['GBK under the wrong code page', 'ANSI_1252', '\xc7\xbd\xcc\xe5', '墙体'],
  ['UTF-8 under a code page', 'ANSI_936', '\xe5\xa2\x99', '墙'],
  ['Shift JIS', 'ANSI_932', '\x95\xc7', '壁'],
  ['Cyrillic', 'ansi_1251', '\xd1\xf2\xe5\xed\xfb', 'стены'],
  ['escapes of GBK', 'ANSI_1252', '\\M+5C7BD', '墙'],
  ['a letter with its accent apart', 'ANSI_1252', 'Tu\xcc\x88r', 'Tür'],
])('a layer in %s is found by its name', async (_, codePage, bytes, name) => {
  const content = Buffer.from(
    dxf(rim(bytes, rectangle(8, 5)), { header: [`9 $ACADVER 1 AC1015 9 $DWGCODEPAGE 3 ${codePage}`] }),
    'latin1',
  );
  expect((await draw(content, `layers: { ${name}: board }`)).facets).toHaveLength(4);
});

test('a message names the layers in their own letters', async () => {
  const content = Buffer.from(
    dxf(rim('\xc7\xbd', rectangle(8, 5)), { header: ['9 $DWGCODEPAGE 3 ANSI_936'] }),
    'latin1',
  );
  await expect(draw(content, 'layers: { WALL: board }')).rejects.toThrow('Choose from: 墙');
});

test.each([
  ['clipped block', clippedBy(HOLE)],
  ['drawing of curves', /0\r?\nSECTION\s+2\s+ENTITIES[^]*?ENDSEC\s/.exec(unusual.toString())[0]],
])('a damaged %s is read or refused, and never crashes', (_, content) => fuzz(content, draw, 60));
