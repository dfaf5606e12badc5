import FFT from 'fft.js';

/** A power-of-two FFT with its own interleaved (re, im) work arrays. */
export interface FftPlan {
  size: number;
  input: Float64Array;
  output: Float64Array;
  /** output[k] = sum of input[n] exp(-j 2 pi k n / size). */
  forward: () => void;
  /** The same for other arrays. */
  transform: (output: Float64Array, input: Float64Array) => void;
}

const plans = new Map<number, FftPlan>();

/** fft.js has one path for even powers of two and one for odd. Unless V8 has seen both, it compiles it twice. */
function showBothPaths(): void {
  for (const size of [64, 32, 64]) new FFT(size).transform(new Float64Array(2 * size), new Float64Array(2 * size));
}

/** The shared plan of the smallest power of two that holds `atLeast` points. Use it without awaiting in between. */
export function fftPlan(atLeast: number): FftPlan {
  const size = atLeast > 4 ? 2 << (31 - Math.clz32(Math.ceil(atLeast) - 1)) : 4;
  let plan = plans.get(size);
  if (!plan) {
    if (plans.size === 0) showBothPaths();
    const fft = new FFT(size);
    const input = new Float64Array(2 * size);
    const output = new Float64Array(2 * size);
    plan = {
      size,
      input,
      output,
      forward: () => fft.transform(output, input),
      transform: (to, from) => fft.transform(to, from),
    };
    plans.set(size, plan);
  }
  return plan;
}
