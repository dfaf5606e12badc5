import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { writeHall } from '../../bench/furniture.js';
import { run } from '../../src/index.js';
import { startScatterflow } from '../support/cli.js';
import { PATTERN_FILES, writeDipoles } from '../support/patterns.js';
import { scratch, writeFiles } from '../support/scratch.js';
import { BOARD, CONCRETE, METAL, sizeOf, totalOf } from './plans.js';
import { boxPaths } from './slow-physics.js';

const db = (ray) => 20 * Math.log10(sizeOf(ray));
const codesOf = ({ results }) => results.findings.map(({ code }) => code);
const runOf = (campaign, pipeline) => run(campaign, { pipeline, out: scratch(), workers: 0 });

async function traced(campaign) {
  const done = await runOf(campaign, 'trace');
  const raysAt = (position) =>
    readFileSync(join(done.out, 'tx', `${position}.csv`), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','))
      .map((cells) => ({ delayNs: Number(cells[0]), re: Number(cells[1]), im: Number(cells[2]), met: cells[7] }));
  return { ...done, raysAt };
}

test('a wall of double lines is one slab, and a note says so', async () => {
  const done = await traced('test/tracer/fixtures/01_double_line_walls');
  const [first] = done.raysAt('p1');
  expect([first.met, codesOf(done)]).toEqual(['T:wall', ['drawn-by-faces']]);
  expect(db(first)).toBeCloseTo(-74.56, 1);
  expect(first.delayNs).toBeCloseTo(13.492 + (0.2 * (Math.sqrt(5.24 - 0.022) - 0.989)) / 0.2998, 2);
});

// By the Fresnel knife edge, by Kirchhoff's integral over two half planes, and by physical optics.
test.each([
  ['02_shadow_of_thin_box', [-74.43, -77.64], 0.7],
  ['03_door_rim_jump', [-68.53, -62.8, -62.38, -56.93], 0.1],
  ['04_bent_wall_reflects_twice', [-59.09, -59.04, -59.17], 0.4],
])('the rays of %s add up to the integral', async (name, sumsDb, toleranceDb) => {
  const done = await traced(`test/tracer/fixtures/${name}`);
  for (const [i, sumDb] of sumsDb.entries()) {
    expect(Math.abs(db(totalOf(done.raysAt(`p${i + 1}`).filter(({ met }) => met !== 'direct'))) - sumDb)).toBeLessThan(
      toleranceDb,
    );
  }
  expect(done.results.findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
});

const [SIZE, FROM] = [
  [5, 4, 2.6],
  [3.1, 0.9, 1.9],
];
const PLACES = [
  [0.9, 1.7, 1.1],
  [0.9, 1.9, 1.3],
  [1.4, 3.1, 0.7],
];
const SIDES = [METAL, CONCRETE, { ...BOARD, thicknessM: 0.1 }, CONCRETE, CONCRETE, METAL];

function boxFiles(sides = SIDES) {
  const [x, y, z] = SIZE;
  const ends = [
    [
      [0, 0],
      [0, y],
    ],
    [
      [x, 0],
      [x, y],
    ],
    [
      [0, 0],
      [x, 0],
    ],
    [
      [0, y],
      [x, y],
    ],
  ];
  const room = {
    materials: Object.fromEntries(
      sides.map(({ name, thicknessM }, i) => [
        `m${i}`,
        { itu: name.replace('board', 'plasterboard'), thickness: thicknessM },
      ]),
    ),
    walls: ends.map(([from, to], i) => ({ from, to, material: `m${i}` })),
    floor: { z: 0, material: 'm4' },
    ceiling: { z, material: 'm5' },
  };
  return {
    'room.yaml': JSON.stringify(room),
    'transmitters.csv': `transmitter,x,y,z\ntx,${FROM}\n`,
    'positions.csv': `position,x,y,z\n${PLACES.map((place, i) => `p${i + 1},${place}\n`).join('')}`,
  };
}
const SITES = 'positions: { file: positions.csv }\ntransmitters: { file: transmitters.csv }\n';
const both = (antenna) => `antennas: { transmit: ${antenna}, receive: ${antenna} }\n`;
const planned = (antenna, keys = 'carrier: 3.5 GHz') => `${SITES}${both(antenna)}room: { file: room.yaml, ${keys} }\n`;

test("a dipole's pattern in each file format gives the channel of the built-in dipole", async (context) => {
  const folder = writeDipoles(context, { stepDeg: 5 });
  const channelWith = async (pattern) => {
    writeFiles(folder, {
      ...boxFiles(),
      'campaign.yaml': planned(`{ pattern: ${JSON.stringify(pattern)}, roll: 25 deg }`),
    });
    const { raysAt } = await traced(join(folder, 'campaign.yaml'));
    return PLACES.map((_, i) => totalOf(raysAt(`p${i + 1}`)));
  };
  const expected = await channelWith('half-wave-dipole');
  for (const name of PATTERN_FILES) {
    for (const [i, found] of (await channelWith(name)).entries()) {
      // 0.2 dB, and as much in phase.
      expect(Math.hypot(found.re - expected[i].re, found.im - expected[i].im) / sizeOf(expected[i]), name).toBeLessThan(
        0.023,
      );
    }
  }
});

test("a table's angles turn its antennas, and an empty cell leaves the campaign's", async () => {
  const folder = scratch({
    ...boxFiles(),
    'positions.csv':
      'position,x,y,z,azimuth (deg),elevation (rad)\np1,1.1,0.9,1.9,,\np2,1.1,0.9,1.9,0,\np3,1.1,0.9,1.9,0,0.5236\n',
    'campaign.yaml': `${SITES}antennas: { receive: { pattern: { beamwidth: 30 deg }, azimuth: 15 deg } }\nroom: { file: room.yaml, carrier: 3.5 GHz }\n`,
  });
  const { raysAt } = await traced(folder);
  const levelsDb = ['p1', 'p2', 'p3'].map(
    (name) => db(raysAt(name)[0]) + 20 * Math.log10((8 * Math.PI * 3.5) / 0.299792458),
  );
  expect(levelsDb).toEqual([-3, 0, -12].map((level) => expect.closeTo(level, 1)));
});

test.each([
  ['{ pattern: short-dipol }', /no built-in pattern.*short-dipole/],
  ['short-dipole', /\{ pattern: short-dipole \}/],
  ['{ pattern: isotropic, azimuth: 30 }', /azimuth.*needs a unit/],
])('the antenna %s is refused with the cure', async (antenna, message) => {
  await expect(traced(scratch({ ...boxFiles(), 'campaign.yaml': planned(antenna) }))).rejects.toThrow(message);
});

/** Sweeps between short dipoles from 0.6 to 1.2 GHz, by the images of the box tone by tone. */
function sweptBox(sides, reflections) {
  const sweepAt = (place) =>
    Array.from({ length: 61 }, (_, k) => {
      const settings = { reflections, carrierHz: 0.6e9 + 1e7 * k, transmit: 'dipole', receive: 'dipole' };
      const { re, im } = totalOf(boxPaths(SIZE, sides, FROM, place, (point) => point, settings));
      return `${settings.carrierHz} 0 0 ${1.5 * re} ${1.5 * im} ${1.5 * re} ${1.5 * im} 0 0\n`;
    }).join('');
  const sweeps = PLACES.map((place, i) => [`measured/tx/p${i + 1}.s2p`, `# Hz S RI R 50\n${sweepAt(place)}`]);
  return scratch({ ...boxFiles(sides), ...Object.fromEntries(sweeps) });
}
const SWEEPS = "sweeps: { files: 'measured/{transmitter}/{position}.s2p' }\n";
const DIPOLE = '{ pattern: short-dipole }';

test('an empty box has no diffuse power: from its plan, from the rays written out, and from isotropic rays with directions', async () => {
  const folder = sweptBox(SIDES, 4);
  const classic = async (text) => {
    writeFiles(folder, { 'campaign.yaml': SWEEPS + text });
    const done = await runOf(folder, 'classic');
    return { share: done.results.transmitters[0].diffuse.share, codes: codesOf(done) };
  };
  const writtenWith = async (antenna) => {
    writeFiles(folder, { 'campaign.yaml': SWEEPS + planned(antenna, '') });
    const { out } = await traced(folder);
    return PLACES.map((_, i) => readFileSync(join(out, 'tx', `p${i + 1}.csv`), 'utf8'));
  };
  const fromRays = (tables, keys = '') => {
    writeFiles(folder, Object.fromEntries(tables.map((text, i) => [`rays/tx/p${i + 1}.csv`, text])));
    return classic(`${both(DIPOLE)}rays: { files: 'rays/{transmitter}/{position}.csv', carrier: 0.9 GHz, ${keys} }\n`);
  };
  expect((await classic(planned(DIPOLE, ''))).share).toBeLessThan(2e-4);
  const [withDipoles, isotropic] = [await writtenWith(DIPOLE), await writtenWith('0 dBi')];
  for (const tables of [withDipoles, isotropic]) {
    const { share, codes } = await fromRays(tables);
    expect(codes.filter((code) => /^rays|file/.test(code))).toEqual([]);
    expect(share).toBeLessThan(2e-4);
  }
  const bare = isotropic.map((text) => text.replace(/^((?:[^,\n]*,){2}[^,\n]*).*/gm, '$1'));
  const without = await fromRays(bare);
  expect([without.share > 0.05, without.codes]).toEqual([true, expect.arrayContaining(['rays-without-directions'])]);
  expect((await fromRays(bare, 'antennas: included')).codes).not.toContain('rays-without-directions');
});

test('double lines in room.yaml get a warning, until they are said to be faces', async () => {
  const codesWith = async (drawn) => {
    const walls = [2, 2.2].map((x) => ({ from: [x, -9], to: [x, 9], z: [-5, 9], material: 'm', drawn }));
    const room = JSON.stringify({ materials: { m: { itu: 'brick', thickness: 0.2 } }, walls });
    return codesOf(await traced(scratch({ ...boxFiles(), 'room.yaml': room, 'campaign.yaml': planned(DIPOLE) })));
  };
  expect([await codesWith(undefined), await codesWith('faces')]).toEqual([['doubled-walls'], []]);
});

test('between two metal walls, four reflections are too few, and a warning says so', async () => {
  const codesWith = async (sides) =>
    codesOf(await traced(scratch({ ...boxFiles(sides), 'campaign.yaml': planned(DIPOLE) })));
  expect(await codesWith(SIDES)).toEqual([]);
  expect(await codesWith([METAL, METAL, METAL, METAL, CONCRETE, CONCRETE])).toEqual(['too-few-reflections']);
});

test.each(['0', '1'])('Ctrl-C ends a search of many minutes, with %s workers', async (workers) => {
  const campaign = writeHall(scratch(), 1200);
  writeFiles(join(campaign, '..'), {
    'campaign.yaml': readFileSync(campaign, 'utf8').replace('GHz', 'GHz, details: 9, edgeReflections: 3'),
  });
  const { child, exited } = startScatterflow(['trace', campaign, '--out', scratch(), '--workers', workers]);
  await sleep(2500);
  child.kill('SIGINT');
  expect((await exited).code).toBe(130);
});
