import { expect, test } from 'vitest';
import { coherenceBandwidthsMHz, delayMoments } from '../../src/dsp/delay-spread.js';

test('two equal paths 20 ns apart spread by 10 ns, and decorrelate as a cosine', () => {
  const power = new Float64Array(100);
  power[10] = power[50] = 1;
  expect(delayMoments(power, 0.5)).toEqual({ meanNs: 15, rmsNs: 10 });
  for (const level of [0.5, 0.7, 0.9]) {
    expect(coherenceBandwidthsMHz(power, 0.5, [level])[0]).toBeCloseTo((1e3 * Math.acos(level)) / (Math.PI * 20), 4);
  }
});

test('an exponential of decay time T has a bandwidth of sqrt(3) / (2 pi T) at correlation 0.5', () => {
  const power = Float64Array.from({ length: 20_000 }, (_, n) => Math.exp((-n * 0.05) / 40));
  expect(delayMoments(power, 0.05).rmsNs).toBeCloseTo(40, 3);
  expect(coherenceBandwidthsMHz(power, 0.05, [0.5])[0]).toBeCloseTo((1e3 * Math.sqrt(3)) / (2 * Math.PI * 40), 3);
});

test('a channel that one path dominates has no coherence bandwidth', () => {
  expect(coherenceBandwidthsMHz(Float64Array.of(0, 1, 0), 1, [0.5])[0]).toBeNull();
  expect(coherenceBandwidthsMHz(Float64Array.of(0, 1, 0, 0.1), 1, [0.5])[0]).toBeNull();
});
