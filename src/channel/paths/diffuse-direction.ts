// Where the diffuse field comes from. Its covariance between two positions is the Fourier transform of its power over
// direction. Two things are made of that: each beam's power over what an isotropic field would give it, and the
// von Mises-Fisher density exp(kappa mu.u) that fits the covariance best.
import { innerProduct } from '../../dsp/arrays.js';
import { Complex } from '../../dsp/complex-number.js';
import { clamp } from '../../dsp/clamp.js';
import { complexArray, type ComplexArray } from '../../dsp/complex.js';
import { mean } from '../../dsp/statistics.js';
import { dot, norm, minus, times, type Vector } from '../../dsp/vector.js';
import { choleskySolver } from '../../dsp/cholesky.js';
import { BINS_PER_SAMPLE } from '../../dsp/hann.js';
import { alongAxes, towardOf, within, type Aperture } from './aperture.js';
import { beamsOf } from './beams.js';

/** The rms width of the Hann taper's power over the band, in radians per bin. */
const TAPER_WIDTH = 0.889;
/** Separations within this many radians of each other count as the same. */
const SAME_SEPARATION = 0.1;
/** A beam 7° wide, finer than a grid resolves. */
const MOST_CONCENTRATION = 60;
/** A field is called isotropic unless its beams depart by this much rms, and by so many times what chance gives. */
const [LEAST_ANISOTROPY, LEAST_OVER_CHANCE] = [0.2, 1.7];

/** The mean of h(r + separation) conj(h(r)) over some pairs of positions, for a field of unit power. */
interface Covariance {
  separation: Vector;
  pairs: number;
  re: number;
  im: number;
}

export interface FieldDirection {
  /** The rms departure of the beams' powers from those of an isotropic field, as a fraction, beyond that of chance. */
  anisotropy: number;
  isIsotropic: boolean;
  /** The mean direction and the concentration of the von Mises-Fisher density. */
  toward: Vector;
  concentration: number;
  /** A beam's power over that of an isotropic field of the same power. */
  gainAt: (cosines: Vector) => number;
}

function crossPower(a: ComplexArray, b: ComplexArray): { re: number; im: number } {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.re.length; i++) {
    re += a.re[i] * b.re[i] + a.im[i] * b.im[i];
    im += a.im[i] * b.re[i] - a.re[i] * b.im[i];
  }
  return { re, im };
}

/** Each bin is weighted by 1 / `level`, so that all count alike. `noise` is per bin, and new at every position. */
function covariancesOf(
  { offsets, carrier, dimensions }: Aperture,
  responses: readonly ComplexArray[],
  bins: readonly number[],
  level: readonly number[],
  noise: number,
): Covariance[] {
  const whitened = responses.map(({ re, im }) => {
    const out = complexArray(bins.length);
    for (let i = 0; i < bins.length; i++) {
      out.re[i] = re[bins[i]] / Math.sqrt(level[i]);
      out.im[i] = im[bins[i]] / Math.sqrt(level[i]);
    }
    return out;
  });
  const groups = new Map<number, Covariance>();
  let power = -level.reduce((total, each) => total + noise / each, 0);
  for (const [p, a] of whitened.entries()) {
    for (let q = 0; q <= p; q++) {
      const { re, im } = crossPower(a, whitened[q]);
      if (p === q) {
        power += re / responses.length;
        continue;
      }
      const separation = within(minus(offsets[p], offsets[q]), dimensions);
      const key = separation.reduce((code, part) => code * 2 ** 16 + Math.round((part * carrier) / SAME_SEPARATION), 0);
      const group = groups.get(key) ?? { separation, pairs: 0, re: 0, im: 0 };
      if (group.pairs++ === 0) groups.set(key, group);
      group.re += re;
      group.im += im;
    }
  }
  return [...groups.values()].map((group) => ({
    ...group,
    re: group.re / group.pairs / power,
    im: group.im / group.pairs / power,
  }));
}

/**
 * The covariance of the density exp(pull.u) at the phase separation k d: (sinh s / s) / (sinh kappa / kappa), where
 * s² = (pull + j k d)². `kappa` may exceed the pull that the array sees, by a part across it.
 */
function vonMisesFisher(pull: Vector, kappa: number, phase: Vector): Complex {
  const square = new Complex(kappa * kappa - dot(phase, phase), 2 * dot(pull, phase));
  const size = square.abs() + 1e-12;
  const s = new Complex(
    Math.sqrt((size + square.re) / 2),
    Math.sqrt((size - square.re) / 2) * (square.im < 0 ? -1 : 1),
  );
  const sinh = new Complex(Math.sinh(s.re) * Math.cos(s.im), Math.cosh(s.re) * Math.sin(s.im));
  return sinh.over(s).scaled(kappa > 1e-6 ? kappa / Math.sinh(kappa) : 1);
}

/** The parameters are the pull along the array's axes, and after them the square of the pull across it. */
function fittedPull(covariances: readonly Covariance[], { carrier, dimensions }: Aperture, first: Vector): Vector {
  const size = Math.min(3, dimensions + 1);
  const pullOf = (values: readonly number[]): Vector => {
    const part = (i: number): number => (i < dimensions ? values[i] : i < size ? Math.sqrt(values[i]) : 0);
    return [part(0), part(1), part(2)];
  };
  const phases = covariances.map(({ separation }) => times(separation, carrier));
  const misfitOf = (values: readonly number[]): Float64Array => {
    const pull = pullOf(values);
    const misfit = new Float64Array(2 * covariances.length);
    for (const [i, { re, im, pairs }] of covariances.entries()) {
      const model = vonMisesFisher(pull, norm(pull), phases[i]);
      misfit[2 * i] = (re - model.re) * Math.sqrt(pairs);
      misfit[2 * i + 1] = (im - model.im) * Math.sqrt(pairs);
    }
    return misfit;
  };
  const bounded = (value: number, i: number): number =>
    i < dimensions ? clamp(value, -MOST_CONCENTRATION, MOST_CONCENTRATION) : clamp(value, 0, MOST_CONCENTRATION ** 2);

  // Levenberg and Marquardt's method.
  let values = first.slice(0, size);
  let misfit = misfitOf(values);
  for (let step = 0, damping = 1e-3; step < 20; step++) {
    const slopes = values.map((value, i) =>
      misfitOf(values.with(i, value + 1e-4)).map((moved, n) => (misfit[n] - moved) / 1e-4),
    );
    const normal = Float64Array.from(
      slopes.flatMap((a) => slopes.map((b) => innerProduct(a, b) * (a === b ? 1 + damping : 1))),
    );
    const change = choleskySolver(normal, size)(slopes.map((slope) => innerProduct(slope, misfit)));
    const tried = values.map((value, i) => bounded(value + change[i], i));
    const next = misfitOf(tried);
    const gain = 1 - innerProduct(next, next) / innerProduct(misfit, misfit);
    if (gain > 0) [values, misfit] = [tried, next];
    if (Math.abs(gain) < 1e-4) break;
    damping *= gain > 0 ? 0.3 : 10;
  }
  return pullOf(values);
}

/** `responses` are the core's, under the Hann taper and without the paths; `level` is their mean power in `bins`. */
export function fieldDirection(
  aperture: Aperture,
  responses: readonly ComplexArray[],
  bins: readonly number[],
  level: readonly number[],
  noise: number,
): FieldDirection {
  const covariances = covariancesOf(aperture, responses, bins, level, noise);
  const { carrier } = aperture;
  // An isotropic field has sinc(k d), which is averaged here over the band.
  const isotropic = covariances.map(({ separation }) =>
    mean([-1, 1].map((side) => vonMisesFisher([0, 0, 0], 0, times(separation, carrier + side * TAPER_WIDTH)).re)),
  );
  const gainAt = (cosines: Vector): number => {
    let seen = responses.length / 2;
    let expected = seen;
    for (let i = 0; i < covariances.length; i++) {
      const { separation, pairs, re, im } = covariances[i];
      const phase = carrier * dot(cosines, separation);
      const cos = Math.cos(phase);
      seen += pairs * (re * cos + im * Math.sin(phase));
      expected += pairs * isotropic[i] * cos;
    }
    return Math.max(0, seen) / expected;
  };

  const beams = beamsOf(aperture);
  const gains = beams.map(gainAt);
  const middle = mean(gains);
  const departure = Math.sqrt(mean(gains.map((gain) => (gain / middle - 1) ** 2)));
  const chance = Math.sqrt(1 / Math.max(1, bins.length / Math.sqrt(BINS_PER_SAMPLE)));
  const anisotropy = Math.sqrt(Math.max(0, departure ** 2 - chance ** 2));
  const strongest = towardOf(aperture, beams[gains.indexOf(Math.max(...gains))]);
  const pull = fittedPull(covariances, aperture, alongAxes(aperture.axes, strongest));
  const concentration = norm(pull);
  return {
    anisotropy,
    isIsotropic: anisotropy < LEAST_ANISOTROPY || departure < LEAST_OVER_CHANCE * chance,
    toward: towardOf(aperture, within(times(pull, 1 / (concentration || 1)), aperture.dimensions)),
    concentration,
    gainAt,
  };
}
