import { expect, it } from 'vitest';
import { meanPower, powerOf } from '../../../src/dsp/complex.js';
import { inverseDft } from '../../../src/dsp/dft.js';
import { seededRandom } from '../../../src/dsp/random.js';
import { mean } from '../../../src/dsp/statistics.js';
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
