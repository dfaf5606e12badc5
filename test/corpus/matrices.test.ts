import { expect, test } from 'vitest';
import { openDataFile } from '../../src/data/campaign/files.js';
import { meanPower } from '../../src/dsp/complex.js';
import { inverseDft } from '../../src/dsp/dft.js';
import { mean } from '../../src/dsp/statistics.js';
import { readMatrixSweeps } from '../../src/data/sweeps/matrix.js';
import { corpus } from './reference.js';

const read = async (path, settings = {}) => readMatrixSweeps(await openDataFile(corpus('measured', path)), settings);
const sweepsOf = (file) => Array.from({ length: file.positions }, (_, position) => file.values(position));
const band60 = { frequencies: { start: 55e9, stop: 65e9 } };

test("our inverse DFT of CTF.mat is the authors' CIR.mat, to 1e-12 of its peak", async () => {
  const theirs = sweepsOf(await read('indoor-60ghz/CIR.mat', { delayStep: 0.1 }));
  const ours = sweepsOf(await read('indoor-60ghz/CTF.mat', band60)).map((sweep) => inverseDft(sweep));
  expect(ours).toHaveLength(16);
  ours.forEach(({ re, im }, position) => {
    const peak = Math.max(...re.map((_, n) => Math.hypot(re[n], im[n])));
    const errors = re.map((_, n) => Math.hypot(re[n] - theirs[position].re[n], im[n] - theirs[position].im[n]));
    expect(Math.max(...errors) / peak).toBeLessThan(1e-12);
  });
});

test.each([
  ['lab-6ghz/data01.mat', {}, 3, 33.75],
  ['lab-6ghz/data02.mat', {}, 3, 33.592],
  ['lab-6ghz/data04.mat', {}, 3, 33.3],
  ['indoor-60ghz/CTF.mat', band60, 16, 63.996],
])('%s has the path loss that NumPy finds', async (path, settings, positions, lossDb) => {
  const file = await read(path, settings);
  expect([file.positions, file.warnings]).toEqual([positions, []]);
  expect(-10 * Math.log10(mean(sweepsOf(file).map(meanPower)))).toBeCloseTo(lossDb, 3);
});

test('the values of the factory impulse responses settle their axis', async () => {
  const file = await read('factory-cir/cir_m_test_35G1G_1_1.mat', { delayStep: 1.6 });
  expect([file.positions, file.values(99).re.length]).toEqual([100, 300]);
});

test('a field of nested structs finds the frequencies in its own struct', async () => {
  const file = await read('uwb-structs/SIRADEL_08-07-31_P001.mat', { variable: 'DECONV_DATA.FREQ_DOMAIN.CH4' });
  expect([file.axis.frequenciesHz[0], file.axis.frequenciesHz[1600]]).toEqual([1e9, 9e9]);
  expect(file.values(0).re[1600]).toBe(-0.001104694609312336);
});
