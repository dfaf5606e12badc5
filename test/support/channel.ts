import { complexArray, powerOf, scaled } from '../../src/dsp/complex.js';
import { inverseDft } from '../../src/dsp/dft.js';
import { seededRandom } from '../../src/dsp/random.js';
import { sumRays } from '../../src/dsp/ray-sum.js';
import { hannTaper } from '../../src/dsp/taper.js';

/** The Hann-tapered power profile of paths [delay, re, im], on a grid of 1 ns bins. */
function profileOf(paths, bins = 512) {
  const [delaysNs, re, im] = [0, 1, 2].map((column) => Float64Array.from(paths, (path) => path[column]));
  const tones = { startHz: 3e9, stepHz: 1e9 / bins, count: bins };
  const sweep = paths.length > 0 ? sumRays({ delaysNs, re, im, carrierHz: 3.5e9 }, tones) : complexArray(bins);
  return powerOf(inverseDft(scaled(sweep, hannTaper(bins))));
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
  const each = Array.from({ length: positions }, () => {
    const all = paths.map(([delay, power]) => {
      const phase = 2 * Math.PI * random.uniform();
      return [delay, Math.sqrt(power) * Math.cos(phase), Math.sqrt(power) * Math.sin(phase)];
    });
    for (let delay = 0.25; delay < laps * bins; delay += 0.5) all.push(gaussian(delay, diffuse(delay) / 2));
    for (let bin = 0; bin < bins; bin++) all.push(gaussian(bin, noise));
    return profileOf(all, bins);
  });
  const measured = each[0].map((_, bin) => each.reduce((total, power) => total + power[bin], 0) / positions);
  return { measured, positions, each };
}

/** The mean profile of paths [delay, power] whose phases are independent. */
export function tracedProfile(paths, bins = 512) {
  const each = paths.map(([delay, power]) => profileOf([[delay, Math.sqrt(power), 0]], bins));
  return each[0].map((_, bin) => each.reduce((total, power) => total + power[bin], 0));
}

export const exponential =
  (level, decayNs, arrivalNs, onsetNs = 0) =>
  (delay) =>
    delay <= arrivalNs
      ? 0
      : level * Math.exp((arrivalNs - delay) / decayNs) * -Math.expm1((arrivalNs - delay) / onsetNs);
