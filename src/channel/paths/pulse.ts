// Antennas that ring, or a band that is not flat, give every path the same shape. It shows in the residual as echoes in
// each path's own beam, at the same lags and in proportion to the path's gain.
import { complexArray, meanPower, scaled, type ComplexArray } from '../../dsp/complex.js';
import type { Clutter } from './clutter.js';
import { gainFrom, SUMS, type Responses } from './responses.js';
import { strengthOf, type Wave } from './wave.js';

/** With fewer paths, one's neighbour could pass for an echo of all. */
const [FEWEST_PATHS, MOST_PATHS] = [3, 24];
/** No path counts as more than 25 dB above its clutter. */
const MODEL_ERROR = 0.003;
/** An echo must have this many times its variance, for the shape to be changed at all, and to be no chance. */
const [LEAST_SIGNIFICANCE, CERTAIN] = [6, 12];

export function flatPulse(toneCount: number): ComplexArray {
  const pulse = complexArray(toneCount);
  pulse.re.fill(1);
  return pulse;
}

/**
 * The response that all paths share, over the tones and of unit mean power. `known` is the one that the residual was
 * equalised with. Undefined if no echo within `reach` bins is significant.
 */
export function estimatePulse(
  residual: Responses,
  waves: readonly Wave[],
  clutter: Clutter,
  known: ComplexArray,
  reach: number,
): { pulse: ComplexArray; isCertain: boolean } | undefined {
  if (waves.length < FEWEST_PATHS) return undefined;
  const witnesses = waves
    .map((wave) => ({ wave, weight: 1 / (clutter.at(wave) / strengthOf(wave) + MODEL_ERROR) }))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_PATHS);
  const information = witnesses.reduce((total, { weight }) => total + weight, 0);
  const count = residual.aperture.offsets.length;
  const sums = new Float64Array(SUMS * count);
  const echoes = Array.from({ length: 2 * reach + 1 }, (_, i) => {
    const echo = { lag: i - reach, re: 0, im: 0 };
    for (const { wave, weight } of witnesses) {
      residual.correlate({ ...wave, delay: wave.delay + echo.lag }, count, sums);
      const { re, im } = gainFrom(sums, count);
      const scale = weight / information / strengthOf(wave);
      echo.re += scale * (re * wave.re + im * wave.im);
      echo.im += scale * (im * wave.re - re * wave.im);
    }
    return { ...echo, significance: (echo.re ** 2 + echo.im ** 2) * information };
  });
  if (echoes.every(({ significance }) => significance < LEAST_SIGNIFICANCE)) return undefined;

  const toneCount = known.re.length;
  const pulse = complexArray(toneCount);
  const kept = echoes.filter(({ significance }) => significance > 1);
  for (let k = 0; k < toneCount; k++) {
    let [re, im] = [1, 0];
    for (const echo of kept) {
      const angle = (-2 * Math.PI * echo.lag * (k - (toneCount - 1) / 2)) / toneCount;
      const shrink = 1 - 1 / echo.significance;
      re += shrink * (echo.re * Math.cos(angle) - echo.im * Math.sin(angle));
      im += shrink * (echo.im * Math.cos(angle) + echo.re * Math.sin(angle));
    }
    pulse.re[k] = known.re[k] * re - known.im[k] * im;
    pulse.im[k] = known.im[k] * re + known.re[k] * im;
  }
  const isCertain = echoes.some(({ significance }) => significance > CERTAIN);
  return { pulse: scaled(pulse, 1 / Math.sqrt(meanPower(pulse))), isCertain };
}
