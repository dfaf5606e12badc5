import { expect, test } from 'vitest';
import { CELLS, countBins } from '../../../src/dsp/fading/histogram.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { correlate, movingMean, unrolled } from '../../../src/dsp/circular.js';
import { masked } from '../../../src/channel/signal-mask.js';
import { LoadedProfile } from '../../../src/dsp/kernels/delay-profile.js';

const LENGTHS = [1, 2, 7, 8, 801, 9001];
const profileOf = (length) => Float64Array.from({ length }, seededRandom(length).uniform);
const at = (profile, bin) => profile[((bin % profile.length) + profile.length) % profile.length];
const closeTo = (values, digits) => Array.from(values, (value) => expect.closeTo(value, digits));

test.each(LENGTHS)('the moments and the correlation of %d bins agree with their definitions', (length) => {
  const power = profileOf(length);
  const sumOf = (term) => power.reduce((total, value, n) => total + value * term(n), 0);
  const total = sumOf(() => 1);
  const mean = sumOf((n) => n) / total;
  const profile = new LoadedProfile(power);
  expect(profile).toMatchObject({
    total,
    meanBin: expect.closeTo(mean, 8),
    spreadBins: expect.closeTo(Math.sqrt(sumOf((n) => (n - mean) ** 2) / total), 8),
    peakBin: power.indexOf(Math.max(...power)),
  });
  for (const angle of [0, 1e-4, 0.3, Math.PI / 4, 3]) {
    const direct = Math.hypot(
      sumOf((n) => Math.cos(angle * n)),
      sumOf((n) => Math.sin(angle * n)),
    );
    expect(profile.correlationAt(angle, false)).toBeCloseTo(direct / total, 8);
  }
});

test('the first crossing of each level is found, in whichever order they are asked for', () => {
  // The correlation of two paths dips to 0.6 and rises again, and a weak tail takes it lower only later.
  const power = Float64Array.from({ length: 200 }, (_, n) =>
    n === 0 ? 0.6 : n === 40 ? 0.1 : 0.02 * Math.exp(-n / 15),
  );
  const scanned = (level) => {
    const profile = new LoadedProfile(power);
    let angle = 0;
    while (profile.correlationAt(angle, false) > level) angle += 1e-5;
    return angle;
  };
  for (const levels of [
    [0.9, 0.7, 0.55],
    [0.55, 0.9, 0.7],
  ]) {
    const expected = closeTo(levels.map(scanned), 4);
    const profile = new LoadedProfile(power);
    expect(levels.map((level) => profile.crossingAngle(level, Math.PI, false))).toEqual(expected);
    expect(profile.crossingAngle(0.1, Math.PI, false)).toBeNull();
  }
});

test('delays are interpolated between bins, and searched round the circle', () => {
  const profile = new LoadedProfile(Float64Array.of(16, 0, 4, 36, 4, 0));
  expect([8, 18, 60].map((power) => profile.arrivedBy(power))).toEqual([0.5, 2.5, 5]);
  // In amplitude, 5 lies a quarter of the way from 6 to 2, and 1 three quarters from 4 to 0 and half from 2 to 0.
  expect([25, 1].map((threshold) => profile.intervalAbove(threshold))).toEqual([0.5, 5.25]);
  expect([profile.firstAbove(4, 10, 0), profile.firstAbove(4, 10, 3), profile.firstAbove(4, 99, 0)]).toEqual([2, 5, 6]);
});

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
