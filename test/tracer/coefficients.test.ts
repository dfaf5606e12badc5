import { expect, test } from 'vitest';
import { ITU_MEDIA, mediumAt, permittivityAt } from '../../src/data/rooms/materials.js';
import { addGeneralisedFresnel, knifeEdge } from '../../src/tracer/fields/fresnel.js';
import { Media } from '../../src/tracer/fields/media.js';
import { layersOf, slabCoefficients, wavenumberAt } from '../../src/tracer/fields/slab.js';
import { BOARD, CONCRETE, differenceOf, GLASS, METAL } from './plans.js';
import * as slow from './slow-physics.js';

const COSINES = [1, 0.9, 0.5, 0.37, 0.1, 0.001];
const AIR = { permittivity: 1, conductivity: 0, exponent: 0, thicknessM: 0.07 };
const STUD_WALL = { ...BOARD, name: 'three layers', thicknessM: 0.101, layers: [BOARD, AIR, GLASS] };
const exactly = (material, hz, cos) => slabCoefficients(layersOf(material, hz), wavenumberAt(hz), cos);

test.each([BOARD, CONCRETE, GLASS, METAL, STUD_WALL])(
  'a slab of $name is a transmission line between two of air',
  (material) => {
    for (const hz of [1e9, 6e9, 60e9]) {
      for (const cos of COSINES) {
        for (const kind of ['reflection', 'transmission']) {
          const [foundTe, foundTm] = exactly(material, hz, cos)[kind];
          // P.2040 counts a reflected TM wave by its magnetic field.
          const sign = kind === 'reflection' ? -1 : 1;
          const [te, tm] = [true, false].map((isTe) => slow.slabByImpedance(material, hz, cos, isTe)[kind]);
          expect(differenceOf(foundTe, te)).toBeLessThan(1e-7);
          expect(differenceOf(foundTm.scaled(sign), tm)).toBeLessThan(1e-7);
        }
      }
    }
  },
);

test('a slab of air changes nothing, not even the phase', () => {
  for (const cos of COSINES) {
    const { reflection, transmission } = exactly(AIR, 5e9, cos);
    for (const t of transmission) expect(differenceOf(t, { re: 1, im: 0 })).toBeLessThan(5e-8);
    for (const r of reflection) expect(r.power()).toBeLessThan(1e-15);
  }
});

test.each([CONCRETE, GLASS, METAL, STUD_WALL])('the table of $name gives its reflection at any angle', (material) => {
  for (const hz of [1e9, 60e9]) {
    const table = new Media([hz], hz).slabOf({ facet: { material } });
    for (let cos = 0.003; cos < 1; cos *= 1.17) {
      const field = Float64Array.of(1, 0, 1, 0);
      table.apply('reflection', cos, 1, 0, field);
      for (const [i, expected] of exactly(material, hz, cos).reflection.entries())
        expect(differenceOf({ re: field[2 * i], im: field[2 * i + 1] }, expected)).toBeLessThan(5e-4);
    }
  }
});

test('an ITU material takes the figures of the nearest band, and ground changes its permittivity', () => {
  const at = (name, hz) => permittivityAt(mediumAt(ITU_MEDIA[name], hz), hz).re;
  expect([60e9, 150e9, 300e9, 500e9].map((hz) => at('glass', hz))).toEqual([6.31, 6.5767, 5.79, 5.79]);
  expect(at('wet-ground', 10e9)).toBeCloseTo(30 / 10 ** 0.4, 9);
});

const spectrum = () => new Float64Array(2);
const numberIn = ([re, im]) => ({ re, im });

test('the field behind a knife edge is that of its integral', () => {
  for (const x of [1e-12, 1e-4, 0.1, 1, 3, 6, 20, 60]) {
    const { re, im } = numberIn(knifeEdge(spectrum(), Float64Array.of(1), x));
    const scale = Math.sqrt(2 * Math.PI * x);
    expect(differenceOf({ re: scale * (re - im), im: scale * (re + im) }, slow.transitionByIntegral(x))).toBeLessThan(
      1e-4,
    );
  }
});

test('the generalised Fresnel integral is that of its definition', () => {
  for (const [x, y] of [
    [0.01, 0.02],
    [0.3, -0.1],
    [0.5, 2],
    [2, 1.9],
    [4, -0.5],
    [0.05, 3],
  ]) {
    const found = spectrum();
    addGeneralisedFresnel(found, Float64Array.of(1), x, y, 1, [spectrum(), spectrum()]);
    const expected = slow.generalisedFresnel(x, y);
    expect(differenceOf(numberIn(found), expected)).toBeLessThan(0.005 * Math.hypot(expected.re, expected.im));
  }
});
