import { aligned, kernels, type Address } from './instance.js';
import type { Parts } from './vectors.js';

/** Interleaved complex factors for the three products of one branch of a convolution. */
export interface Branch {
  /** For the input, and for the output: one for each value. */
  before: Float64Array;
  after: Float64Array;
  /** For the spectrum: one for each point of the FFT. */
  filter: Float64Array;
}

/** The branches whose factors are in the kernels' memory, so that they are not copied in for each transform. */
let loaded: { branches?: Branch[]; address: Address; bytes: number } = { address: 0, bytes: 0 };

function factorsOf(branches: Branch[]): Address {
  if (loaded.branches === branches) return loaded.address;
  const arrays = branches.flatMap(({ before, filter, after }) => [before, filter, after]);
  const bytes = arrays.reduce((total, { byteLength }) => total + byteLength, 0);
  // Kept room is never given back, so it grows by doubling.
  if (bytes > loaded.bytes)
    loaded = { bytes: Math.max(bytes, 2 * loaded.bytes), address: kernels().keep(Math.max(bytes, 2 * loaded.bytes)) };
  let at = loaded.address / 8;
  for (const array of arrays) {
    kernels().doubles.set(array, at);
    at += array.length;
  }
  loaded.branches = branches;
  return loaded.address;
}

/**
 * Fills `out` with `scale` times the sum over the branches of after * fft(swap(filter * fft(before * weights * values))), where `swap` exchanges
 * real and imaginary parts. The products run in WebAssembly, and `fft` works on views of its memory.
 */
export function convolve(
  values: Parts,
  weights: Float64Array | undefined,
  branches: Branch[],
  fft: (output: Float64Array, input: Float64Array) => void,
  scale: number,
  out: Parts,
): void {
  const wasm = kernels();
  const count = values.re.length;
  const size = branches[0].filter.length / 2;
  let factors = factorsOf(branches);
  const partBytes = aligned(8 * count);
  const input = wasm.borrow(32 * size + 4 * partBytes);
  const output = input + 16 * size;
  const re = output + 16 * size;
  const im = re + partBytes;
  const sumRe = im + partBytes;
  const sumIm = sumRe + partBytes;
  const { doubles, run } = wasm;
  doubles.set(values.re, re / 8);
  doubles.set(values.im, im / 8);
  if (weights) {
    doubles.set(weights, sumRe / 8);
    run.multiply(count, re, sumRe);
    run.multiply(count, im, sumRe);
  }
  doubles.fill(0, sumRe / 8, (sumIm + partBytes) / 8);
  const inputView = wasm.doublesAt(input, 2 * size);
  const outputView = wasm.doublesAt(output, 2 * size);
  for (let branch = 0; branch < branches.length; branch++, factors += 32 * count + 16 * size) {
    run.weave(re, im, factors, input, count);
    inputView.fill(0, 2 * count);
    fft(outputView, inputView);
    run.multiplySwapping(output, factors + 16 * count, input, size);
    fft(outputView, inputView);
    run.unweaveAdding(output, factors + 16 * (count + size), sumRe, sumIm, count, scale);
  }
  out.re.set(wasm.doublesAt(sumRe, count));
  out.im.set(wasm.doublesAt(sumIm, count));
}
