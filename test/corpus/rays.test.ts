import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openDataFile } from '../../src/data/campaign/files.js';
import { readRayFile } from '../../src/data/rays/read.js';
import { corpus } from './reference.js';

const read = async (path, settings = {}) => readRayFile(await openDataFile(corpus('rays', path)), settings);
const pathsOf = ({ delaysNs, re, im }) => Array.from(delaysNs, (delayNs, n) => ({ delayNs, re: re[n], im: im[n] }));
const firstArrivals = ({ links }) =>
  links.flatMap((link) =>
    pathsOf(link)
      .sort((a, b) => a.delayNs - b.delayNs)
      .slice(0, 1),
  );

/** A path over what free space would give: its level in dB, and its phase in degrees. */
function overFreeSpace({ delayNs, re, im }, carrierHz) {
  const turn = 2e-9 * Math.PI * carrierHz * delayNs;
  const phase = Math.atan2(im, re) + turn;
  return {
    db: 20 * Math.log10(Math.hypot(re, im) * 2 * turn),
    degrees: (Math.atan2(Math.sin(phase), Math.cos(phase)) * 180) / Math.PI,
  };
}

function expectFreeSpace(paths, carrierHz, degrees) {
  expect(paths.length).toBeGreaterThan(0);
  for (const path of paths) {
    expect(Math.abs(overFreeSpace(path, carrierHz).db)).toBeLessThan(0.02);
    expect(Math.abs(overFreeSpace(path, carrierHz).degrees)).toBeLessThan(degrees);
  }
}

const insite = (kind, set) => read(`insite/insite.${kind}.t001_01.${set}.p2m`, { carrier: 3.5e9, transmitPower: 0 });

test.each([
  ['r001', 1],
  ['r002', 1],
  ['r004', 4617],
])('InSite %s gives the same rays from its cir and its paths file', async (set, links) => {
  const [cir, paths] = [await insite('cir', set), await insite('paths', set)];
  expect(cir.links).toHaveLength(links);
  expect(paths.links).toEqual(cir.links);
  expect([...cir.warnings, ...paths.warnings]).toEqual([]);
});

test("InSite's 355 line-of-sight paths are those of free space", async () => {
  const text = readFileSync(corpus('rays/insite/insite.paths.t001_01.r004.p2m'), 'latin1');
  const isDirect = [...text.matchAll(/^Tx-.*/gm)].map(([line]) => line.trim() === 'Tx-Rx');
  const direct = (await insite('cir', 'r004')).links.flatMap(pathsOf).filter((_, n) => isDirect[n]);
  expect(direct).toHaveLength(355);
  expectFreeSpace(direct, 3.5e9, 1);
});

test("WinProp's indoor direct paths are those of free space, and its paths add up to its own power file", async () => {
  const rays = await read('winprop/indoor_first40points.str');
  expect([rays.links.length, rays.carrierHz, rays.warnings]).toEqual([40, 2e9, []]);
  expectFreeSpace(firstArrivals(rays), 2e9, 0.5);
  const powers = readFileSync(corpus('rays/winprop/indoor_power_first40points.txt'), 'latin1').match(/^0\t.*/gm);
  rays.links.forEach((link, n) => {
    const total = pathsOf(link).reduce((sum, { re, im }) => sum + re * re + im * im, 0);
    expect(10 * Math.log10(total) + 40).toBeCloseTo(Number(powers[n].trim().split('\t').at(-1)), 1);
  });
});

test("WinProp's dominant paths are said to have no phase", async () => {
  const rays = await read('winprop/urban_dpm.str');
  expect([rays.links.length, rays.warnings]).toEqual([341, [expect.stringContaining('phases are absent')]]);
  expect(Math.max(...firstArrivals(rays).map((path) => overFreeSpace(path, 2e9).db))).toBeLessThan(0);
});

test.each(['LectureRoom', 'PointTarget'])(
  'Q-D %s is read alike with its settings file and from its values alone',
  async (name) => {
    const file = await openDataFile(corpus('rays/nist-qd', name, 'qdOutput.json'));
    const rays = await readRayFile(file, { links: 'tx0' });
    expect([rays.carrierHz, rays.warnings]).toEqual([
      60e9,
      name === 'LectureRoom' ? [expect.stringMatching(/^diffuse rays/)] : [],
    ]);
    expectFreeSpace(firstArrivals(rays), 60e9, 0.5);
    expect(await readRayFile({ ...file, list: async () => [] }, { links: 'tx0', carrier: 60e9 })).toEqual(rays);
  },
);

test("Q-D PointTarget's reflections are real once the carrier term is off", async () => {
  const [link] = (await read('nist-qd/PointTarget/qdOutput.json')).links;
  for (const path of pathsOf(link).slice(1, 4)) {
    expect(Math.abs(overFreeSpace(path, 60e9).degrees)).toBeCloseTo(180, 0);
  }
});

test('Q-D L-Room starts in line of sight', async () => {
  const rays = await read('nist-qd/L-Room/Tx0Rx1.txt', { carrier: 60e9 });
  expect([rays.links.length, rays.warnings]).toEqual([199, []]);
  expectFreeSpace(firstArrivals(rays).slice(0, 50), 60e9, 0.001);
});

test.each([
  ['v1_cir_absolute.npz', false, {}],
  ['v1_cir_absolute.mat', false, {}],
  ['v1_cir_normalised.npz', true, {}],
  ['v0_a.npy', true, { phase: 'with-carrier' }],
  ['v0_tau.npy', true, { phase: 'with-carrier' }],
])('Sionna %s gives the paths behind it', async (name, isNormalised, settings) => {
  const truth = JSON.parse(readFileSync(corpus('rays/sionna/truth.json'), 'utf8'));
  const rays = await read(`sionna/${name}`, { carrier: truth.fc_hz, ...settings });
  expect(rays.warnings).toEqual(isNormalised ? [expect.stringContaining('normalised')] : []);
  truth.delay_s.forEach((delays, link) => {
    const kept = [...delays.keys()].filter((n) => delays[n] >= 0);
    expect(rays.links[link].re).toHaveLength(kept.length);
    pathsOf(rays.links[link]).forEach(({ delayNs, re, im }, at) => {
      const n = kept[at];
      const delayS = delays[n] - (isNormalised ? delays[0] : 0);
      const [cos, sin] = [Math.cos, Math.sin].map((part) => part(2 * Math.PI * truth.fc_hz * delayS));
      expect(delayNs).toBeCloseTo(delayS * 1e9, 4);
      expect(re * cos - im * sin).toBeCloseTo(truth.passband_a_re[link][n], 7);
      expect(re * sin + im * cos).toBeCloseTo(truth.passband_a_im[link][n], 7);
    });
  });
});

test('Sionna 0.19 arrays, whose shapes fit both cir() and paths.a, ask which they are', async () => {
  await expect(read('sionna/v0_a.npy', { carrier: 28e9 })).rejects.toThrow(
    '"phase: with-carrier" if the gains are from cir()',
  );
});
