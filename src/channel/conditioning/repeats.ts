import type { ComplexArray } from '../../dsp/complex.js';

/** Neighbours a quarter wavelength apart correlate this well only where one path has 99.9 % of the power. */
const LEAST_CORRELATION = 0.9995;
/** So their weak bins must agree as well: independent Rayleigh powers differ by half their sum on average. */
const MOST_DIFFERENCE = 0.1;
/** Bins within 40 dB of the peak are compared, and of those enough must lie under 10 dB to be more than one path. */
const [WEAKEST, STRONGEST, FEWEST_BINS] = [1e-4, 0.1, 24];
const COMPARED_TONES = 16;

/** A few tones from all over the band, interleaved and scaled to unit power. */
function fingerprintOf({ re, im }: ComplexArray): number[] {
  const print = [];
  let power = 0;
  for (let i = 0; i < COMPARED_TONES; i++) {
    const k = Math.floor(((i + 0.5) * re.length) / COMPARED_TONES);
    print.push(re[k], im[k]);
    power += re[k] * re[k] + im[k] * im[k];
  }
  const norm = Math.sqrt(power);
  for (let i = 0; i < print.length; i++) print[i] /= norm;
  return print;
}

function correlation(a: number[], b: number[]): number {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return Math.sqrt(re * re + im * im);
}

function fadeAlike(a: Float64Array, b: Float64Array): boolean {
  const peak = a.reduce((most, power) => Math.max(most, power));
  let [difference, count] = [0, 0];
  for (let n = 0; n < a.length; n++) {
    if (a[n] < WEAKEST * peak || a[n] > STRONGEST * peak) continue;
    difference += Math.abs(a[n] - b[n]) / (a[n] + b[n]);
    count++;
  }
  return count >= FEWEST_BINS && difference < MOST_DIFFERENCE * count;
}

/** Each position that saw the same fading as an earlier one, with that one. */
export function findRepeats(
  sweeps: readonly ComplexArray[],
  powers: readonly Float64Array[],
): [repeat: number, original: number][] {
  const repeats: [number, number][] = [];
  const prints = sweeps.map(fingerprintOf);
  for (let p = 1; p < sweeps.length; p++) {
    for (let q = 0; q < p; q++) {
      if (!(correlation(prints[p], prints[q]) > LEAST_CORRELATION && fadeAlike(powers[p], powers[q]))) continue;
      repeats.push([p, q]);
      break;
    }
  }
  return repeats;
}
