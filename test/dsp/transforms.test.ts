import fc from 'fast-check';
import { expect, test } from 'vitest';
import { complexArray, meanPower } from '../../src/dsp/complex.js';
import { dft, inverseDft } from '../../src/dsp/dft.js';
import { seededRandom } from '../../src/dsp/random.js';
import { sumRays } from '../../src/dsp/ray-sum.js';
import { hannTaper } from '../../src/dsp/taper.js';

function noise(length, seed) {
  const { normal } = seededRandom(seed);
  return { re: Float64Array.from({ length }, normal), im: Float64Array.from({ length }, normal) };
}

/** sum over n of x[n] exp(j 2 pi turns(k, n)), term by term. */
function slowSum({ re, im }, ks, turns) {
  const out = complexArray(ks.length);
  ks.forEach((k, i) => {
    for (let n = 0; n < re.length; n++) {
      const angle = 2 * Math.PI * turns(k, n);
      out.re[i] += re[n] * Math.cos(angle) - im[n] * Math.sin(angle);
      out.im[i] += re[n] * Math.sin(angle) + im[n] * Math.cos(angle);
    }
  });
  return out;
}

function worstError(fast, slow, ks, scale = 1) {
  const errors = ks.map((k, i) => Math.hypot(fast.re[k] * scale - slow.re[i], fast.im[k] * scale - slow.im[i]));
  return Math.max(...errors) / Math.max(...ks.map((_, i) => Math.hypot(slow.re[i], slow.im[i])));
}

const upTo = (length, step = 1) => Array.from({ length: Math.ceil(length / step) }, (_, i) => i * step);

test.each([1, 2, 3, 16, 89, 300, 801, 1024, 1025, 1601, 40_000])(
  'the inverse DFT of %i points is the slow sum',
  (length) => {
    const x = noise(length, length);
    const ks = upTo(length, length > 2000 ? 997 : 1);
    const slow = slowSum(x, ks, (k, n) => ((k * n) % length) / length);
    expect(worstError(inverseDft(x), slow, ks, length)).toBeLessThan(1e-12);
  },
);

test('the inverse DFT undoes the DFT at any length', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 700 }), (length) => {
      const x = noise(length, 0);
      expect(worstError(inverseDft(dft(x)), x, upTo(length))).toBeLessThan(1e-12);
    }),
  );
});

test('the ray sum is within 1e-7 of the direct sum, for any band, length and delays', () => {
  const scene = fc.record({
    count: fc.oneof(fc.integer({ min: 2, max: 600 }), fc.constantFrom(512, 801, 1024)),
    rays: fc.constantFrom(1, 2, 60),
    startHz: fc.constantFrom(0, 3e9, 55e9),
    stepHz: fc.constantFrom(1e5, 1.25e6, 1e7),
    carrierAt: fc.constantFrom(0, 0.5, 0.37, 1.2),
    ranges: fc.constantFrom(0, 0.3, 1, 3.5, -0.1),
    seed: fc.nat(),
  });
  fc.assert(
    fc.property(scene, ({ count, rays, startHz, stepHz, carrierAt, ranges, seed }) => {
      const carrierHz = startHz + carrierAt * (count - 1) * stepHz;
      const delaysNs = Float64Array.from({ length: rays }, seededRandom(seed, 1).uniform).map(
        (u) => (u * ranges * 1e9) / stepHz,
      );
      const gains = noise(rays, seed);
      const slow = slowSum(gains, upTo(count), (k, n) => (-(startHz + k * stepHz - carrierHz) * delaysNs[n]) / 1e9);
      const fast = sumRays({ ...gains, delaysNs, carrierHz }, { startHz, stepHz, count });
      expect(worstError(fast, slow, upTo(count))).toBeLessThan(1e-7);
    }),
    { numRuns: 300 },
  );
});

test('no rays sum to nothing', () => {
  const none = { ...complexArray(0), delaysNs: new Float64Array(), carrierHz: 1e9 };
  expect(meanPower(sumRays(none, { startHz: 1e9, stepHz: 1e6, count: 64 }))).toBe(0);
});

test('the Hann taper is symmetric and keeps the mean power', () => {
  const taper = hannTaper(801);
  expect(meanPower({ re: taper, im: new Float64Array(801) })).toBeCloseTo(1, 12);
  expect(taper[10]).toBeCloseTo(taper[790], 12);
  expect(taper[400]).toBeCloseTo(Math.sqrt(8 / 3), 9);
});
