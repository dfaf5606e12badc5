import type { GridLayout } from '../../report/grid-layout.js';

/** A minus sign counts only after a lone letter or a separator: x-3 is negative, but row-3 and 2-3 are not. */
const NUMBER = /(?:(?<=(?:^|[^a-z])[xyz]|^|[_= ])-)?\d+(?:\.\d+)?/gi;
/** Names that would leave more than this share of a grid empty are not coordinates. */
const SPARSEST = 0.5;

function ranks(values: number[]): number[] {
  const order = new Map([...new Set(values)].sort((a, b) => a - b).map((value, rank) => [value, rank]));
  return values.map((value) => order.get(value) ?? 0);
}

function extent(values: number[]): number {
  return values.reduce((most, value) => Math.max(most, value + 1), 0);
}

/** The numbers that differ between names of one pattern, as a list for each place in the pattern. */
function coordinates(names: string[]): number[][] {
  if (new Set(names.map((name) => name.replace(NUMBER, '#'))).size !== 1) return [];
  const numbers = names.map((name) => (name.match(NUMBER) ?? []).map(Number));
  return numbers[0].map((_, place) => numbers.map((row) => row[place])).filter((list) => new Set(list).size > 1);
}

function byRowAndColumn(names: string[], [first, second]: number[][]): GridLayout | undefined {
  const isColumnFirst = /(^|[^a-z])(x|c|col|column)[-_= ]*\d.*(y|r|row)[-_= ]*\d/i.test(names[0]);
  const [row, column] = (isColumnFirst ? [second, first] : [first, second]).map(ranks);
  const [rows, columns] = [extent(row), extent(column)];
  const cells = names.map((_, i) => row[i] * columns + column[i]);
  const fits = new Set(cells).size === names.length && names.length >= SPARSEST * rows * columns;
  return fits ? { columns, rows, cells } : undefined;
}

/** Numbered positions keep their places when one is missing. */
function inOrder(names: string[], [numbers, ...others]: number[][]): number[] {
  const order = names.map((_, i) => i);
  if (!numbers || others.length > 0 || new Set(numbers).size < names.length) return order;
  if (!numbers.every((number) => Number.isInteger(number) && number >= 0)) return order;
  const places = numbers.includes(0) ? numbers : numbers.map((number) => number - 1);
  return names.length >= SPARSEST * extent(places) ? places : order;
}

/**
 * For positions without coordinates. Names with two numbers give rows and columns; others fill a square row by row.
 * The square has room for `expected` positions, so that it keeps its shape while it fills.
 */
export function layOut(names: string[], expected: number): GridLayout {
  const found = coordinates(names);
  const named = found.length === 2 ? byRowAndColumn(names, found) : undefined;
  if (named) return named;
  const cells = inOrder(names, found);
  const size = Math.max(1, expected, extent(cells));
  const columns = Math.ceil(Math.sqrt(size));
  return { columns, rows: Math.ceil(size / columns), cells };
}
