import { expect, test } from 'vitest';
import { antennaOf, isotropic } from '../../src/data/antennas/antenna.js';
import { BUILT_IN_PATTERNS } from '../../src/data/antennas/built-in.js';
import { sum } from '../../src/dsp/statistics.js';
import { buildScene } from '../../src/tracer/scene.js';
import { Enclosure } from '../../src/tracer/transport/enclosure.js';
import { launch } from '../../src/tracer/transport/packets.js';
import { box, CONCRETE, GLASS, METAL, SETTINGS, sizeOf, wall, WAVELENGTH } from './plans.js';
import { boxPaths } from './slow-physics.js';

const [SIZE, FROM, TO] = [
  [5, 4, 3],
  [1.1, 0.9, 1.5],
  [3.7, 2.6, 1.2],
];
const NONE = { clutterPerM: 0, albedo: 0, scattering: 0, diffuseDb: 0, directShare: 0 };
const ALL_MIRRORS = { reflections: Infinity, transmissions: Infinity };
const db = (power) => 10 * Math.log10(power);

/** The path gain that the packets bring to a place, and their mean length. */
function received(facets, scatterers, known, pattern = isotropic('vertical', 'transmit')) {
  const antenna = antennaOf(pattern);
  const enclosure = new Enclosure(buildScene(facets), { startHz: 3.5e9, stopHz: 3.5e9 }, [FROM, TO]);
  const total = { gain: 0, lengthM: 0 };
  const setup = { enclosure, scatterers, from: { at: FROM, antenna }, to: [{ at: TO, antenna }], known };
  Array.from(
    launch(setup, (_, gain, lengthM) => {
      total.gain += gain;
      total.lengthM += gain * lengthM;
    }),
  );
  return { gain: total.gain, lengthM: total.lengthM / total.gain };
}

test('without scatterers, the packets bring the power of the mirror images that are not known', () => {
  const materials = [CONCRETE, GLASS, CONCRETE, METAL, CONCRETE, METAL];
  const powerUpTo = (reflections) =>
    sum(
      boxPaths(SIZE, materials, FROM, TO, (point) => point, {
        ...SETTINGS,
        reflections,
        transmit: 'dipole',
        receive: 'dipole',
      }).map((path) => sizeOf(path) ** 2),
    );
  const known = { reflections: 1, transmissions: 8 };
  const { gain } = received(box(SIZE, materials), NONE, known, BUILT_IN_PATTERNS['short-dipole']);
  expect(Math.abs(db(gain / (powerUpTo(8) - powerUpTo(1))))).toBeLessThan(0.7);
});

test('in a metal box, what clutter scatters fills the room evenly and decays as it is absorbed', () => {
  const [clutterPerM, albedo] = [0.1, 0.7];
  const { gain, lengthM } = received(box(SIZE, Array(6).fill(METAL)), { ...NONE, clutterPerM, albedo }, ALL_MIRRORS);
  // The energy that is left after a length l, less what has not been scattered; an antenna takes one polarisation.
  const [left, unscattered] = [1 / (clutterPerM * (1 - albedo)), 1 / clutterPerM];
  const expected = (WAVELENGTH ** 2 / (8 * Math.PI * 60)) * (left - unscattered);
  expect(Math.abs(db(gain / expected))).toBeLessThan(0.3);
  expect(lengthM / (left + unscattered)).toBeCloseTo(1, 1);
});

test('a metal wall lets nothing through, and a doorway in it shares the energy as between coupled rooms', () => {
  const scatterers = { ...NONE, clutterPerM: 0.3, albedo: 0.95 };
  const behind = (toY) =>
    received([...box(SIZE, Array(6).fill(METAL)), wall([2.5, 0], [2.5, toY], [0, 3], METAL)], scatterers, ALL_MIRRORS);
  expect(behind(4).gain).toBe(0);
  // Each half absorbs as much as this area, and passes on a quarter of its fluence through each square metre (Sabine).
  const [absorbing, open] = [30 * 0.3 * 0.05, (0.5 * 3) / 4];
  const expected = ((WAVELENGTH ** 2 / (8 * Math.PI)) * 0.95 * open) / (absorbing * (absorbing + 2 * open));
  expect(Math.abs(db(behind(3.5).gain / expected))).toBeLessThan(1);
});
