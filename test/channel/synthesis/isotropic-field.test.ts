import { expect, it } from 'vitest';
import { meanPower, powerOf } from '../../../src/dsp/complex.js';
import { inverseDft } from '../../../src/dsp/dft.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { mean } from '../../../src/dsp/statistics.js';
import { diffuseField } from '../../../src/channel/synthesis/diffuse-field.js';
import { shapeDiffuse } from '../../../src/channel/synthesis/realisation.js';
import { isotropicField } from '../../../src/channel/synthesis/isotropic-field.js';
import { toward, WAVELENGTH } from '../../support/array-scene.js';

const TONES = { startHz: 3.45e9, stepHz: 1e8 / 4095, count: 4096 };
const field = isotropicField(TONES, seededRandom('field'));

it.each([0.1, 0.25, 0.5, 0.75, 2])('two places %f wavelengths apart correlate as sinc(2 d / wavelength)', (apart) => {
  const from = [3, -2, 1];
  const [a, b] = [from, toward(40, 25).map((part, axis) => from[axis] + part * apart * WAVELENGTH)].map(field);
  const correlation = mean(a.re.map((re, n) => re * b.re[n] + a.im[n] * b.im[n]));
  expect(correlation).toBeCloseTo(Math.sin(2 * Math.PI * apart) / (2 * Math.PI * apart), 1);
  expect(meanPower(b)).toBeCloseTo(1, 1);
});

it("shaped taps have the model's power and fading", () => {
  const power = new Float64Array(TONES.count).fill(4);
  const taps = powerOf(inverseDft(shapeDiffuse(power, (uniform) => 2 * uniform, field([0, 0, 0]))));
  expect(mean(taps)).toBeCloseTo(4, 0.5);
  expect(mean(taps.map((each) => Number(each < 2)))).toBeCloseTo(0.25, 1.3);
  expect(Math.max(...taps)).toBeLessThan(8.001);
});

const SHORT = { ...TONES, stepHz: 1e8 / 1023, count: 1024 };
const sinc = (wavelengths) => Math.sin(2 * Math.PI * wavelengths) / (2 * Math.PI * wavelengths);
function correlationOf(...links) {
  const power = new Float64Array(SHORT.count).fill(1 / SHORT.count);
  const [a, b] = links.map(([transmitter, position]) =>
    diffuseField(SHORT, 1, transmitter)(position, 1, power, (uniform) => -Math.log(1 - uniform)),
  );
  return mean(a.re.map((re, k) => re * b.re[k] + a.im[k] * b.im[k]));
}
const end = (name, key, wavelengths) => ({ name, [key]: [4, 1 + wavelengths * WAVELENGTH, 2] });

it.each([
  [0.01, 0.001],
  [0.25, 0.001],
  [0.25, 0.25],
  [0.75, 0.001],
  [40.1, 0.001],
])('transmitters %f and positions %f wavelengths apart correlate as the product of two sincs', (far, near) => {
  const found = correlationOf([end('a', 'from', 0), end('p', 'at', 0)], [end('b', 'from', far), end('q', 'at', near)]);
  expect(Math.abs(found - sinc(far) * sinc(near))).toBeLessThan(0.08);
});

it('an end without a place is independent of the others, and so is a polarisation', () => {
  const [a, b, p] = [end('a', 'from', 0), end('b', 'from', 0.01), end('p', 'at', 0)];
  expect(correlationOf([a, { name: 'p' }], [b, { name: 'p' }])).toBeGreaterThan(0.9);
  expect(Math.abs(correlationOf([a, { name: 'p' }], [b, { name: 'q' }]))).toBeLessThan(0.08);
  expect(Math.abs(correlationOf([{ name: 'a' }, p], [{ name: 'b' }, p]))).toBeLessThan(0.08);
  expect(Math.abs(correlationOf([a, p], [{ ...a, polarisation: 'VH' }, p]))).toBeLessThan(0.08);
});
