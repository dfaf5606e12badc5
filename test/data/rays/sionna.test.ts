import { expect, test } from 'vitest';
import { detectRayFormat } from '../../../src/data/rays/read.js';
import { fuzz } from '../../support/fuzz.js';
import { fileOf, fixture, mat5, npy, npz } from '../arrays/writers.js';
import { expectScene, gainOf, namesOf, read, room } from './scene.js';

const carrier = 3.5e9;
const scene = room(8);
const paths = scene.flat();
const partsOf = (gains) => ({ re: gains.map(([re]) => re), im: gains.map(([, im]) => im) });
const fromCir = partsOf(paths.map(gainOf));
const fromPathsA = partsOf(paths.map((path) => gainOf({ ...path, delayNs: 0 })));
const seconds = paths.map(({ delayNs }) => delayNs * 1e-9);
const usual = { a: { shape: [8, 1, 1, 1, 3, 1], ...fromCir }, tau: { shape: [8, 1, 3], re: seconds } };

test.each([
  ['1.x cir()', usual.a, [8, 1, 3]],
  ['1.x cir() with a delay per antenna', usual.a, [8, 1, 1, 1, 3]],
  ['1.x cir() as a pair', { shape: [2, 8, 1, 1, 1, 3, 1], re: [...fromCir.re, ...fromCir.im] }, [8, 1, 3]],
  ['1.x paths.a', { shape: [2, 8, 1, 1, 1, 3], re: [...fromPathsA.re, ...fromPathsA.im] }, [8, 1, 3]],
  ['0.19 cir()', { shape: [1, 8, 1, 1, 1, 3, 1], ...fromCir }, [1, 8, 1, 3]],
  ['0.19 paths.a', { shape: [1, 8, 1, 1, 1, 3, 1], ...fromPathsA }, [1, 8, 1, 1, 1, 3]],
  ['squeezed arrays', { shape: [8, 3], ...fromCir }, [8, 3]],
])('%s gives the scene', async (_, a, shape) => {
  const rays = await read('a.npz', npz({ a, tau: { shape, re: seconds } }), { carrier });
  expectScene(rays, scene);
  expect([namesOf(rays)[7], rays.warnings]).toEqual(['rx7', []]);
});

test('a MAT file, in column order and with names of its own, gives the scene', async () => {
  const byColumn = (values) => values.map((_, n) => values[(n % 8) * 3 + Math.floor(n / 8)]);
  const h = { shape: [8, 1, 1, 1, 3], re: byColumn(fromCir.re), im: byColumn(fromCir.im) };
  const bytes = mat5({ h, t: { shape: [8, 1, 3], re: byColumn(seconds) } });
  await expect(read('a.mat', bytes)).rejects.toThrow(/h \(8 x 1 x 1 x 1 x 3 complex\).*"gains: a"/);
  expectScene(await read('a.mat', bytes, { carrier, gains: 'h', delays: 't' }), scene);
});

test('either npy file of a pair finds the other', async () => {
  const pair = { 'data_a_1.npy': npy(usual.a), 'DATA_tau_1.npy': npy(usual.tau), 'data_tau_2.npy': '' };
  for (const name of Object.keys(pair).slice(0, 2)) expectScene(await read(name, pair[name], {}, pair), scene);
  await expect(read('data_a_3.npy', npy(usual.a), {}, pair)).rejects.toThrow('run_a.npy and run_tau.npy');
});

test('antennas and time steps are links of their own that share the delays', async () => {
  const a = { shape: [1, 2, 1, 1, 1, 2], re: [1, 2, 3, 4].map((n) => n * 1e-6), im: [0, 0, 0, 0] };
  const { links } = await read('a.npz', npz({ a, tau: { shape: [1, 1, 1], re: [1e-8] } }), { links: 'rxant1' });
  expect(links.map(({ name, delaysNs, re }) => [name, ...delaysNs, ...re])).toEqual([
    ['rx0-rxant1-step0', 10, 3e-6],
    ['rx0-rxant1-step1', 10, 4e-6],
  ]);
});

test('paths with a negative delay are dropped wherever they stand', async () => {
  const tau = { ...usual.tau, re: seconds.map((delay, n) => (n % 3 === 1 ? -1 : delay)) };
  expectScene(
    await read('a.npz', npz({ ...usual, tau })),
    scene.map(([first, , last]) => [first, last]),
  );
});

test('normalised delays are pointed out', async () => {
  const tau = { ...usual.tau, re: seconds.map((delay, n) => delay - seconds[n - (n % 3)]) };
  expect((await read('a.npz', npz({ ...usual, tau }))).warnings).toEqual([
    expect.stringContaining('normalize_delays=False'),
  ]);
});

test('so are those of an array in which only the earliest antenna starts at 0', async () => {
  const shape = [1, 2, 1, 1, 2];
  const arrays = {
    a: { shape: [...shape, 1], re: [1, 2, 3, 4], im: [1, 1, 1, 1] },
    tau: { shape, re: [0, 9e-9, 1e-10, 9.1e-9] },
  };
  expect((await read('a.npz', npz(arrays))).warnings).toEqual([
    expect.stringMatching(/normalised.*paths.normalize_delays = False/),
  ]);
});

test.each([
  [{ a: { ...usual.a, shape: [8, 1, 1, 1, 3] } }, /"phase: with-carrier" if the gains are from cir\(\)/],
  [{ tau: { shape: [4, 1, 6], re: seconds } }, 'do not belong together'],
  [{ tau: { ...usual.tau, re: seconds.map((delay) => delay * 1e9) } }, 'which no radio channel has'],
  [{ tau: { ...usual.tau, re: seconds.map(() => NaN) } }, 'link rx0 has a value that is NaN'],
  [{ a: { shape: [8, 3], re: fromCir.re } }, 'no phase'],
  [{ a: { ...usual.a, shape: [1e7, 1, 1, 1, 3, 1] } }, 'limit of 10000000 rays'],
  [
    { a: { shape: [1e9, 1, 1, 1, 0, 1], re: [], im: [] }, tau: { shape: [1e9, 1, 0], re: [] } },
    'limit of 1000000 links',
  ],
])('faulty arrays are refused by their cause (%#)', async (change, cause) => {
  await expect(read('a.npz', npz({ ...usual, ...change }))).rejects.toThrow(cause);
});

test('arrays of paths are told from arrays of sweeps', async () => {
  expect(await detectRayFormat(fileOf('a.npz', npz(usual)))).toBe('ray array');
  expect(await detectRayFormat(fileOf('a.npz', fixture('numpy.npz')))).toBeUndefined();
  expect(await detectRayFormat(fileOf('a.npy', fixture('numpy.npy')))).toBeUndefined();
});

test('mutations never crash the reader', () => {
  const bytes = mat5({
    a: { shape: [1, 1, 1, 1, 2, 1], re: [1e-5, 0], im: [0, 1e-6] },
    tau: { shape: [1, 1, 2], re: [1e-8, 2e-8] },
  });
  return fuzz(bytes, (mutated) => read('a.mat', mutated, { carrier }));
});

test("the angles beside the delays are each path's directions", async () => {
  const beside = (offset) => ({ shape: [8, 1, 3], re: seconds.map((_, i) => offset + i / 100) });
  const arrays = { ...usual, theta_t: beside(1), phi_t: beside(2), theta_r: beside(0.5), phi_r: beside(-3) };
  const { links } = await read('a.npz', npz(arrays), { carrier, needsAngles: true });
  expect(links[2].angles.map((values) => values[1])).toEqual(
    [1.07, 2.07, 0.57, -2.93].map((each) => expect.closeTo(each, 9)),
  );
});
