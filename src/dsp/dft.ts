// Bluestein's algorithm: a DFT of any length N as a convolution with a chirp, since padding would change the delay grid.
// The convolution is circular over 2M points, for a power of two M >= N. Half of its input is zero and half of its output
// is unused, so its even and its odd frequencies are each a branch with FFTs of only M points.
import { complexArray, type ComplexArray } from './complex.js';
import { fftPlan } from './fft.js';
import { rememberLast } from './remember-last.js';

/** Interleaved complex factors: for each value of the input, each point of the FFT, and each value of the output. */
type Branch = Record<'before' | 'filter' | 'after', Float64Array>;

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

/** `scale` times the DFT of the weighted values, with its real and imaginary parts swapped. A power of two needs no chirp. */
function swappedDft({ re, im }: ComplexArray, weights: Float64Array | undefined, scale: number): ComplexArray {
  const { length } = re;
  const out = complexArray(length);
  const { re: outRe, im: outIm } = out;
  const { input, output, forward } = fftPlan(length);
  if (input.length === 2 * length) {
    for (let n = 0; n < length; n++) {
      input[2 * n] = weights ? re[n] * weights[n] : re[n];
      input[2 * n + 1] = weights ? im[n] * weights[n] : im[n];
    }
    forward();
    for (let n = 0; n < length; n++) {
      outIm[n] = scale * output[2 * n];
      outRe[n] = scale * output[2 * n + 1];
    }
    return out;
  }
  for (const { before, filter, after } of branchesFor(length)) {
    for (let n = 0, i = 0; n < length; n++, i += 2) {
      const real = weights ? re[n] * weights[n] : re[n];
      const imaginary = weights ? im[n] * weights[n] : im[n];
      input[i] = real * before[i] - imaginary * before[i + 1];
      input[i + 1] = imaginary * before[i] + real * before[i + 1];
    }
    input.fill(0, 2 * length);
    forward();
    for (let i = 0; i < input.length; i += 2) {
      input[i + 1] = output[i] * filter[i] - output[i + 1] * filter[i + 1];
      input[i] = output[i + 1] * filter[i] + output[i] * filter[i + 1];
    }
    forward();
    for (let n = 0, i = 0; n < length; n++, i += 2) {
      outRe[n] += scale * (output[i] * after[i] - output[i + 1] * after[i + 1]);
      outIm[n] += scale * (output[i + 1] * after[i] + output[i] * after[i + 1]);
    }
  }
  return out;
}

/** X[k] = sum of x[n] exp(-j 2 pi k n / N), for any N. Each x[n] is first multiplied by its weight, if any. */
export function dft(values: ComplexArray, weights?: Float64Array): ComplexArray {
  const { re, im } = swappedDft(values, weights, 1);
  return { re: im, im: re };
}

/** x[n] = 1/N sum of X[k] exp(+j 2 pi k n / N), likewise. */
export function inverseDft({ re, im }: ComplexArray, weights?: Float64Array): ComplexArray {
  // Swapping the parts before and after reverses the sign of the exponent.
  return swappedDft({ re: im, im: re }, weights, 1 / re.length);
}
