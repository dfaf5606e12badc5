import { complexArray, type ComplexArray } from './complex.js';
import { fftPlan, type FftPlan } from './fft.js';
import { rememberLast } from './remember-last.js';

interface ChirpPlan {
  fft: FftPlan;
  /** exp(-j pi n² / N). */
  chirp: ComplexArray;
  /** The FFT of the conjugate chirp over the FFT's size, interleaved. */
  filter: Float64Array;
}

const chirpPlan = rememberLast((length: number): ChirpPlan => {
  const fft = fftPlan(2 * length - 1);
  const size = fft.input.length / 2;
  const chirp = complexArray(length);
  fft.input.fill(0);
  for (let n = 0; n < length; n++) {
    // Reducing n² first keeps the angle exact for long sweeps.
    const angle = (Math.PI * ((n * n) % (2 * length))) / length;
    chirp.re[n] = Math.cos(angle);
    chirp.im[n] = -Math.sin(angle);
    for (const at of [n, (size - n) % size]) {
      fft.input[2 * at] = chirp.re[n] / size;
      fft.input[2 * at + 1] = -chirp.im[n] / size;
    }
  }
  fft.forward();
  return { fft, chirp, filter: fft.output.slice() };
});

/** Bluestein's algorithm: a DFT of any length as a convolution, since padding would change the delay grid. */
function transform(re: Float64Array, im: Float64Array, scale: number): ComplexArray {
  const { fft, chirp, filter } = chirpPlan(re.length);
  const { input, output } = fft;
  for (let n = 0; n < re.length; n++) {
    input[2 * n] = re[n] * chirp.re[n] - im[n] * chirp.im[n];
    input[2 * n + 1] = re[n] * chirp.im[n] + im[n] * chirp.re[n];
  }
  input.fill(0, 2 * re.length);
  fft.forward();
  // Conjugating before and after turns the second forward FFT into an inverse one.
  for (let i = 0; i < input.length; i += 2) {
    input[i] = output[i] * filter[i] - output[i + 1] * filter[i + 1];
    input[i + 1] = -(output[i] * filter[i + 1] + output[i + 1] * filter[i]);
  }
  fft.forward();
  const out = complexArray(re.length);
  for (let k = 0; k < re.length; k++) {
    out.re[k] = (output[2 * k] * chirp.re[k] + output[2 * k + 1] * chirp.im[k]) * scale;
    out.im[k] = (output[2 * k] * chirp.im[k] - output[2 * k + 1] * chirp.re[k]) * scale;
  }
  return out;
}

/** X[k] = sum of x[n] exp(-j 2 pi k n / N), for any N. */
export function dft({ re, im }: ComplexArray): ComplexArray {
  return transform(re, im, 1);
}

/** x[n] = 1/N sum of X[k] exp(+j 2 pi k n / N), for any N. */
export function inverseDft({ re, im }: ComplexArray): ComplexArray {
  // Swapping the parts before and after reverses the sign of the exponent.
  const swapped = transform(im, re, 1 / re.length);
  return { re: swapped.im, im: swapped.re };
}
