import { expect, test } from 'vitest';
import { powerSampler } from '../../src/dsp/fading/families.js';
import { CELLS, countBins } from '../../src/dsp/fading/histogram.js';
import { rankFading } from '../../src/dsp/fading/rank.js';
import { seededRandom } from '../../src/dsp/random.js';

const SAMPLES = 20_000;
const squares = (random, count) =>
  Array.from({ length: count }, () => random.normal() ** 2).reduce((a, b) => a + b) / count;

// Powers drawn from the definition of each family, with the variance of a power of mean 1.
const CASES = [
  ['rayleigh', null, 1, (random) => squares(random, 2)],
  ['nakagami', 3, 1 / 3, (random) => squares(random, 6)],
  ['nakagami', 0.5, 2, (random) => squares(random, 1)],
  ['weibull', 4, 4 / Math.PI - 1, (random) => Math.sqrt(-Math.log(1 - random.uniform()))],
  ['lognormal', 3, Math.expm1((0.3 * Math.LN10) ** 2), (random) => 10 ** (0.3 * random.normal())],
];

function histogramOf(draw) {
  const [counts, powers] = [new Float64Array(CELLS), Float64Array.from({ length: SAMPLES }, draw)];
  countBins(counts, powers, Float64Array.from(powers.keys()), new Float64Array(SAMPLES).fill(1));
  return counts;
}

test.each(CASES)('%s fading of shape %s is ranked first, with that shape', (family, shape, _, draw) => {
  const random = seededRandom('fading', family);
  const counts = histogramOf(() => draw(random));
  const ranked = rankFading(counts, SAMPLES);
  expect(ranked.map((each) => each.family).sort()).toEqual(['lognormal', 'nakagami', 'rayleigh', 'weibull']);
  expect(ranked[0]).toMatchObject({ family, deltaBic: 0 });
  expect(Math.abs((ranked[0].shape ?? 1) / (shape ?? 1) - 1)).toBeLessThan(0.03);
  expect(ranked[0].ksDistance).toBeLessThan(0.01);
});

test.each(CASES)(
  '%s powers of shape %s are drawn with a mean of 1 and their own variance',
  (family, shape, variance) => {
    const fade = powerSampler({ family, shape });
    const powers = Array.from({ length: SAMPLES }, (_, i) => fade((i + 0.5) / SAMPLES));
    const meanOf = (values) => values.reduce((a, b) => a + b) / SAMPLES;
    expect(meanOf(powers)).toBeCloseTo(1, 2);
    expect(meanOf(powers.map((power) => (power - 1) ** 2)) / variance).toBeCloseTo(1, 1);
  },
);

test('Rayleigh fading round a mean that is 2.5 dB off is still Rayleigh', () => {
  const random = seededRandom('misfit');
  const counts = histogramOf(() => squares(random, 2) * 10 ** (0.25 * random.normal()));
  expect(rankFading(counts, SAMPLES)[0].family).toBe('rayleigh');
});

test('a mean that is slightly off never ranks a family that is all but Rayleigh above it', () => {
  const best = Array.from({ length: 8 }, (_, seed) => {
    const random = seededRandom('slight misfit', seed);
    const counts = histogramOf(() => squares(random, 2) * 10 ** (0.07 * random.normal()));
    return rankFading(counts, SAMPLES)[0].family;
  });
  expect(new Set(best)).toEqual(new Set(['rayleigh']));
});
