import { RaySpreader, WIDTH } from './kernels/spread-rays.js';
import { uninitialised, type ComplexArray } from './complex.js';
import { fftPlan } from './fft.js';
import { rememberLast } from './remember-last.js';
import type { Tones } from './tones.js';

/** Paths with their complex gains at the carrier, the carrier's own phase term included. */
export interface Rays extends ComplexArray {
  delaysNs: Float64Array;
  carrierHz: number;
}

// A non-uniform FFT with the kernel exp(b (sqrt(1 - z²) - 1)) of Barnett, Magland and af Klinteberg. On a grid
// twice as fine as the delay bins, each point of width buys about one digit.
const SHAPE = 2.3 * WIDTH;

function kernel(offset: number): number {
  const z = (2 * offset) / WIDTH;
  return Math.exp(SHAPE * (Math.sqrt(Math.max(0, 1 - z * z)) - 1));
}

let spreader: RaySpreader | undefined;

/** One over the kernel's spectrum at each tone, by the trapezoid rule, which is exact for so smooth a kernel. */
const correctionFor = rememberLast((count: number): Float64Array => {
  const { size } = fftPlan(gridPoints(count));
  const samples = Float64Array.from({ length: 2 * WIDTH }, (_, i) => kernel(i / 4));
  return new Float64Array(count).map((_, k) => {
    const angle = (2 * Math.PI * (k - (count >> 1))) / size / 4;
    let spectrum = samples[0];
    for (let i = 1; i < samples.length; i++) spectrum += 2 * samples[i] * Math.cos(angle * i);
    return 4 / spectrum;
  });
});

function gridPoints(count: number): number {
  return Math.max(2 * count, 2 * WIDTH);
}

/** H[k] = sum of g exp(-j 2 pi (f_k - fc) tau), to within 1e-7 of its peak. */
export function sumRays(rays: Rays, { startHz, stepHz, count }: Tones): ComplexArray {
  const corrections = correctionFor(count);
  const { size, transform: fft } = fftPlan(gridPoints(count));
  const shiftGHz = (startHz + (count >> 1) * stepHz - rays.carrierHz) / 1e9;
  const out = uninitialised(count);
  spreader ??= new RaySpreader(kernel);
  spreader.transform(rays, { size, shiftGHz, stepGHz: stepHz / 1e9, fft, corrections }, out);
  return out;
}
