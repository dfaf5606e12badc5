import { describe, expect, test } from 'vitest';
import { detectRayFormat } from '../../../src/data/rays/read.js';
import { fuzz } from '../../support/fuzz.js';
import { fileOf, mat5, npy, npz } from '../arrays/writers.js';
import { carrierRad, expectScene, gainOf, namesOf, read, room, wrapped } from './scene.js';

const settings = { carrier: 3.5e9, phase: 'with-carrier' };
const scene = room(5).map((paths, link) => (link === 1 ? paths.slice(0, 2) : paths));
const VALUES = {
  s: ({ delayNs }) => delayNs * 1e-9,
  ns: ({ delayNs }) => delayNs,
  re: (path) => gainOf(path)[0],
  im: (path) => gainOf(path)[1],
  db: ({ gainDb }) => gainDb,
  rad: (path) => Math.atan2(VALUES.im(path), VALUES.re(path)),
  deg: (path) => (VALUES.rad(path) * 180) / Math.PI,
};
/** Link after link, or path after path. */
const valuesOf = (key, padding, isByLink = true) =>
  Array.from({ length: 15 }, (_, n) => {
    const path = isByLink ? scene[Math.floor(n / 3)][n % 3] : scene[n % 5][Math.floor(n / 5)];
    return path ? VALUES[key](path) : padding;
  });
const real = (key, padding = NaN) => ({ shape: [5, 3], re: valuesOf(key, padding) });
const complex = (shape, isByLink) => ({ shape, re: valuesOf('re', 0, isByLink), im: valuesOf('im', 0, isByLink) });
const delays = (shape, isByLink) => ({ shape, re: valuesOf('s', 0, isByLink) });

test.each([
  ['QuaDRiGa', mat5({ coeff: complex([1, 1, 3, 5]), delay: delays([1, 1, 3, 5]) })],
  [
    'QuaDRiGa with one delay for all antennas',
    mat5({ c: { fields: { coeff: complex([1, 1, 3, 5]), delay: delays([3, 5]) } } }),
  ],
  ['a column for each position', mat5({ a: complex([3, 5]), tau: delays([3, 5]) })],
  ['a row for each position', mat5({ a: complex([5, 3], false), tau: delays([5, 3], false) })],
  ['NumPy with the paths first', npz({ a: complex([3, 5], false), tau: delays([3, 5], false) })],
  ['real and imaginary parts', npz({ a_real: real('re', 0), a_imag: real('im', 0), tau: real('s', -1) })],
  [
    'power and phase',
    npz({ power_dB: real('db'), phase_rad: real('rad'), delay_ns: real('ns'), delay_spread: real('db') }),
  ],
  ['gains of any name in the shape of the delays', npz({ h: complex([5, 3]), tau: delays([5, 3]) })],
  [
    'both parts along the last axis',
    npz({
      a: { shape: [5, 3, 2], re: valuesOf('re', 0).flatMap((re, n) => [re, valuesOf('im', 0)[n]]) },
      tau: delays([5, 3]),
    }),
  ],
  [
    'names that differ in words of no weight',
    npz({ path_gain_db: real('db'), phase_deg: real('deg'), toa: real('s') }),
  ],
  ['power and phase padded with zeros', npz({ powerdB: real('db', 0), phaseDeg: real('deg', 0), toa: real('s', 0) })],
])('%s gives the scene, with nothing to say', async (_, bytes) => {
  expect(await detectRayFormat(fileOf('x', bytes))).toBeDefined();
  const rays = await read('x', bytes, settings);
  expectScene(rays, scene);
  expect([namesOf(rays), rays.warnings]).toEqual([['rx0', 'rx1', 'rx2', 'rx3', 'rx4'], []]);
});

test.each([
  {
    'delay_t001_tx000_r000.npz': npz({ delay: real('s') }),
    'power_t001_tx000_r000.npz': npz({ power: real('db') }),
    'phase_t001_tx000_r000.npz': npz({ phase: real('deg') }),
  },
  { 'run_tau.npy': npy(real('s')), 'run_a_real.npy': npy(real('re')), 'run_a_imag.npy': npy(real('im')) },
  { 'a_phase2.npy': npy(complex([5, 3])), 'tau_phase2.npy': npy(delays([5, 3])) },
  { 'real_room_a.npy': npy(complex([5, 3])), 'real_room_tau.npy': npy(delays([5, 3])) },
])('each file of several parts finds the others (%#)', async (files) => {
  const others = { ...files, 'delay_t001_tx001_r000.npz': '', 'run2_tau.npy': '' };
  for (const [name, bytes] of Object.entries(files)) {
    const rays = await read(name, bytes, settings, others);
    expectScene(rays, scene);
    expect(rays.warnings).toEqual([]);
  }
});

describe('a DeepMIMO scenario', () => {
  // Too few paths for their values to tell.
  const paths = [{ delayNs: 13.37, gainDb: -70, bounceRad: 0.7 }];
  const readWith = (phaseRad, params, stated = {}) => {
    const part = (name, value) => [`${name}_t001_tx000_r000.npz`, npz({ [name]: { shape: [1, 1], re: [value] } })];
    const parts = [part('delay', 13.37e-9), part('power', -70), part('phase', (wrapped(phaseRad) * 180) / Math.PI)];
    return read(...parts[0], stated, { ...Object.fromEntries(parts), ...(params && { 'params.json': params }) });
  };

  test.each([
    ['Sionna Ray Tracing', 0.7],
    ['Remcom Wireless Insite', 0.7 - carrierRad(paths[0])],
  ])('has the carrier and the phases of %s', async (tracer, phaseRad) => {
    const params = `{"rt_params": {"raytracer_name": "${tracer}",\n"frequency": 3500000000.0, "gps_bbox": [NaN]}}`;
    const rays = await readWith(phaseRad, params);
    expectScene(rays, [paths]);
    expect([rays.carrierHz, rays.warnings]).toEqual([3.5e9, []]);
  });

  test('says what it assumed, where nothing names its tracer', async () => {
    expect((await readWith(0.7, undefined, { carrier: 3.5e9 })).warnings).toEqual([
      expect.stringMatching(/read as "with-carrier".*"phase: without-carrier" if by Sionna/),
    ]);
  });
});

test.each([0, -2e-10])("QuaDRiGa's delays that start at %d s get its own cure", async (firstS) => {
  const coeff = { shape: [1, 1, 3], re: [1e-3, 1e-4, 2e-4], im: [0, 1e-4, 0] };
  const file = mat5({ coeff, delay: { shape: [1, 1, 3], re: [firstS, 2e-8, 5e-8] } });
  const { format, warnings } = await read('c.mat', file, { carrier: 3.5e9 });
  expect([format, warnings]).toEqual([
    'QuaDRiGa',
    [expect.stringMatching(/delays: in QuaDRiGa.*use_absolute_delays = 1\.$/)],
  ]);
});

test('gains and delays name the words of files too', async () => {
  const files = { 'run_h.npy': npy(complex([5, 3])), 'run_t.npy': npy(delays([5, 3])) };
  expectScene(await read('run_h.npy', files['run_h.npy'], { ...settings, gains: 'h', delays: 't' }, files), scene);
});

test('one list of paths is split by a list that numbers their receivers', async () => {
  const rx = { shape: [15], re: Array.from({ length: 15 }, (_, n) => Math.floor(n / 3) + 1) };
  const rays = await read('x', npz({ a: complex([15]), tau: delays([15]), rx_idx: rx }), settings);
  expectScene(rays, scene);
  expect([namesOf(rays), rays.warnings]).toEqual([['1', '2', '3', '4', '5'], []]);
});

test("arrays that are named as comm.Ray's properties have its units and its sign", async () => {
  const negated = (key) => ({ shape: [5, 3], re: valuesOf(key, NaN).map((value) => -value) });
  expectScene(
    await read('x', npz({ PathLoss: negated('db'), PhaseShift: negated('rad'), PropagationDelay: real('s') })),
    scene,
  );
});

test('columns give the units that the names of arrays leave out', async () => {
  const bytes = npz({ power: real('db'), phase: real('rad'), delay: real('ns') });
  await expect(read('x', bytes, settings)).rejects.toThrow(/no radio channel has.*"columns"/);
  expectScene(await read('x', bytes, { ...settings, columns: ['delay (ns)', 'power (dB)', 'phase (rad)'] }), scene);
});

test.each([
  ['first', npz, [2, 3], [3], [1, 2, 3, 4, 5, 6]],
  ['last', npz, [3, 2], [3], [1, 4, 2, 5, 3, 6]],
  ['last in MATLAB', mat5, [3, 2], [1, 3], [1, 2, 3, 4, 5, 6]],
  ['first, and kept in the delays', npz, [2, 3], [1, 3], [1, 2, 3, 4, 5, 6]],
])('snapshots that come %s share their delays', async (_, write, shape, delayShape, re) => {
  const bytes = write({ a: { shape, re, im: re }, tau: { shape: delayShape, re: [1e-8, 2e-8, 3e-8] } });
  const { links } = await read('x', bytes, { phase: 'with-carrier' });
  expect(links.map((link) => [...link.delaysNs, ...link.re])).toEqual([
    [10, 20, 30, 1, 2, 3],
    [10, 20, 30, 4, 5, 6],
  ]);
});

test('where the values do not settle the axis, the key that does is named', async () => {
  const arrays = {
    a: { shape: [3, 2], re: [1, 3, 2, 2, 1, 3], im: [0, 0, 0, 0, 0, 0] },
    tau: { shape: [3, 2], re: [3, 1, 2, 1, 4, 2].map((n) => n * 1e-8) },
  };
  const phase = 'with-carrier';
  await expect(read('x', mat5(arrays), { phase })).rejects.toMatchObject({
    key: 'rays.axis',
    message: expect.stringContaining('"axis: 1" for 3 paths, "axis: 2" for 2 paths'),
  });
  expect((await read('x', npz(arrays), { phase })).warnings).toEqual([
    expect.stringContaining('"axis: 1" for 3 paths'),
  ]);
  for (const axis of [1, 2]) expect((await read('x', mat5(arrays), { phase, axis })).links).toHaveLength(axis + 1);
  await expect(read('x', mat5(arrays), { phase, axis: 3 })).rejects.toThrow('cannot run along axis 3');
});

test('impulse responses beside their delays are not taken for rays', async () => {
  expect(
    await detectRayFormat(fileOf('x', npz({ h_re: real('re'), h_im: real('im'), delay: real('s') }))),
  ).toBeUndefined();
});

test('mutations of real arrays never crash the reader', () =>
  fuzz(mat5({ power: real('db'), phase: real('deg'), delay: real('s') }), (bytes) =>
    read('a.mat', bytes, { ...settings, axis: 2 }),
  ));
