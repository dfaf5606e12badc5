import { kernels } from './instance.js';

const AT_ONCE = 4096;

/** Overwrites magnitudes with real parts, and angles with imaginary parts. Right angles are exact. */
export function polarToParts(magnitudes: Float64Array, degrees: Float64Array): void {
  const wasm = kernels();
  const first = wasm.borrow(16 * AT_ONCE);
  const second = first + 8 * AT_ONCE;
  for (let from = 0; from < magnitudes.length; from += AT_ONCE) {
    const count = Math.min(AT_ONCE, magnitudes.length - from);
    wasm.doubles.set(magnitudes.subarray(from, from + count), first / 8);
    wasm.doubles.set(degrees.subarray(from, from + count), second / 8);
    wasm.run.fromPolar(first, second, count);
    magnitudes.set(wasm.doublesAt(first, count), from);
    degrees.set(wasm.doublesAt(second, count), from);
  }
}
