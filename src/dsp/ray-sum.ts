import { complexArray, type ComplexArray } from './complex.js';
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
const WIDTH = 10;
const SHAPE = 2.3 * WIDTH;
// The kernel is tabulated, and read by interpolating a parabola between rows.
const ROWS = 256;

function kernel(offset: number): number {
  const z = (2 * offset) / WIDTH;
  return Math.exp(SHAPE * (Math.sqrt(Math.max(0, 1 - z * z)) - 1));
}

const kernelTable = new Float64Array(ROWS * WIDTH * 3);
for (let row = 0; row < ROWS; row++) {
  for (let tap = 0; tap < WIDTH; tap++) {
    const offset = tap + 1 - WIDTH / 2 - row / ROWS;
    const left = kernel(offset);
    const middle = kernel(offset - 0.5 / ROWS);
    const right = kernel(offset - 1 / ROWS);
    const at = (row * WIDTH + tap) * 3;
    kernelTable[at] = left;
    kernelTable[at + 1] = 4 * middle - 3 * left - right;
    kernelTable[at + 2] = 2 * (left + right - 2 * middle);
  }
}

/** One over the kernel's spectrum at each tone, by the trapezoid rule, which is exact for so smooth a kernel. */
const correctionFor = rememberLast((count: number): Float64Array => {
  const size = fftPlan(gridPoints(count)).input.length / 2;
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

const paddedGrid = rememberLast((size: number) => new Float64Array(2 * (size + WIDTH)));

/** Adds each ray to the grid, whose point i + WIDTH/2 - 1 stands at i / size of the delay range. */
function spread({ delaysNs, re, im }: Rays, shiftGHz: number, stepGHz: number, size: number, grid: Float64Array): void {
  for (let ray = 0; ray < delaysNs.length; ray++) {
    let gainRe = re[ray];
    let gainIm = im[ray];
    if (shiftGHz !== 0) {
      const turns = shiftGHz * delaysNs[ray];
      const angle = -2 * Math.PI * (turns - Math.round(turns));
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      gainRe = re[ray] * cos - im[ray] * sin;
      gainIm = re[ray] * sin + im[ray] * cos;
    }
    const ranges = stepGHz * delaysNs[ray];
    const fine = (ranges - Math.floor(ranges)) * size * ROWS;
    const whole = Math.floor(fine);
    const part = fine - whole;
    let from = (whole % ROWS) * WIDTH * 3;
    let to = 2 * (Math.floor(whole / ROWS) % size);
    for (let tap = 0; tap < WIDTH; tap++, from += 3, to += 2) {
      const weight = kernelTable[from] + part * (kernelTable[from + 1] + part * kernelTable[from + 2]);
      grid[to] += weight * gainRe;
      grid[to + 1] += weight * gainIm;
    }
  }
}

/** H[k] = sum of g exp(-j 2 pi (f_k - fc) tau), to within 1e-7 of its peak. */
export function sumRays(rays: Rays, { startHz, stepHz, count }: Tones): ComplexArray {
  const correction = correctionFor(count);
  const { input, output, forward } = fftPlan(gridPoints(count));
  const size = input.length / 2;
  const middle = count >> 1;
  const grid = paddedGrid(size).fill(0);
  spread(rays, (startHz + middle * stepHz - rays.carrierHz) / 1e9, stepHz / 1e9, size, grid);

  input.fill(0);
  const wrap = input.length - 1;
  for (let i = 0; i < grid.length; i++) input[(i + 2 - WIDTH) & wrap] += grid[i];
  forward();

  const out = complexArray(count);
  for (let k = 0; k < count; k++) {
    const at = (2 * (k - middle)) & wrap;
    out.re[k] = output[at] * correction[k];
    out.im[k] = output[at + 1] * correction[k];
  }
  return out;
}
