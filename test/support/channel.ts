import { complexArray, powerOf, scaled } from '../../src/dsp/complex.js';
import { inverseDft } from '../../src/dsp/dft.js';
import { seededRandom } from '../../src/dsp/random.js';
import { sumRays } from '../../src/dsp/ray-sum.js';
import { hannTaper } from '../../src/dsp/taper.js';

/** The sweep of paths [delay, re, im], on tones that give bins of 1 ns. */
function sweepOf(paths, bins = 512) {
  const [delaysNs, re, im] = [0, 1, 2].map((column) => Float64Array.from(paths, (path) => path[column]));
  const tones = { startHz: 3e9, stepHz: 1e9 / bins, count: bins };
  return paths.length > 0 ? sumRays({ delaysNs, re, im, carrierHz: 3.5e9 }, tones) : complexArray(bins);
}

const profileOf = (sweep) => powerOf(inverseDft(scaled(sweep, hannTaper(sweep.re.length))));

/** What the estimator takes, from some sweeps. */
export function observationOf(sweeps) {
  const powers = sweeps.map(profileOf);
  const measured = powers[0].map((_, bin) => powers.reduce((total, power) => total + power[bin], 0) / powers.length);
  return { measured, binNs: 1, positions: sweeps.length, sweeps, powers };
}

/**
 * Synthetic profiles of independent positions: paths [delay, power] of random phase, a Gaussian field whose power per
 * bin is `diffuse(delay)`, and noise.
 */
export function observe({ paths = [], diffuse = () => 0, noise = 0, positions = 12, bins = 512, laps = 1, seed = 1 }) {
  const random = seededRandom('observe', seed);
  const gaussian = (delay, power) => [
    delay,
    Math.sqrt(power / 2) * random.normal(),
    Math.sqrt(power / 2) * random.normal(),
  ];
  const sweeps = Array.from({ length: positions }, () => {
    const all = paths.map(([delay, power]) => {
      const phase = 2 * Math.PI * random.uniform();
      return [delay, Math.sqrt(power) * Math.cos(phase), Math.sqrt(power) * Math.sin(phase)];
    });
    for (let delay = 0.25; delay < laps * bins; delay += 0.5) all.push(gaussian(delay, diffuse(delay) / 2));
    for (let bin = 0; bin < bins; bin++) all.push(gaussian(bin, noise));
    return sweepOf(all, bins);
  });
  return observationOf(sweeps);
}

/** The mean profile of paths [delay, power] whose phases are independent. */
export function tracedProfile(paths, bins = 512) {
  const each = paths.map(([delay, power]) => profileOf(sweepOf([[delay, Math.sqrt(power), 0]], bins)));
  return each[0].map((_, bin) => each.reduce((total, power) => total + power[bin], 0));
}

/** The same, as the estimator takes rays. The first path is the earliest. */
export const raysOf = (paths) => ({ traced: tracedProfile(paths), firstBin: paths[0][0], earliestBin: paths[0][0] });

/** A direct path at 20.3 ns, and so many random echoes. */
export function echoes(seed, count) {
  const random = seededRandom('echoes', seed);
  const delays = Array.from({ length: count }, () => 4 + 160 * random.uniform());
  return [[20.3, 1], ...delays.map((x) => [20.3 + x, -0.2 * Math.exp(-x / 40) * Math.log(random.uniform())])];
}

export const exponential =
  (level, decayNs, arrivalNs, onsetNs = 0) =>
  (delay) =>
    delay <= arrivalNs
      ? 0
      : level * Math.exp((arrivalNs - delay) / decayNs) * -Math.expm1((arrivalNs - delay) / onsetNs);
