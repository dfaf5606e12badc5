// Bluestein's algorithm: a DFT of any length N as a convolution with a chirp, since padding would change the delay grid.
// The convolution is circular over 2M points, for a power of two M >= N. Half of its input is zero and half of its output
// is unused, so its even and its odd frequencies are each a branch with FFTs of only M points.
import { convolve, type Branch } from './kernels/convolver.js';
import { uninitialised, type ComplexArray } from './complex.js';
import { fftPlan } from './fft.js';
import { rememberLast } from './remember-last.js';

function phasors(count: number, angleAt: (n: number) => number, size = 1): Float64Array {
  const values = new Float64Array(2 * count);
  for (let n = 0; n < count; n++) {
    const angle = angleAt(n);
    values[2 * n] = size * Math.cos(angle);
    values[2 * n + 1] = size * Math.sin(angle);
  }
  return values;
}

/** `parity` is 0 for the even frequencies, and 1 for the odd. */
function branchOf(length: number, parity: number): Branch {
  const { size, input, output, forward } = fftPlan(length);
  // Reducing n² first keeps the angle exact for long sweeps.
  const chirp = (n: number): number => (Math.PI * ((n * n) % (2 * length))) / length;
  const twist = (n: number): number => (parity * Math.PI * n) / size;
  const ahead = phasors(length, (n) => chirp(n) - twist(n), 0.5 / size);
  const behind = phasors(length, (n) => chirp(n) + twist(n), 0.5 / size);
  input.fill(0).set(ahead);
  for (let n = 1; n < length; n++) {
    input[2 * (size - n)] += behind[2 * n];
    input[2 * (size - n) + 1] += behind[2 * n + 1];
  }
  forward();
  return {
    before: phasors(length, (n) => -chirp(n) - twist(n)),
    filter: output.slice(),
    // The second FFT is an inverse one if the parts are swapped before and after. A swap is j times the conjugate, so
    // this conjugate factor leaves the result swapped.
    after: phasors(length, (n) => chirp(n) - twist(n)),
  };
}

const branchesFor = rememberLast((length: number): Branch[] => [0, 1].map((parity) => branchOf(length, parity)));

/** X[k] = sum of x[n] exp(-j 2 pi k n / N), for any N. Each x[n] is first multiplied by its weight, if any. */
export function dft(values: ComplexArray, weights?: Float64Array): ComplexArray {
  const { length } = values.re;
  const out = uninitialised(length);
  convolve(values, weights, branchesFor(length), fftPlan(length).transform, 1, { re: out.im, im: out.re });
  return out;
}

/** x[n] = 1/N sum of X[k] exp(+j 2 pi k n / N), likewise. */
export function inverseDft({ re, im }: ComplexArray, weights?: Float64Array): ComplexArray {
  const { length } = re;
  const out = uninitialised(length);
  // Swapping the parts before and after reverses the sign of the exponent.
  convolve({ re: im, im: re }, weights, branchesFor(length), fftPlan(length).transform, 1 / length, out);
  return out;
}
