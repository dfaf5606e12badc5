import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz } from '../../support/fuzz.js';
import { anyScene, carrierRad, expectScene, namesOf, read, room, TRACER_SAVINGS, wrapped } from './scene.js';

const NAME = 'lab.cir.t001_02.r003.p2m';
const stated = { transmitPower: 0 };
const degrees = (path) => (wrapped(path.bounceRad - carrierRad(path)) * 180) / Math.PI;
const seconds = ({ delayNs }) => (delayNs * 1e-9).toExponential();

function file(names, scene, linesOf) {
  const header = [
    '# <Transmitter Set: Tx: 2 mast - Point 1>',
    '# <number of receiver points>',
    ...names.map((name) => `# <${name}>`),
  ];
  const body = scene.flatMap((paths, n) => [`${n + 1} ${paths.length}`, ...linesOf(paths)]);
  return [...header, scene.length, ...body, ''].join('\n');
}

const cir = (scene, unit = 'dBm', level = (gainDb) => gainDb) =>
  file(['path number', 'phase value(deg)', 'mean time of arrival(sec)', `received power(${unit})`], scene, (paths) =>
    paths.map((path, n) => `${n + 1} ${degrees(path)} ${seconds(path)} ${level(path.gainDb)}`),
  );

function paths(scene, hasPhase = true) {
  const angles = ['arrival theta(deg)', 'arrival phi(deg)', 'departure theta(deg)', 'departure phi(deg)'];
  const names = ['received power (dBm)', 'path number', 'total interactions for path', 'received power(dBm)'];
  names.push(...(hasPhase ? ['phase(deg)'] : []), 'time of arrival(sec)', ...angles, 'interaction description');
  return file(names, scene, (all) => [
    ...(all.length > 0 ? ['-80.5 3e-08 1e-08'] : []),
    ...all.flatMap((path, n) => [
      `${n + 1} ${n} ${path.gainDb} ${hasPhase ? `${degrees(path)} ` : ''}${seconds(path)} 90 10.5 90 -170`,
      `Tx-${'R-'.repeat(n)}Rx`,
      ...new Array(n + 2).fill('1.5 2 3'),
    ]),
  ]);
}

test('any scene comes back from a cir or a paths file, with or without the header', async () => {
  await fc.assert(
    fc.asyncProperty(anyScene, fc.constantFrom(cir, paths), fc.boolean(), async (scene, write, isBare) => {
      expectScene(await read(NAME, isBare ? write(scene).replace(/^#.*\n/gm, '') : write(scene), stated), scene);
    }),
  );
});

test.each(TRACER_SAVINGS)('saving with %s changes nothing', async (_, save) => {
  for (const write of [cir, paths]) {
    const rays = await read(NAME, save(write(room(2))), stated);
    expectScene(rays, room(2));
    expect([namesOf(rays), rays.warnings]).toEqual([['1', '2'], []]);
  }
});

test('the unit of power is that of the header, and a renamed file is known by its header', async () => {
  const watts = cir(room(1), 'watts', (gainDb) => 10 ** (gainDb / 10 - 3));
  expectScene(await read('rays.txt', watts, stated), room(1));
  await expect(read(NAME, watts.replace(/^#.*\n/gm, ''), stated)).rejects.toThrow('dBm or watts');
});

test("the power of the file's own transmitter set and its carrier come from the project", async () => {
  const set = (id, power) =>
    `begin_<points> mast\nproject_id ${id}\nbegin_<transmitter>\nwaveform ${id}\npower ${power}\nend_<transmitter>\nend_<points>\n`;
  const waveform = (id, hz) => `begin_<Waveform> tone\nwaveform ${id}\nCarrierFrequency ${hz}\nend_<Waveform>\n`;
  const project = {
    '../lab.txrx': set(1, 5) + set(2, 30),
    '../lab.setup': waveform(1, 9e8) + waveform(2, '3500000000.000'),
  };
  const text = cir(room(2), 'dBm', (gainDb) => gainDb + 30);
  const rays = await read(NAME, text, {}, project);
  expectScene(rays, room(2));
  expect(rays).toMatchObject({ carrierHz: 3.5e9, warnings: [] });
  const overruled = await read(NAME, text, { carrier: 3.6e9, transmitPower: 29 }, project);
  expect(overruled.warnings).toEqual([
    expect.stringContaining('lab.txrx gives 30'),
    expect.stringContaining('gives 3.5 GHz'),
  ]);
});

test('an unknown transmit power is a warning, and so is a path far stronger than free space', async () => {
  const { warnings } = await read(
    NAME,
    cir(room(2), 'dBm', (gainDb) => gainDb + 30),
    { carrier: 3.5e9 },
  );
  expect(warnings).toEqual([expect.stringContaining('taken as 0 dBm'), expect.stringContaining('30.0 dB stronger')]);
});

test('paths without phases get the carrier term alone, and a warning', async () => {
  const rays = await read(NAME, paths(room(2), false), { ...stated, carrier: 3.5e9 });
  expectScene(
    rays,
    room(2).map((all) => all.map((path) => ({ ...path, bounceRad: 0 }))),
  );
  expect(rays.warnings).toEqual([expect.stringContaining('phases are absent')]);
});

test('a cir file cut after any line is refused, and one cut in its last number is pointed out', async () => {
  const lines = cir(room(2)).trimEnd().split('\n');
  for (let count = 1; count < lines.length; count++) {
    await expect(read(NAME, lines.slice(0, count).join('\n'), stated)).rejects.toThrow(/^line \d+/);
  }
  const cut = await read(NAME, cir(room(2)).replace(/\d\.\d+\n$/, ''), stated);
  expect(cut.warnings).toEqual([expect.stringContaining('last number is short')]);
});

test.each([
  [cir(room(1)).replace('\n1 3\n', '\n1 2\n'), 'line 11: more follows'],
  [cir(room(1)).replace('\n1 3\n', '\n1 10000001\n'), 'limit of 10000000 rays'],
  [cir(room(1)).replace('\n1\n', '\n2000000\n'), 'limit of 1000000 links'],
  [cir(room(1), 'dBm', () => 'NaN'), 'line 9: "NaN" is not a finite number'],
  [cir(room(1), 'V/m'), 'no known unit'],
  [file(['path number', 'phi(deg)', 'theta(deg)', 'power(dBm)'], [[]], () => []), '.cir. or .paths.'],
  ['# Receiver Set\n1 0.5 0.5 1.5 7.2 -63.1 12.0\n', 'number of receivers'],
])('a faulty file is refused by its cause (%#)', async (text, cause) => {
  await expect(read(NAME, text, stated)).rejects.toThrow(cause);
});

test.each([cir, paths])('mutations never crash the reader (%#)', (write) =>
  fuzz(write([[], ...room(2)]), (bytes) => read(NAME, bytes, { carrier: 3.5e9 })),
);
