import { expect, test } from 'vitest';
import { CELLS, countBins } from '../../src/dsp/fading/histogram.js';
import { seededRandom } from '../../src/dsp/random.js';
import { correlate, movingMean, unrolled } from '../../src/dsp/circular.js';
import { masked } from '../../src/channel/signal-mask.js';
import { coherenceBandwidthsMHz, delayMoments, frequencyCorrelation } from '../../src/dsp/delay-spread.js';

const LENGTHS = [1, 2, 7, 8, 801];
const profileOf = (length) => Float64Array.from({ length }, seededRandom(length).uniform);
const at = (profile, bin) => profile[((bin % profile.length) + profile.length) % profile.length];
const closeTo = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

const sumOver = (power, term) => power.reduce((total, value, n) => total + value * term(n), 0);
/** At a shift in MHz, for bins of 1 ns. */
const correlationOf = (power, mhz) =>
  Math.hypot(...[Math.cos, Math.sin].map((part) => sumOver(power, (n) => part(2e-3 * Math.PI * mhz * n)))) /
  sumOver(power, () => 1);

test.each(LENGTHS)('the moments and the correlation of %d bins agree with their definitions', (length) => {
  const power = profileOf(length);
  const total = sumOver(power, () => 1);
  const mean = sumOver(power, (n) => n) / total;
  const rms = Math.sqrt(sumOver(power, (n) => (n - mean) ** 2) / total);
  expect(delayMoments(power, 1)).toEqual({ meanNs: expect.closeTo(mean, 8), rmsNs: expect.closeTo(rms, 8) });
  const { shiftsMHz, magnitudes } = frequencyCorrelation(power, 1);
  for (const i of [1, 40, 120]) expect(magnitudes[i]).toBeCloseTo(correlationOf(power, shiftsMHz[i]), 7);
});

test.each([...Array(12).keys()])(
  'the first crossing of each level is found, however the correlation dips and rises: %d',
  (seed) => {
    const { uniform } = seededRandom(seed);
    const power = Float64Array.from({ length: 60 }, (_, n) => (n === 0 ? 2 : uniform() ** 12));
    const scanned = (level) => {
      let mhz = 0;
      while (mhz < 500 && correlationOf(power, mhz) > level) mhz += 0.2;
      return mhz < 500 ? expect.closeTo(mhz - 0.1, 0.69) : null;
    };
    const levels = [0.9, 0.7, 0.5, 0.2];
    expect(coherenceBandwidthsMHz(power, 1, levels)).toEqual(levels.map(scanned));
  },
);

test.each([1, 7, 40])('stretches, masks, means and correlations of %d bins wrap round', (length) => {
  const [power, other] = [profileOf(length), profileOf(length + 1).subarray(1)];
  const bins = [...power.keys()];
  for (const start of [-2 * length - 3, -1, 0, length, length + 2]) {
    const plain = Array.from({ length: 2 * length + 1 }, (_, i) => at(power, start + i));
    expect([...unrolled(power, start, plain.length)]).toEqual(plain);
    expect([...unrolled([...power], start, plain.length)]).toEqual(plain);
    const isOpen = Uint8Array.from(plain, (_, i) => i % 3);
    expect([...masked(power, { start, isOpen, noise: 0.4 })]).toEqual(
      plain.map((value, i) => (isOpen[i] ? Math.max(0, value - 0.4) : 0)),
    );
  }
  const means = bins.map((bin) => (at(power, bin - 1) + power[bin] + at(power, bin + 1)) / 3);
  expect([...movingMean(power, 1)]).toEqual(closeTo(means, 14));
  const products = bins.map((lag) => other.reduce((total, value, n) => total + at(power, n + lag) * value, 0));
  expect([...correlate(power, other)]).toEqual(closeTo(products, 12));
});

test('levels are counted in quarters of a dB from -60, with the extremes in the outer cells and NaN in none', () => {
  const counts = new Float64Array(CELLS).fill(1, 240, 241);
  countBins(
    counts,
    Float64Array.of(2.02, 0, 1e9, NaN, 0.21),
    Float64Array.of(0, 1, 2, 3, -1, 5),
    new Float64Array(6).fill(2),
  );
  const filled = [...counts.entries()].filter(([, count]) => count > 0);
  expect(filled).toEqual([
    [0, 1],
    [200, 1],
    [240, 3],
    [359, 1],
  ]);
});
