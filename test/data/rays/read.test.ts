import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/dsp/random.js';
import { conventionByFreeSpace } from '../../../src/data/rays/free-space.js';
import { detectRayFormat } from '../../../src/data/rays/read.js';
import { fileOf } from '../arrays/writers.js';
import { carrierRad, expectScene, namesOf, read, room } from './scene.js';

const carrier = 3.5e9;
const PHASES = {
  'with-carrier': (path) => path.bounceRad - carrierRad(path),
  'without-carrier': (path) => path.bounceRad,
  negated: (path) => carrierRad(path) - path.bounceRad,
};
const table = (scene, phase = 'with-carrier') =>
  `link,delay (ns),gain (dB),phase (rad)\n${scene
    .flatMap((paths, link) =>
      paths.map((path) => `${link + 1},${path.delayNs},${path.gainDb},${PHASES[phase](path)}\n`),
    )
    .join('')}`;

test.each(Object.keys(PHASES))(
  'a table whose phases are %s is converted, and any other claim is contradicted',
  async (truth) => {
    for (const phase of Object.keys(PHASES)) {
      const rays = await read('a.csv', table(room(8), truth), { carrier, phase });
      if (phase === truth) expectScene(rays, room(8));
      expect(rays.warnings).toEqual(phase === truth ? [] : [expect.stringContaining(`Write "phase: ${truth}"`)]);
    }
  },
);

test('random phases settle no convention', () => {
  const { uniform, normal } = seededRandom('phases');
  for (let run = 0; run < 1000; run++) {
    const of = (draw) => Float64Array.from({ length: 1 + (run % 40) }, draw);
    const links = [{ name: '1', delaysNs: of(() => 100 * uniform()), re: of(normal), im: of(normal) }];
    expect(conventionByFreeSpace(links, carrier, 1e-6)).toBeUndefined();
  }
});

test.each([
  [7, ['7']],
  ['9..11', ['9', '10', '11']],
  [
    [3, '1..2'],
    ['3', '1', '2'],
  ],
  ['12, 2', ['12', '2']],
])('links: %j chooses %j', async (links, names) => {
  expect(namesOf(await read('a.csv', table(room(12)), { links }))).toEqual(names);
});

test.each([
  ['rx1', 'holds 12 links: 1, 2, 3, 4, ..., 12'],
  [[1, '1..2'], 'twice'],
  ['10..14', 'no link is called "13"'],
])('links: %j is refused', async (links, cause) => {
  await expect(read('a.csv', table(room(12)), { links })).rejects.toThrow(cause);
});

test.each(['3\n1.2e-8 1e-3 45\n', '1\n1.2e-8 1e-5 2e-5\n', '3250\n1.2e-8,1e-5,2e-5\n', table(room(1))])(
  'a plain table is not taken for a tracer file (%#)',
  async (text) => expect(await detectRayFormat(fileOf('Tx0Rx1.txt', text))).toBeUndefined(),
);
