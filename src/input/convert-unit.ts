import { createFractionClass, createUnitClass } from 'mathjs';

declare module 'mathjs' {
  // mathjs exports its factories for custom bundles, but declares no types for them.
  export function createFractionClass(dependencies: object): unknown;
  export function createUnitClass(
    dependencies: object,
  ): new (value: number, unit: string) => { toNumber(unit: string): number };
}

function notNeeded(): never {
  throw new Error('Converting a plain number between units does not need this.');
}

// mathjs's own arithmetic dispatches on types, and setting that up takes longer than Node takes to start.
const Unit = createUnitClass({
  config: { number: 'number' },
  addScalar: (a: number, b: number) => a + b,
  subtractScalar: (a: number, b: number) => a - b,
  multiplyScalar: (a: number, b: number) => a * b,
  divideScalar: (a: number, b: number) => a / b,
  pow: Math.pow,
  number: Number,
  isNumeric: (value: unknown) => typeof value === 'number',
  Fraction: createFractionClass({}),
  ...Object.fromEntries(
    ['abs', 'fix', 'round', 'equal', 'format', 'Complex', 'BigNumber'].map((name) => [name, notNeeded]),
  ),
});

/** Converts by mathjs's table of units. Undefined if a unit is unknown, or the two measure different things. */
export function convertUnit(value: number, from: string, to: string): number | undefined {
  try {
    // Rounding keeps "30 ns" at 30 rather than 30.000000000000004.
    return Number(new Unit(value, from).toNumber(to).toPrecision(15));
  } catch {
    return undefined;
  }
}
