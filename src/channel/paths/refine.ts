// Least-squares refinement of one path by Gauss-Newton steps, with the others held: the maximisation step of SAGE
// (B. H. Fleury et al., 1999).
import { clamp } from '../../dsp/clamp.js';
import { Complex } from '../../dsp/complex-number.js';
import { dot, norm, times, type Vector } from '../../dsp/vector.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { FIT_REACH, gainFrom, SUMS, type Responses } from './responses.js';
import { BAND_SPREAD, freeCurvature, gainOf, strengthOf, type Wave } from './wave.js';

/** A scattered path is more curved than its delay says, and so is one behind a cable: by about this fraction. */
const CURVATURE_DOUBT = 0.7;
/** The most that one step moves a path: in bins, and in radians rms over the array. */
const [LONGEST_DELAY_STEP, LONGEST_PHASE_STEP] = [0.4, 0.7];
/** A step is the last if it is under this fraction of a standard error. */
const LAST_STEP = 0.6;
/** Three cosines and the curvature. */
const SIZE = 4;

export class Refiner {
  private readonly sums: Float64Array;
  // The work arrays of a step, which are too slow to make afresh.
  private readonly normal = new Float64Array(SIZE * SIZE);
  private readonly information = new Float64Array(SIZE * SIZE);
  private readonly score = new Float64Array(SIZE);
  private readonly mean = new Float64Array(SIZE);
  private readonly slope = new Float64Array(SIZE);
  /** A refinement changes a path so little that its far side lobes can wait for the next round. */
  private readonly reach: number;

  /** `origin` is the delay of a path of no length: that of the cables. */
  constructor(
    private readonly residual: Responses,
    private readonly origin: number,
  ) {
    this.sums = new Float64Array(SUMS * residual.aperture.offsets.length);
    this.reach = 2 * FIT_REACH + Math.ceil(residual.aperture.radius);
  }

  /** A path from a peak of the beam map, fitted to the core. `clutter` is the diffuse power in its beam. */
  fromPeak(delay: number, cosines: Vector, clutter: number): Wave {
    const { core, radius } = this.residual.aperture;
    const wave = { delay, cosines, curvature: freeCurvature(delay - this.origin, radius), re: 0, im: 0 };
    this.fit(wave, core, clutter, 5);
    return wave;
  }

  /** Fits such a path to ever more positions, so that it never leaves their narrowing beam. */
  zoom(wave: Wave, clutter: number): void {
    for (const count of this.residual.aperture.zoom.slice(1)) this.fit(wave, count, clutter, 4);
  }

  /** Fits a path again that has been subtracted. It returns how far it moved, in standard errors. */
  revisit(wave: Wave, clutter: number): number {
    const { residual, reach } = this;
    const around = wave.delay;
    residual.add(wave, 1, around, reach);
    const moved = this.fit(wave, residual.aperture.offsets.length, clutter, 2);
    residual.add(wave, -1, around, reach);
    return moved;
  }

  private fit(wave: Wave, count: number, clutter: number, steps: number): number {
    let total = 0;
    for (let step = 0; step < steps; step++) {
      this.residual.correlate(wave, count, this.sums);
      const { re, im } = gainFrom(this.sums, count);
      total += Math.sqrt(((re - wave.re) ** 2 + (im - wave.im) ** 2) / clutter);
      wave.re = re;
      wave.im = im;
      if (!(strengthOf(wave) > 0)) break;
      const moved = this.step(wave, count, clutter) * Math.sqrt(strengthOf(wave) / clutter);
      total += moved;
      if (moved < LAST_STEP) break;
    }
    return total;
  }

  /** One step. It returns the rms change of the path's shape, as a fraction of its gain. */
  private step(wave: Wave, count: number, clutter: number): number {
    const { sums } = this;
    const { offsets, carrier, dimensions, core, radius } = this.residual.aperture;
    const strength = strengthOf(wave);
    const spread = carrier * carrier + BAND_SPREAD;
    const { normal, score, mean, slope, information } = this;
    for (const sum of [normal, score, mean]) sum.fill(0);
    let meanLag = 0;
    let delayStep = 0;
    for (let p = 0; p < count; p++) {
      const i = SUMS * p;
      const offset = offsets[p];
      // What the envelope and the carrier's phase each say of this position's lag.
      const envelope = sums[i + 5] - (wave.re * sums[i + 2] + wave.im * sums[i + 3]) / strength;
      const phase = (wave.im * sums[i] - wave.re * sums[i + 1]) / strength;
      const lag = (envelope + carrier * phase) / spread / count;
      delayStep += envelope / BAND_SPREAD / count;
      meanLag += lag;
      const along = dot(wave.cosines, offset);
      const square = dot(offset, offset);
      const nearness = 1 / Math.sqrt(1 + wave.curvature * (wave.curvature * square - 2 * along));
      for (let a = 0; a < dimensions; a++) slope[a] = -offset[a] * nearness;
      slope[3] = ((square - along * along) * nearness) / 2;
      for (let a = 0; a < SIZE; a++) {
        mean[a] += slope[a] / count;
        score[a] += slope[a] * lag;
        for (let b = 0; b <= a; b++) normal[SIZE * a + b] += (slope[a] * slope[b]) / count;
      }
    }
    // What all positions share goes into the gain and the delay.
    for (let a = 0; a < SIZE; a++) {
      score[a] -= mean[a] * meanLag;
      for (let b = 0; b <= a; b++) normal[SIZE * a + b] -= mean[a] * mean[b];
    }
    const lagVariance = (clutter * core) / count / (2 * strength * spread);
    const expected = freeCurvature(wave.delay - this.origin, radius);
    const priorWeight = lagVariance / (CURVATURE_DOUBT * expected) ** 2;
    information.set(normal);
    for (let a = 0; a < 3; a++) normal[(SIZE + 1) * a] += lagVariance + 1e-9 * radius * radius;
    normal[SIZE * SIZE - 1] += priorWeight + 1e-9 * radius ** 4;
    score[3] += priorWeight * (expected - wave.curvature);

    const change = constrainedStep(normal, score, wave.cosines, dimensions === 3);
    let square = 0;
    for (let a = 0; a < SIZE; a++) {
      for (let b = 0; b <= a; b++) square += (a === b ? 1 : 2) * information[SIZE * a + b] * change[a] * change[b];
    }
    const phaseStep = Math.sqrt(Math.max(0, square) * spread);
    const scale = Math.min(1, LONGEST_PHASE_STEP / phaseStep);
    const before = [...wave.cosines, wave.curvature];
    const cosines: Vector = [
      before[0] + scale * change[0],
      before[1] + scale * change[1],
      before[2] + scale * change[2],
    ];
    wave.cosines = dimensions === 3 || norm(cosines) > 1 ? times(cosines, 1 / norm(cosines)) : cosines;
    const most = freeCurvature(0, radius);
    wave.curvature = clamp(wave.curvature + scale * change[3], -most, most);

    let shared = mean[3] * (wave.curvature - before[3]);
    for (let a = 0; a < 3; a++) shared += mean[a] * (wave.cosines[a] - before[a]);
    delayStep = clamp(delayStep, -LONGEST_DELAY_STEP, LONGEST_DELAY_STEP);
    wave.delay += delayStep - shared;
    Object.assign(wave, gainOf(wave).times(Complex.polar(1, carrier * shared)));
    return Math.sqrt((scale * phaseStep) ** 2 + BAND_SPREAD * delayStep * delayStep);
  }
}

/** Solves the normal equations, and keeps the cosines on the unit sphere, or inside it, by a Lagrange multiplier. */
function constrainedStep(
  normal: Float64Array,
  score: Float64Array,
  cosines: Vector,
  isOnSphere: boolean,
): Float64Array {
  const solve = choleskySolver(normal, SIZE);
  const free = solve(score);
  const outward = (step: Float64Array): number => dot(cosines, [step[0], step[1], step[2]]);
  const excess = outward(free) - (1 - dot(cosines, cosines)) / 2;
  if (excess < 0 && !isOnSphere) return free;
  const radial = solve([...cosines, 0]);
  const multiplier = excess / outward(radial);
  return free.map((step, a) => step - multiplier * radial[a]);
}
