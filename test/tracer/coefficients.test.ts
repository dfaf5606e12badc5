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
        const [foundTe, foundTm] = new Slab(material, hz).coefficients(passage, cos);
        // P.2040 counts a reflected TM wave by its magnetic field.
        const sign = passage === 'reflection' ? -1 : 1;
        const [te, tm] = [true, false].map((isTe) => slabByImpedance(material, hz, cos, isTe)[passage]);
        expect(differenceOf(foundTe, te)).toBeLessThan(1e-7);
        expect(differenceOf(foundTm.scaled(sign), tm)).toBeLessThan(1e-7);
      }
    }
  }
});

test('a slab of air changes nothing, not even the phase', () => {
  const air = new Slab({ permittivity: 1, conductivity: 0, exponent: 0, thicknessM: 0.3 }, 5e9);
  for (const cos of COSINES) {
    air.coefficients('transmission', cos).forEach((t) => expect(differenceOf(t, { re: 1, im: 0 })).toBeLessThan(5e-8));
    air.coefficients('reflection', cos).forEach((r) => expect(r.power()).toBeLessThan(1e-15));
  }
});

test('the transition function equals its integral', () => {
  for (const x of [1e-12, 1e-4, 0.1, 1, 3, 5.99, 6, 9, 20, 60]) {
    expect(differenceOf(transitionFunction(x), transitionByIntegral(x))).toBeLessThan(2e-7);
  }
  expect(transitionFunction(1e6)).toEqual({ re: expect.closeTo(1, 9), im: expect.closeTo(0.5e-6, 12) });
});
