import { expect, test } from 'vitest';
import { Slab } from '../../src/tracer/slab.js';
import { transitionFunction } from '../../src/tracer/transition-function.js';
import { BOARD, CONCRETE, differenceOf, GLASS, METAL } from './plans.js';
import { slabByImpedance, transitionByIntegral } from './slow-physics.js';

const COSINES = [1, 0.9, 0.5, 0.37, 0.1, 0.001];

test.each([BOARD, CONCRETE, GLASS, METAL])('a slab of $name is a transmission line between two of air', (material) => {
  for (const hz of [1e9, 6e9, 60e9]) {
    for (const cos of COSINES) {
      for (const passage of ['reflection', 'transmission']) {
        const [teRe, teIm, tmRe, tmIm] = new Slab(material, hz).coefficients(passage, cos);
        // P.2040 counts a reflected TM wave by its magnetic field.
        const sign = passage === 'reflection' ? -1 : 1;
        const [te, tm] = [true, false].map((isTe) => slabByImpedance(material, hz, cos, isTe)[passage]);
        expect(differenceOf({ re: teRe, im: teIm }, te)).toBeLessThan(1e-7);
        expect(differenceOf({ re: sign * tmRe, im: sign * tmIm }, tm)).toBeLessThan(1e-7);
      }
    }
  }
});

test('a slab of air changes nothing, not even the phase', () => {
  const air = new Slab({ permittivity: 1, conductivity: 0, exponent: 0, thicknessM: 0.3 }, 5e9);
  for (const cos of COSINES) {
    air.coefficients('transmission', cos).forEach((part, i) => expect(part).toBeCloseTo(i % 2 ? 0 : 1, 7));
    air.coefficients('reflection', cos).forEach((part) => expect(part).toBeCloseTo(0, 7));
  }
});

test('the transition function equals its integral', () => {
  for (const x of [1e-12, 1e-4, 0.1, 1, 3, 5.99, 6, 9, 20, 60]) {
    const [re, im] = transitionFunction(x);
    expect(differenceOf({ re, im }, transitionByIntegral(x))).toBeLessThan(2e-7);
  }
  expect(transitionFunction(1e6)).toEqual([expect.closeTo(1, 9), expect.closeTo(0.5e-6, 12)]);
});
