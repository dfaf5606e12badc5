import { kernels, type Address, type Exports } from './instance.js';

/** Complex numbers, as real and imaginary parts. */
export interface Parts {
  re: Float64Array;
  im: Float64Array;
}

/** Longer arrays pass through in pieces, so that the kernels' memory stays small. */
const AT_ONCE = 4096;
const LANE_BYTES = 8 * AT_ONCE + 64;
/** How much of the borrowed room `overArrays` uses. */
export const ARRAYS_BYTES = 4 * LANE_BYTES;

type Kernel = (run: Exports, count: number, first: Address, second: Address, third: Address, fourth: Address) => void;

/** Runs a kernel over up to four arrays as long as the first. `outputs` get what it has left in the first of them. */
export function overArrays(inputs: Float64Array[], outputs: (Float64Array | Uint8Array)[], kernel: Kernel): void {
  const wasm = kernels();
  const base = wasm.borrow(ARRAYS_BYTES);
  const { length } = inputs[0];
  for (let from = 0; from < length; from += AT_ONCE) {
    const count = Math.min(AT_ONCE, length - from);
    for (let lane = 0; lane < inputs.length; lane++) {
      // A user's stage may give plain lists, which have no subarray.
      const piece = inputs[lane].length > count ? inputs[lane].slice(from, from + count) : inputs[lane];
      wasm.doubles.set(piece, (base + lane * LANE_BYTES) / 8);
    }
    kernel(wasm.run, count, base, base + LANE_BYTES, base + 2 * LANE_BYTES, base + 3 * LANE_BYTES);
    for (let lane = 0; lane < outputs.length; lane++)
      outputs[lane].set(wasm.doublesAt(base + lane * LANE_BYTES, count), from);
  }
}

/** Where the kernels keep their three tallies from one piece to the next, as an index of `doubles`. */
function startTally(first: number, second: number, third: number): number {
  const { tally, doubles } = kernels();
  const at = tally / 8;
  doubles[at] = first;
  doubles[at + 1] = second;
  doubles[at + 2] = third;
  return at;
}

const NO_OUTPUTS: Float64Array[] = [];
const tallyRange: Kernel = (run, count, first) => run.tallyRange(count, first);
const tallyPower: Kernel = (run, count, first, second) => run.tallyPower(count, first, second);

/** NaN is passed over. Without values, the least is Infinity and the greatest -Infinity. */
export function rangeOf(values: Float64Array): { min: number; max: number; hasNaN: boolean } {
  const at = startTally(Infinity, -Infinity, 0);
  overArrays([values], NO_OUTPUTS, tallyRange);
  const { doubles } = kernels();
  return { min: doubles[at], max: doubles[at + 1], hasNaN: doubles[at + 2] === 1 };
}

/** Of |z|². Only the total shows a NaN. */
export function powerRangeOf({ re, im }: Parts): { total: number; max: number; min: number } {
  const at = startTally(0, 0, Infinity);
  overArrays([re, im], NO_OUTPUTS, tallyPower);
  const { doubles } = kernels();
  return { total: doubles[at], max: doubles[at + 1], min: doubles[at + 2] };
}

/** The least of the values whose |z|² reaches `level`; Infinity if none does. */
export function leastAbove(values: Float64Array, { re, im }: Parts, level: number): number {
  const at = startTally(Infinity, 0, 0);
  overArrays([values, re, im], NO_OUTPUTS, (run, count, first, second, third) =>
    run.tallyLeastAbove(count, first, second, third, level),
  );
  return kernels().doubles[at];
}

/** Adds |z|² of each element to its total. */
export function addPower(totals: Float64Array, { re, im }: Parts): Float64Array {
  overArrays([totals, re, im], [totals], (run, count, first, second, third) =>
    run.addPower(count, first, second, third),
  );
  return totals;
}

/** out = a + factor b. */
export function addScaled(out: Float64Array, a: Float64Array, b: Float64Array, factor: number): Float64Array {
  overArrays([a, b], [out], (run, count, first, second) => run.addScaled(count, first, second, factor));
  return out;
}

export function addTo(totals: Float64Array, values: Float64Array): Float64Array {
  return addScaled(totals, totals, values, 1);
}

export function times(values: Float64Array, factor: number): Float64Array {
  const products = new Float64Array(values.length);
  overArrays([values], [products], (run, count, first) => run.scale(count, first, factor));
  return products;
}

/** Each value times one real factor, or times its own. */
export function scaleInto(out: Parts, { re, im }: Parts, factors: number | Float64Array): void {
  overArrays(
    typeof factors === 'number' ? [re, im] : [re, im, factors],
    [out.re, out.im],
    (run, count, first, second, third) => {
      for (const part of [first, second]) {
        if (typeof factors === 'number') run.scale(count, part, factors);
        else run.multiply(count, part, third);
      }
    },
  );
}

/** The nearest number of steps, up to 255, by which each power lies below `peak`. */
export function stepsBelow(peak: number, powers: Float64Array, stepDb: number): Uint8Array {
  const steps = new Uint8Array(powers.length);
  overArrays([powers], [steps], (run, count, first) =>
    run.stepsBelow(count, first, peak, 10 / Math.LN10 / stepDb, 255),
  );
  return steps;
}

/** The natural logarithm of each value, times a factor. */
export function logarithmsOf(values: Float64Array, factor = 1): Float64Array {
  const logarithms = new Float64Array(values.length);
  overArrays([values], [logarithms], (run, count, first) => run.logarithms(count, first, factor));
  return logarithms;
}

/** Overwrites magnitudes with real parts, and angles with imaginary parts. Right angles are exact. */
export function polarToParts(magnitudes: Float64Array, degrees: Float64Array): void {
  overArrays([magnitudes, degrees], [magnitudes, degrees], (run, count, first, second) =>
    run.fromPolar(first, second, count),
  );
}
