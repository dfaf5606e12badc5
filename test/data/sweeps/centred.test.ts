import { expect, test } from 'vitest';
import { inverseDft } from '../../../src/dsp/dft.js';
import { sumRays } from '../../../src/dsp/ray-sum.js';
import { evenSweeps } from '../../../src/data/sweeps/even.js';

function sweepOf(count, gainAt) {
  const [delaysNs, re, im] = [
    [10.5, 17.2],
    [1, 0.2],
    [0, 0.1],
  ].map((values) => Float64Array.from(values));
  const sweep = sumRays({ delaysNs, re, im, carrierHz: 3.5e9 }, { startHz: 3e9, stepHz: 1e9 / count, count });
  const shaped = (part) => part.map((value, k) => value * gainAt(k / count));
  return { re: shaped(sweep.re), im: shaped(sweep.im) };
}

/** Reads the impulse response of a sweep whose tone `zeroAt` stands at 0 Hz. */
function readBack({ re, im }, zeroAt, settings = {}) {
  const turned = (part) => part.map((_, k) => part[(k + zeroAt) % part.length]);
  const values = () => inverseDft({ re: turned(re), im: turned(im) });
  const axis = { delayStepNs: 1, startHz: 3e9 };
  return evenSweeps(
    { format: 'npy', selected: 'h', available: [], axis, positions: 1, values, warnings: [] },
    settings,
  );
}

test.each([
  ['an even length', 256, () => 1],
  ['an odd length', 255, () => 1],
  ['guard bands', 256, (part) => Number(part > 0.1 && part < 0.9)],
])(
  'an impulse response with %s gives its sweep back, with the carrier or the lowest tone at 0 Hz',
  (_, count, gainAt) => {
    const sweep = sweepOf(count, gainAt);
    for (const zeroAt of [0, count >> 1]) {
      const read = readBack(sweep, zeroAt);
      expect(read.warnings).toEqual(zeroAt === 0 ? [] : [expect.stringContaining('centred on 0 Hz')]);
      read.sweep(0).re.forEach((real, k) => expect(real).toBeCloseTo(sweep.re[k], 9));
    }
  },
);

test('"centred" settles it without a warning, whatever the spectra show', () => {
  const sweep = sweepOf(256, () => 1);
  const [confirmed, denied] = [true, false].map((centred) => readBack(sweep, 128, { centred }));
  expect([...confirmed.warnings, ...denied.warnings]).toEqual([]);
  expect(confirmed.sweep(0).re[0]).toBeCloseTo(sweep.re[0], 9);
  expect(denied.sweep(0).re[0]).toBeCloseTo(sweep.re[128], 9);
});
