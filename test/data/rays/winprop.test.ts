import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fuzz } from '../../support/fuzz.js';
import { anyScene, carrierRad, expectScene, namesOf, read, room, TRACER_SAVINGS } from './scene.js';

function str(
  scene,
  { hasIds = true, power = '40.000 dBm', phaseOf = (path) => carrierRad(path) - path.bounceRad } = {},
) {
  const header = [
    '*** Geometry of prediction area',
    'LL_EDGE 0.95,4.45',
    `POWER ${power} OutputPower`,
    'FREQUENCY 3500.000',
  ];
  const flags = [...(hasIds ? ['POINT_PATH_ID 1'] : []), 'PATHS YES', 'PHASE YES', 'ANGLES YES', 'DOPPLER_SHIFT NO'];
  const points = scene.flatMap((paths, point) => [
    `POINT_PLANE ${point}.5 2.0 1.5 ${point}`,
    ...paths.map((path, n) => {
      const fieldDb = path.gainDb + 40 + 77.22 + 20 * Math.log10(3500);
      return `PATH ${path.delayNs} ${fieldDb} 0 1 ${hasIds ? `"${point}-0" ${n} ` : ''}${phaseOf(path)} 1.1 1.2 1.3 1.4 5.0 6.0 7.0 R 3 4`;
    }),
  ]);
  return [...header, ...flags, ...points, ''].join('\n');
}

test('any scene comes back, with or without path ids, from a power in dBm or W', async () => {
  const options = fc.record({ hasIds: fc.boolean(), power: fc.constantFrom('40.000 dBm', '10.000 W') });
  await fc.assert(
    fc.asyncProperty(anyScene, options, async (scene, how) => expectScene(await read('a.str', str(scene, how)), scene)),
  );
});

test.each(TRACER_SAVINGS)('saving with %s changes nothing', async (_, save) => {
  const rays = await read('a.str', save(str(room(2))));
  expectScene(rays, room(2));
  expect([namesOf(rays), rays.carrierHz, rays.warnings]).toEqual([['1', '2'], 3.5e9, []]);
});

test("the file's carrier and power overrule those of the campaign, with a warning", async () => {
  const rays = await read('renamed.txt', str(room(1)), { carrier: 60e9, transmitPower: 0 });
  expectScene(rays, room(1));
  expect(rays.warnings).toEqual([expect.stringContaining('3.5 GHz'), expect.stringContaining('40.00 dBm')]);
});

test('a point that is traced at several times gives a link for each', async () => {
  const text = `${str(room(2))}NEW_TIME_STEP 0.5\n${str(room(2)).replace(/^[^]*?(?=POINT_PLANE)/, '')}`;
  expect(namesOf(await read('a.str', text))).toEqual(['point1-step0', 'point2-step0', 'point1-step1', 'point2-step1']);
  expect(namesOf(await read('a.str', text, { links: 'step1' }))).toEqual(['point1-step1', 'point2-step1']);
});

test('phases that are all 0 are said to be absent', async () => {
  expect((await read('a.str', str(room(9), { phaseOf: () => 0 }))).warnings).toEqual([
    expect.stringContaining('absent'),
  ]);
});

test.each([
  [str(room(1)).replace(/ 1\.3 .*\n$/, ''), 'line 13: the path has fewer values'],
  [str(room(1)).replace(/FREQUENCY.*\n/, ''), '"carrier: 3.5 GHz"'],
  [str(room(1)).replace(/POINT_PATH_ID.*\n/, ''), 'line 10: "0-0" is not a number'],
  [str(room(1)).replace('PATH 1', 'PATH -1'), 'negative delay'],
  [str(room(1), { power: '3 V' }), 'is no power'],
  [str(room(1)) + str(room(1)), 'expected POINT or PATH'],
  [str([]), 'no POINT'],
])('a faulty file is refused by its cause (%#)', async (text, cause) => {
  await expect(read('a.str', text)).rejects.toThrow(cause);
});

test('mutations never crash the reader', () => fuzz(str(room(2)), (bytes) => read('a.str', bytes)));
