import { expect, test } from 'vitest';
import { compileFormula } from '../../src/input/formula.js';
import { parseQuantity } from '../../src/input/quantity.js';

test.each([
  ['30 ns', 'ns', 30],
  ['0.4 µs', 'ns', 400],
  ['3e-8 s', 'ns', 30],
  ['3.5 GHz', 'Hz', 3.5e9],
  ['3,5GHz', 'Hz', 3.5e9],
  ['3500 mhz', 'Hz', 3.5e9],
  ['3.5D+09 HZ', 'Hz', 3.5e9],
  ['0,125 GHz', 'Hz', 125e6],
  ['−60 db', 'dB', -60],
  ['0 dBd', 'dBi', 2.15],
  ['10 W', 'dBm', 40],
  ['21 mm', 'm', 0.021],
  ['2 ft', 'm', 0.6096],
  ['180 deg', 'rad', 3.14159265358979],
  ['68 degF', 'K', 293.15],
  ['0.3 m/ns', 'km/s', 300_000],
])('%s in %s is %d', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value);
});

test.each([
  ['30', 'ns', /needs a unit, such as "30 ns"/],
  ['30 MHz', 'ns', /wrong unit/],
  ['3 ns', 'dB', /wrong unit/],
  ['3,500 GHz', 'Hz', /could be 3.500 or 3500/],
  ['soon', 'ns', /not a number/],
  ['1e999 ns', 'ns', /not a number/],
])('%s in %s is refused', (text, unit, message) => {
  expect(() => parseQuantity(text, unit)).toThrow(message);
});

test('a formula reads names, nested names and list items, and is null where an input is', () => {
  const scopes = [
    { a: 2, diffuse: { ci: [3, 5] } },
    { a: 2, diffuse: null },
  ];
  expect(compileFormula('a^2 + 10 log10(100) + diffuse.ci[2] + cos(pi)')(scopes)).toEqual([28, null]);
  expect(compileFormula('a')(scopes)).toEqual([2, 2]);
  expect(compileFormula('a / 0')(scopes)).toEqual([null, null]);
  expect(compileFormula('a > 1 ? 7 : 8')(scopes)).toEqual([7, 7]);
  expect(() => compileFormula('aa + 1')(scopes)).toThrow(/unknown name "aa". Did you mean "a"/);
});

test.each(['import("fs")', 'evaluate("1")', 'f(x) = x', 'a = 1', '1:1e9', 'sin.constructor("1")()', '[1, 2]', '1 +'])(
  'the formula %s is refused before it runs',
  (text) => expect(() => compileFormula(text)).toThrow(/not a formula|may hold only|unknown function/),
);
