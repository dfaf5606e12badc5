import { kernels, type Address, type Exports } from './instance.js';

/** Longer arrays pass through in pieces, so that the kernels' memory stays small. */
const AT_ONCE = 4096;
const LANE_BYTES = 8 * AT_ONCE + 64;
/** How much of the borrowed room `overArrays` uses. */
export const ARRAYS_BYTES = 4 * LANE_BYTES;

type Kernel = (run: Exports, count: number, first: Address, second: Address, third: Address, fourth: Address) => void;

/** Runs a kernel over up to four arrays as long as the first. `outputs` get what it has left in the first of them. */
export function overArrays(inputs: Float64Array[], outputs: Float64Array[], kernel: Kernel): void {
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

/** Overwrites magnitudes with real parts, and angles with imaginary parts. Right angles are exact. */
export function polarToParts(magnitudes: Float64Array, degrees: Float64Array): void {
  overArrays([magnitudes, degrees], [magnitudes, degrees], (run, count, first, second) =>
    run.fromPolar(first, second, count),
  );
}
