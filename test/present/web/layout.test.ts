import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../../src/present/web/grid/layout.js';

function picture(names, expected = 0) {
  const { rows, columns, cells } = layOut(names, expected);
  const row = (r) => Array.from({ length: columns }, (_, c) => names[cells.indexOf(r * columns + c)] ?? '.').join(' ');
  return Array.from({ length: rows }, (_, r) => row(r));
}

test('names without coordinates fill a square in their order', () => {
  expect(picture(['door', 'desk', 'wall'])).toEqual(['door desk', 'wall .']);
  expect(picture(['d100', 'd200', 'd300', 'd400'])).toEqual(['d100 d200', 'd300 d400']);
});

test('a missing number leaves a gap, and a grid that is still filling has its final shape', () => {
  expect(picture(['p01', 'p03', 'p04'])).toEqual(['p01 .', 'p03 p04']);
  expect(picture(['p0', 'p1'], 9)).toEqual(['p0 p1 .', '. . .', '. . .']);
});

test('two numbers in a name give its row and column, and x runs across', () => {
  expect(picture(['r1c1', 'r1c2', 'r1c3', 'r2c1'])).toEqual(['r1c1 r1c2 r1c3', 'r2c1 . .']);
  expect(picture(['1-1', '1-2', '2-1', '2-2'])).toEqual(['1-1 1-2', '2-1 2-2']);
  expect(picture(['x0_y0', 'x0_y2.5', 'x-21_y0', 'x-21_y2.5'])).toEqual(['x-21_y0 x0_y0', 'x-21_y2.5 x0_y2.5']);
  expect(picture(['x-1_y0', 'x-1_y1', 'x-2_y0', 'x-2_y1'])).toEqual(['x-2_y0 x-1_y0', 'x-2_y1 x-1_y1']);
});

test('whatever the names, each position has a cell of its own in a grid that is not mostly empty', () => {
  const name = fc.string({ unit: fc.constantFrom(...'xy_-.0129') });
  const numbered = fc.tuple(fc.nat(4), fc.nat(4)).map(([row, column]) => `r${row}c${column}`);
  fc.assert(
    fc.property(fc.oneof(fc.uniqueArray(name), fc.uniqueArray(numbered)), (names) => {
      const { rows, columns, cells } = layOut(names, 0);
      expect(new Set(cells.filter((cell) => cell >= 0 && cell < rows * columns)).size).toBe(names.length);
      expect(rows * columns).toBeLessThanOrEqual(4 * names.length + 1);
    }),
  );
});
