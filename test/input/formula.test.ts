import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SetupError } from '../../src/input/errors.js';
import { compileFormula } from '../../src/input/formula.js';

const valueOf = (text) => compileFormula(text)([{ x: 3, list: [1, 2] }])[0];

test.each([
  ["x'", /operator ', which formulas do not have.*leave the ' out/],
  ["2 * x.'", /leave the ' out/],
  ['x to m', /operator to, which.*multiply by the factor/],
  ['x in dB', /operator in, which.*multiply by the factor/],
  ['x ?? 0', /operator \?\?, which.*no value where an input has none/],
  ['sin()', /gives sin 0 values, but it takes 1\./],
  ['sqrt(2,5)', /gives sqrt 2 values, but it takes 1.*decimals take a point/],
  ['atan2(x)', /gives atan2 1 value, but it takes 2\./],
  ['log(1, 2, 3)', /it takes 1 or 2\./],
  ['max()', /it takes 1 or more\./],
  ['"x" * 2', /holds the text "x".*without quotes/],
  ['x > 1 && x < 4', /"and", "or" and "not"/],
  ['x ~= 3', /at character 3. Write !=/],
  ['x**2 ) ', /at character 6. Check that the brackets/],
  ['x +', /it ends too soon/],
  ['=x', /only what follows the =/],
  ['q = x', /only what follows the =/],
  ['x // 2', /floor\(a \/ b\)/],
  ['x²', /plain characters/],
  ['3,5 * x', /decimals with a point/],
])('the formula %s is refused with its cure, before any data is read', (text, message) => {
  expect(() => compileFormula(text)).toThrow(SetupError);
  expect(() => compileFormula(text)).toThrow(message);
});

test.each([
  ['sin x', 'write sin(...)'],
  ['2π', 'plain characters'],
  ['round(x, 1.5)', '0 to 15 decimals'],
  ['(x - 4)!', '! takes no negative number'],
  ['x & 0.5', 'whole numbers'],
])('the formula %s is refused with its cure when it is worked out', (text, message) => {
  expect(() => valueOf(text)).toThrow(message);
});

test('the rarer operators, and the optional values of functions, work', () => {
  const values = {
    'x!': 6,
    'x mod 2': 1,
    '50% * x': 1.5,
    'x > 1 and not (x > 4)': 1,
    'x << 1': 6,
    '"2" * x': 6,
    'log(8, 2)': 3,
    'round(pi, 2)': 3.14,
    'floor(pi, 1)': 3.1,
    'hypot(1, 2, 2)': 3,
  };
  for (const [text, value] of Object.entries(values)) expect(valueOf(text), text).toBe(value);
});

test('any text gives a number, no value, or a message of our own', () => {
  const words = `x list 2 0.5 -1 null true "a" m ( ) [ ] { } , . ; : ? ?? ' ! % + - * / ^ .* ** & | ^| ~ << >>> < == = to in mod and not sin( max( round( log(`;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 6 }), (tokens) => {
      let value;
      try {
        value = valueOf(tokens.join(' '));
      } catch (error) {
        expect(error).toBeInstanceOf(SetupError);
        expect(error.message).not.toMatch(/namespace|Number\b|\(char |expected/);
        return;
      }
      expect(value === null || Number.isFinite(value)).toBe(true);
    }),
    { numRuns: 3000 },
  );
});
