import { kernels } from './instance.js';

/** |sum of x[n] exp(-j angle n)| as a function of the angle. It holds until any other kernel runs. */
export function spectrumOf(values: Float64Array): (angle: number) => number {
  const wasm = kernels();
  const count = 8 * Math.ceil(values.length / 8);
  const address = wasm.borrow(8 * count);
  wasm.doubles.set(values, address / 8);
  wasm.doubles.fill(0, address / 8 + values.length, address / 8 + count);
  return (angle) => wasm.run.spectrumAt(address, count, Math.cos(angle), Math.sin(angle));
}
