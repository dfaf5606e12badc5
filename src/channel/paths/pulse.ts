// Antennas that ring, or a band that is not flat, give every path the same shape. It shows in the residual as echoes in
// each path's own beam, at the same lags and in proportion to the path's gain.
import { Complex, ONE } from '../../dsp/complex-number.js';
import { fromEach, meanPower, scaled, sumOf, valueAt, type ComplexArray } from '../../dsp/complex.js';
import type { Clutter } from './clutter.js';
import { gainFrom, SUMS, type Responses } from './responses.js';
import { gainOf, strengthOf, type Wave } from './wave.js';

/** With fewer paths, one's neighbour could pass for an echo of all. */
const [FEWEST_PATHS, MOST_PATHS] = [3, 24];
/** No path counts as more than 25 dB above its clutter. */
const MODEL_ERROR = 0.003;
/** An echo must have this many times its variance, for the shape to be changed at all, and to be no chance. */
const [LEAST_SIGNIFICANCE, CERTAIN] = [6, 12];

export function flatPulse(toneCount: number): ComplexArray {
  return fromEach(toneCount, () => ONE);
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
    const lag = i - reach;
    const gain = sumOf(0, witnesses.length, (w) => {
      const { wave, weight } = witnesses[w];
      residual.correlate({ ...wave, delay: wave.delay + lag }, count, sums);
      return gainOf(gainFrom(sums, count))
        .over(gainOf(wave))
        .scaled(weight / information);
    });
    return { lag, gain, significance: gain.power() * information };
  });
  if (echoes.every(({ significance }) => significance < LEAST_SIGNIFICANCE)) return undefined;

  const toneCount = known.re.length;
  const kept = echoes.filter(({ significance }) => significance > 1);
  const pulse = fromEach(toneCount, (k) => {
    const turn = (-2 * Math.PI * (k - (toneCount - 1) / 2)) / toneCount;
    const ripple = sumOf(0, kept.length, (e) =>
      kept[e].gain.times(Complex.polar(1 - 1 / kept[e].significance, turn * kept[e].lag)),
    );
    return valueAt(known, k).times(ONE.plus(ripple));
  });
  const isCertain = echoes.some(({ significance }) => significance > CERTAIN);
  return { pulse: scaled(pulse, 1 / Math.sqrt(meanPower(pulse))), isCertain };
}
