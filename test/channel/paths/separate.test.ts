import { describe, expect, it } from 'vitest';
import { meanPower } from '../../../src/dsp/complex.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { sumRays } from '../../../src/dsp/ray-sum.js';
import { mean, sum } from '../../../src/dsp/statistics.js';
import { angularSpreadOf, foldedBy } from '../../../src/channel/paths/angular-spread.js';
import { apertureOf } from '../../../src/channel/paths/aperture.js';
import { checkPaths, noApertureReason } from '../../../src/channel/paths/findings.js';
import {
  degreesBetween,
  diffuseWaves,
  filtered,
  lattice,
  nearest,
  path,
  ROOM,
  separate,
  sweepsOf,
  TONES,
  toward,
  WAVELENGTH,
} from '../../support/array-scene.js';

const PLANE = lattice([1, 7, 7]);
const FIELD = diffuseWaves();
const SWEEPS = sweepsOf([...ROOM, ...FIELD], PLANE);
const codesOf = (found) => checkPaths(found.request, found).map(({ code }) => code);

function expectPaths({ paths }, truth, { ns = 0.2, db = 2, degrees = 8, extra = 1 } = {}) {
  for (const each of truth) {
    const found = nearest(paths, each);
    expect(Math.abs(found.delayNs - each.delayNs), `delay at ${each.delayNs}`).toBeLessThan(ns);
    expect(Math.abs(found.gainDb - each.gainDb), `gain at ${each.delayNs}`).toBeLessThan(db);
    expect(degreesBetween(found.toward, each.toward), `direction at ${each.delayNs}`).toBeLessThan(degrees);
  }
  expect(paths.length).toBeLessThanOrEqual(truth.length + extra);
}

describe('paths', () => {
  it('are exact without a diffuse field, phases and curved wavefronts included', () => {
    const sweeps = sweepsOf(ROOM, PLANE, { noiseDb: -70 });
    const found = separate(sweeps, PLANE);
    expectPaths(found, ROOM, { ns: 0.005, db: 0.05, degrees: 0.2, extra: 0 });
    for (const each of ROOM) expect(Math.abs(nearest(found.paths, each).phaseDeg - each.phaseDeg)).toBeLessThan(0.5);
    const { re, im } = sumRays(found.raysOf(40), TONES);
    const left = { re: re.map((part, k) => part - sweeps[40].re[k]), im: im.map((part, k) => part - sweeps[40].im[k]) };
    expect(meanPower(left) / meanPower(sweeps[40])).toBeLessThan(1e-4);
  });

  it('are found in a diffuse field, which is what remains', () => {
    const found = separate(SWEEPS, PLANE);
    expectPaths(found, ROOM);
    const diffuse = mean(sweepsOf(FIELD, PLANE).map(meanPower));
    expect((mean(SWEEPS.map(meanPower)) - found.specularPower) / diffuse).toBeCloseTo(0.95, 1);
    expect(sum(found.residual.profile) / diffuse).toBeCloseTo(0.95, 0.7);
    expect(codesOf(found)).toEqual(['one-sided']);
  });

  it('are not found where there are none', () => {
    const counts = [2, 3, 4].map((seed) => separate(sweepsOf(diffuseWaves({ seed }), PLANE), PLANE).paths.length);
    expect(sum(counts)).toBeLessThanOrEqual(1);
    expect(codesOf(separate(sweepsOf([], PLANE), PLANE))).toContain('no-paths');
  });

  it('are not made of the peaks of a field that is only a few bins long', () => {
    const tones = { startHz: 3.44e9, stepHz: 1.2e8 / 63, count: 64 };
    const counts = [2, 3, 4].map(
      (seed) => separate(sweepsOf(diffuseWaves({ seed }), PLANE, { tones }), PLANE, { tones }).paths.length,
    );
    expect(sum(counts)).toBeLessThanOrEqual(1);
  });

  it('have standard errors that their errors bear out', () => {
    const scores = [5, 6, 7, 8].flatMap((seed) => {
      const { paths } = separate(sweepsOf([...ROOM, ...diffuseWaves({ seed })], PLANE), PLANE);
      return ROOM.map((each) => {
        const {
          delayNs,
          delaySeNs,
          gainDb,
          gainSeDb,
          phaseDeg,
          phaseSeDeg,
          directionSeDeg,
          toward: u,
        } = nearest(paths, each);
        const turn = ((phaseDeg - each.phaseDeg + 540) % 360) - 180;
        return [
          (delayNs - each.delayNs) / delaySeNs,
          (gainDb - each.gainDb) / gainSeDb,
          turn / phaseSeDeg,
          degreesBetween(u, each.toward) / directionSeDeg,
        ];
      });
    });
    for (const column of [0, 1, 2, 3]) {
      const rms = Math.sqrt(mean(scores.map((row) => row[column] ** 2)));
      expect(rms).toBeGreaterThan(0.6);
      expect(rms).toBeLessThan(1.5);
    }
  });

  it('stop at the most that are asked for, and say so', () => {
    const found = separate(SWEEPS, PLANE, { most: 3 });
    expect(found.paths).toHaveLength(3);
    expect(codesOf(found)).toContain('path-limit');
  });

  it('spread as their powers and angles say', () => {
    const spread = angularSpreadOf([170, -170].map((azimuth) => ({ toward: toward(azimuth), power: 2 })));
    expect(spread.azimuthDeg).toBeCloseTo(10, 9);
    expect(spread.elevationDeg).toBeCloseTo(0, 9);
    expect(spread.direction).toBeCloseTo(Math.sin(Math.PI / 18), 9);
  });
});

describe('arrays', () => {
  const behind = [...ROOM.slice(0, 5), path(45, -9, 160, 20), path(60, -11, -120, -30)];

  it('a volume tells front from back', () => {
    const points = lattice([4, 4, 4], 0.4);
    const found = separate(sweepsOf([...behind, ...FIELD], points), points);
    expect(found.array).toMatchObject({ shape: 'volume', side: null });
    expectPaths(found, behind);
    expect(codesOf(found)).toEqual([]);
  });

  it('a plane gives mirror images on the side that is asked for', () => {
    const found = separate(sweepsOf(behind, PLANE), PLANE, { facing: [-1, 0, 0] });
    expect(found.array.side[0]).toBe(-1);
    expectPaths(
      found,
      behind.map((each) => ({ ...each, toward: each.toward.with(0, -Math.abs(each.toward[0])) })),
      { degrees: 1 },
    );
  });

  it.each([
    [[1, 4, 4], ['azimuth']],
    [[4, 4, 1], ['elevation']],
    [[1, 1, 8], ['azimuth']],
    [
      [1, 8, 1],
      ['azimuth', 'elevation'],
    ],
    [[3, 3, 3], []],
  ])('a grid of %j folds %j', (counts, folded) => {
    expect(foldedBy(apertureOf(lattice(counts, 0.4), TONES))).toEqual(folded);
  });

  it('a step of five wavelengths serves, and a wider one is refused as wider', () => {
    expect(apertureOf(lattice([1, 3, 3], 5.004), TONES).dimensions).toBe(2);
    expect(noApertureReason(apertureOf(lattice([1, 3, 3], 5.06), TONES))).toMatch(
      /is 5.1 wavelengths.* at most 5 apart/,
    );
  });

  it('a line gives the angle to itself', () => {
    const points = lattice([1, 24, 1], 0.4);
    const found = separate(sweepsOf([...ROOM, ...FIELD], points), points);
    expect(found.array).toMatchObject({ shape: 'line', side: [1, 0, 0] });
    expectPaths(
      found,
      ROOM.map((each) => ({ ...each, toward: toward((Math.asin(each.toward[1]) * 180) / Math.PI) })),
      { db: 2.5 },
    );
  });

  it('scattered positions on a tilted plane serve as well', () => {
    const random = seededRandom('scattered');
    const points = PLANE.map(() => [2, 2].map((size) => size * WAVELENGTH * (random.uniform() - 0.5))).map(([y, z]) => [
      0.3 * y - 0.2 * z,
      y,
      z,
    ]);
    const centre = [0, 1, 2].map((axis) => mean(points.map((point) => point[axis])));
    const centred = points.map((point) => point.map((part, axis) => part - centre[axis]));
    const found = separate(sweepsOf([...ROOM.slice(0, 6), ...FIELD], centred), points);
    expect(found.array.shape).toBe('plane');
    expectPaths(found, ROOM.slice(0, 6));
  });

  it('positions over half a wavelength apart are told from their aliases by delay, where the band allows', () => {
    const points = lattice([1, 6, 6], 0.9);
    const found = separate(sweepsOf([...ROOM, ...FIELD], points), points);
    expectPaths(found, ROOM);
    expect(codesOf(found)).toEqual(['one-sided']);
    const tones = { startHz: 3.45e9, stepHz: 1e8 / 63, count: 64 };
    expect(codesOf(separate(sweepsOf(ROOM, points, { tones }), points, { tones }))).toContain('aliased-directions');
  });

  it('a large grid is searched with its core, and measured with all its positions', () => {
    const points = lattice([1, 18, 18], 0.4);
    const found = separate(sweepsOf(ROOM, points, { noiseDb: -20 }), points);
    expect(found.request.aperture.core).toBe(81);
    expectPaths(found, ROOM, { ns: 0.06, db: 0.8, degrees: 0.7 });
  });

  it.each([
    ['too-few', PLANE.slice(0, 3)],
    ['too-small', lattice([1, 7, 7], 0.25e-3)],
    ['too-small', PLANE.map(() => [1, 2, 3])],
    ['too-sparse', lattice([1, 7, 7], 250)],
  ])('are refused as %s', (fault, points) => expect(apertureOf(points, TONES).fault).toBe(fault));
});

describe('an imperfect instrument', () => {
  it('has its drift measured and taken out', () => {
    // Neither a constant nor a tilt across the grid, which no array can see.
    const phase = (p) => 0.4 * Math.cos((2 * Math.PI * (p - 24)) / 24.5);
    const drifting = filtered(SWEEPS, (p, ghz) => [Math.cos((phase(p) * ghz) / 3.5), Math.sin((phase(p) * ghz) / 3.5)]);
    const found = separate(drifting, PLANE);
    expect(found.array.driftDeg).toBeCloseTo((0.4 * 180) / Math.PI / Math.SQRT2, -0.6);
    expectPaths(found, ROOM);
    expect(found.specularPower / separate(SWEEPS, PLANE).specularPower).toBeCloseTo(1, 1.5);
    expect(codesOf(found)).toEqual(['one-sided', 'drift']);
    expect(separate(drifting, PLANE, { takesOutDrift: false }).array.driftDeg).toBe(0);
  });

  it("does not have its antennas' ringing taken for paths", () => {
    const ringing = filtered(SWEEPS, (_, ghz) => [
      1 + 0.2 * Math.cos(2 * Math.PI * 1.7 * ghz),
      -0.2 * Math.sin(2 * Math.PI * 1.7 * ghz),
    ]);
    const found = separate(ringing, PLANE);
    expectPaths(found, ROOM);
    expect(codesOf(found)).toContain('ringing');
  });
});

describe('coordinates', () => {
  const scaled = (factor) => PLANE.map((point) => point.map((part) => part * factor));
  const snake = (points, side) =>
    points.map((_, i) => points[Math.floor(i / side) % 2 ? i + side - 1 - 2 * (i % side) : i]);

  it.each([
    ['in a snake for rows', snake(PLANE, 7), 'coordinates-misfit'],
    ['shuffled', PLANE.map((_, i) => PLANE[(i * 19) % 49]), 'coordinates-misfit'],
    ['in centimetres for inches', scaled(1 / 2.54), 'coordinates-misfit'],
    ['in inches for centimetres', scaled(2.54), 'coordinates-too-large'],
    ['in centimetres for millimetres', scaled(10), 'coordinates-too-large'],
  ])('%s are found out', (_, points, code) => expect(codesOf(separate(SWEEPS, points))).toContain(code));

  it('in the wrong order are found out where neighbours are not correlated', () => {
    const points = lattice([1, 6, 6], 0.9);
    expect(codesOf(separate(sweepsOf([...ROOM, ...FIELD], points), snake(points, 6)))).toContain('coordinates-misfit');
  });

  it('that are right raise no doubt in a narrow band, where paths merge', () => {
    const tones = { startHz: 3.45e9, stepHz: 1e8 / 63, count: 64 };
    expect(codesOf(separate(sweepsOf([...ROOM, ...FIELD], PLANE, { tones }), PLANE, { tones })).join()).not.toContain(
      'coordinates',
    );
  });
});

describe('the diffuse field', () => {
  it('is called isotropic when it is', () => {
    const { isotropic, early, late, concentration } = separate(SWEEPS, PLANE).diffuseField;
    expect([isotropic, early.isotropic, late.isotropic]).toEqual([true, true, true]);
    expect(concentration).toBeLessThan(1);
  });

  it.each([
    ['plane', PLANE, toward(35, 15)],
    ['volume', lattice([4, 4, 4], 0.4), toward(-140, 20)],
  ])('shows a %s where it comes from', (_, points, about) => {
    const { diffuseField } = separate(sweepsOf([...ROOM, ...diffuseWaves({ kappa: 3, about })], points), points);
    expect(diffuseField.isotropic).toBe(false);
    expect(degreesBetween(diffuseField.toward, about)).toBeLessThan(8);
    expect(diffuseField.concentration).toBeCloseTo(3, -0.2);
  });

  it('is told apart early and late', () => {
    const early = diffuseWaves({ kappa: 6, about: toward(-40) }).filter(({ delayNs }) => delayNs < 45);
    const { diffuseField } = separate(
      sweepsOf([...early, ...FIELD.filter(({ delayNs }) => delayNs >= 45)], PLANE),
      PLANE,
    );
    expect(degreesBetween(diffuseField.early.toward, toward(-40))).toBeLessThan(12);
    expect([diffuseField.early.isotropic, diffuseField.late.isotropic]).toEqual([false, true]);
  });
});
