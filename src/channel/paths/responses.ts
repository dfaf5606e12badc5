import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import type { Aperture } from './aperture.js';
import { lagAt, type Wave } from './wave.js';

/** A path is fitted to so many bins either side of it, which hold 96 % of its power or more. */
export const FIT_REACH = 5;
/** The sums that `correlate` gives for each position. */
export const SUMS = 6;

/**
 * The untapered impulse responses of all positions over some bins, with phases that refer to the middle of the band. A
 * path's shape there is the Dirichlet kernel D(x) = sin(pi x) / (N sin(pi x / N)), so fitting it needs a few bins and
 * not all N tones.
 */
export class Responses {
  /** Position after position, in the aperture's order. */
  readonly values: ComplexArray;
  /** (-1)^m N sin(pi m / N) and its cosine, for m from -span on. */
  private readonly sines: Float64Array;
  private readonly cosines: Float64Array;
  private readonly span: number;

  constructor(
    readonly aperture: Aperture,
    readonly toneCount: number,
    readonly start: number,
    readonly length: number,
  ) {
    this.values = complexArray(aperture.offsets.length * length);
    this.span = 2 * length;
    const table = (part: (angle: number) => number): Float64Array =>
      Float64Array.from(
        { length: 2 * this.span },
        (_, i) => (i % 2 === 0 ? toneCount : -toneCount) * part((Math.PI * (i - this.span)) / toneCount),
      );
    [this.sines, this.cosines] = [table(Math.sin), table(Math.cos)];
  }

  /** Adds a path times `sign`, in the bins within `reach` of the bin `around`. */
  add(wave: Wave, sign: number, around = 0, reach = Infinity): void {
    const { sines, cosines, length, span } = this;
    const { re, im } = this.values;
    const { offsets, carrier } = this.aperture;
    const middle = Math.round(around) - this.start;
    const [from, to] = [Math.max(0, middle - reach) | 0, Math.min(length, middle + reach + 1) | 0];
    for (let p = 0; p < offsets.length; p++) {
      const lag = lagAt(wave, offsets[p]);
      const at = wave.delay + lag - this.start;
      const nearest = Math.round(at) | 0;
      const angle = Math.PI * offBin(at - nearest);
      const scale = -sign * Math.sin(angle);
      const cos = Math.cos(carrier * lag);
      const sin = Math.sin(carrier * lag);
      const gainRe = scale * (wave.re * cos + wave.im * sin);
      const gainIm = scale * (wave.im * cos - wave.re * sin);
      const s = Math.sin(angle / this.toneCount);
      const c = Math.sqrt(1 - s * s);
      for (let n = from, i = p * length + from, m = span + from - nearest; n < to; n++, i++, m++) {
        const shape = 1 / (sines[m] * c - cosines[m] * s);
        re[i] += gainRe * shape;
        im[i] += gainIm * shape;
      }
    }
  }

  /**
   * Correlates the first `count` positions with a path of unit gain. For each it writes the sums over the bins of D h
   * and D' h (real and imaginary parts, with the path's phase turned back), then of D² and D D'.
   */
  correlate(wave: Wave, count: number, sums: Float64Array): void {
    const { sines, cosines, length, span, toneCount } = this;
    const { re, im } = this.values;
    const { offsets, carrier } = this.aperture;
    for (let p = 0; p < count; p++) {
      const lag = lagAt(wave, offsets[p]);
      const at = wave.delay + lag - this.start;
      const nearest = Math.round(at) | 0;
      const angle = Math.PI * offBin(at - nearest);
      const sinAngle = Math.sin(angle);
      const cosAngle = Math.cos(angle);
      const s = Math.sin(angle / toneCount);
      const c = Math.sqrt(1 - s * s);
      let valueRe = 0;
      let valueIm = 0;
      let slopeRe = 0;
      let slopeIm = 0;
      let energy = 0;
      let skew = 0;
      const from = Math.max(0, nearest - FIT_REACH);
      const to = Math.min(length, nearest + FIT_REACH + 1);
      for (let n = from, i = p * length + from, m = span + from - nearest; n < to; n++, i++, m++) {
        const inverse = 1 / (sines[m] * c - cosines[m] * s);
        const shape = -sinAngle * inverse;
        const slope = Math.PI * inverse * (cosAngle - (shape * (cosines[m] * c + sines[m] * s)) / toneCount);
        valueRe += shape * re[i];
        valueIm += shape * im[i];
        slopeRe += slope * re[i];
        slopeIm += slope * im[i];
        energy += shape * shape;
        skew += shape * slope;
      }
      const cos = Math.cos(carrier * lag);
      const sin = Math.sin(carrier * lag);
      sums[SUMS * p] = valueRe * cos - valueIm * sin;
      sums[SUMS * p + 1] = valueIm * cos + valueRe * sin;
      sums[SUMS * p + 2] = slopeRe * cos - slopeIm * sin;
      sums[SUMS * p + 3] = slopeIm * cos + slopeRe * sin;
      sums[SUMS * p + 4] = energy;
      sums[SUMS * p + 5] = skew;
    }
  }

  /** The power in each bin, averaged over the first `count` positions. */
  profile(count: number): Float64Array {
    const { re, im } = this.values;
    const power = new Float64Array(this.length);
    for (let p = 0, i = 0; p < count; p++) {
      for (let n = 0; n < power.length; n++, i++) power[n] += (re[i] * re[i] + im[i] * im[i]) / count;
    }
    return power;
  }
}

/** The kernel is 0 / 0 exactly on a bin. */
function offBin(fraction: number): number {
  return Math.abs(fraction) < 1e-6 ? 1e-6 : fraction;
}

/** The least-squares gain of a path, from the sums of `correlate`. */
export function gainFrom(sums: Float64Array, count: number): { re: number; im: number } {
  let re = 0;
  let im = 0;
  let energy = 0;
  for (let i = 0; i < SUMS * count; i += SUMS) {
    re += sums[i];
    im += sums[i + 1];
    energy += sums[i + 4];
  }
  return { re: re / (energy || 1), im: im / (energy || 1) };
}
