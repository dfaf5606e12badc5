import { expect, test } from 'vitest';
import { antennaOf } from '../../src/data/antennas/antenna.js';
import { beamPattern, BUILT_IN_PATTERNS } from '../../src/data/antennas/built-in.js';
import { sumOverBand } from '../../src/dsp/band-sum.js';
import { Media } from '../../src/tracer/fields/media.js';
import { raysBy } from '../../src/tracer/links/rays.js';
import * as plans from './plans.js';
import { boxPaths } from './slow-physics.js';

const { ALL_MATCHED, BOARD, box, CONCRETE, differenceOf, GLASS, METAL, moved, pathsOf, SETTINGS, setsOf, sizeOf } =
  plans;
const { totalOf, unmatched, withGains } = plans;

const [SIZE, FROM, TO] = [
  [5, 4, 3],
  [1.1, 0.9, 1.5],
  [3.9, 2.8, 1.1],
];
const MATERIALS = [CONCRETE, GLASS, { ...BOARD, thicknessM: 0.15 }, METAL, CONCRETE, BOARD];
const ORDERS = { ...SETTINGS, reflections: 3 };
const dipole = antennaOf(BUILT_IN_PATTERNS['short-dipole']);
const DIPOLES = { transmit: dipole, receive: dipole };
const [set] = setsOf(box(SIZE, MATERIALS), FROM, [TO], ORDERS);
const exact = (materials, carrierHz) =>
  boxPaths(SIZE, materials, FROM, TO, (point) => point, {
    ...ORDERS,
    carrierHz,
    transmit: 'dipole',
    receive: 'dipole',
  });

test('paths that are found once give the fields of other materials, antennas and frequencies', () => {
  const media = new Media([9e9], 9e9, ({ material }) => (material === CONCRETE ? GLASS : material));
  const swapped = MATERIALS.map((material) => (material === CONCRETE ? GLASS : material));
  expect(unmatched(withGains(set, { ...DIPOLES, carrierHz: 9e9 }, media), exact(swapped, 9e9))).toEqual(ALL_MATCHED);
});

test('moving a surface lengthens a path by what its incidences say', () => {
  const [wider] = setsOf(box([5.001, 4, 3], MATERIALS), FROM, [TO], ORDERS);
  const predicted = set.paths.map((path) =>
    set
      .incidencesOf(path)
      .reduce(
        (lengthM, { interaction, cosTheta }) => lengthM + (interaction.facet.material === GLASS ? 0.002 * cosTheta : 0),
        path.lengthM,
      ),
  );
  expect(predicted.sort((a, b) => a - b)).toEqual(wider.paths.map(({ lengthM }) => expect.closeTo(lengthM, 5)));
});

const TONES = { startHz: 2e9, stepHz: 97e6, count: 42 };
const { rays } = raysBy({ ...ORDERS, band: { startHz: 2e9, stopHz: 2e9 + 41 * 97e6 } })(set, DIPOLES);

test('over a wide band, the rays give the channel that is worked out tone by tone', () => {
  const { re, im } = sumOverBand(rays, TONES);
  for (let k = 0; k < TONES.count; k += 4) {
    const paths = exact(MATERIALS, TONES.startHz + k * TONES.stepHz);
    expect(differenceOf({ re: re[k], im: im[k] }, totalOf(paths))).toBeLessThan(
      0.02 * Math.hypot(...paths.map(sizeOf)),
    );
  }
});

test("rays keep their band when a user's stage drops, reorders and scales them", () => {
  const some = (keep, factor) => {
    const order = [...rays.re.keys()].filter(keep).reverse();
    const [delaysNs, re, im] = [rays.delaysNs, rays.re, rays.im].map((values, i) =>
      Float64Array.from(order, (at) => values[at] * (i ? factor : 1)),
    );
    return sumOverBand({ ...rays, delaysNs, re, im }, TONES).re.map((value) => value / factor);
  };
  const [even, odd] = [some((i) => i % 2 === 0, 2), some((i) => i % 2 === 1, 3)];
  expect([...even].map((value, k) => value + odd[k])).toEqual(
    [...sumOverBand(rays, TONES).re].map((value) => expect.closeTo(value, 7)),
  );
});

test('the built-in patterns have the gains of the textbook', () => {
  const dbi = (pattern) => 10 * Math.log10(pattern.peakGain(1e9));
  expect(Object.values(BUILT_IN_PATTERNS).map(dbi)).toEqual(
    [0, 1.761, 2.151, 8].map((value) => expect.closeTo(value, 2)),
  );
  expect(BUILT_IN_PATTERNS['short-dipole'].meanPower(1e9)).toBeCloseTo(2 / 3, 4);
  // A Gaussian beam has 16 ln 2 over its width squared, in radians.
  expect(Math.abs(dbi(beamPattern(20)) - 10 * Math.log10((16 * Math.LN2) / (Math.PI / 9) ** 2))).toBeLessThan(0.2);
});

test('an antenna points where its azimuth and elevation say, and rolls about that', () => {
  const far = moved(box([1, 1, 1], MATERIALS).slice(0, 1), ([x, y, z]) => [x + 900, y, z]);
  const to = [3 * Math.cos(0.5) * Math.cos(2), 3 * Math.cos(0.5) * Math.sin(2), 3 * Math.sin(0.5)];
  const gainDb = (orientation) => {
    const settings = { transmit: antennaOf(beamPattern(30), orientation), reflections: 0, diffractions: 0 };
    return 20 * Math.log10((sizeOf(pathsOf(far, [0, 0, 0], to, settings)[0]) * 4 * Math.PI * 3) / plans.WAVELENGTH);
  };
  const aimed = { azimuthDeg: 360 / Math.PI, elevationDeg: 90 / Math.PI };
  const turns = [aimed, { ...aimed, elevationDeg: aimed.elevationDeg - 15 }, { ...aimed, rollDeg: 60 }];
  expect(turns.map(gainDb)).toEqual([0, -3, -6.02].map((db) => expect.closeTo(db, 1)));
});
