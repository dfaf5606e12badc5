import { expect, test } from 'vitest';
import { readMatrixSweeps } from '../../../src/data/sweeps/matrix.js';
import { fuzz } from '../../support/fuzz.js';
import { counting, fileOf, fixture, mat5, npy, npz, row } from '../arrays/writers.js';

const read = (bytes, settings = {}) => readMatrixSweeps(fileOf('x.mat', bytes), settings);
const band = { frequencies: { start: 3e9, stop: 3.7e9 } };
const tones = [0, 1, 2, 3, 4, 5, 6, 7];
const freq = row(...tones.map((k) => 3e9 + 1e8 * k));
const starts = (sweeps) => Array.from({ length: sweeps.positions }, (_, position) => sweeps.values(position).re[0]);

test.each([
  ['scipy.mat', {}],
  ['scipy-nested.mat', {}],
  ['octave.mat', { variable: 'h' }],
  ['octave.mat', { variable: 'cells' }],
  ['octave.mat', { variable: 'runs.S21' }],
  ['octave.mat', {}],
  ['h5py-v73.mat', { variable: 'H' }],
  ['h5py-v73.mat', { variable: 'cells' }],
  ['h5py-v73.mat', { variable: 'runs(:).S21', frequencies: 'freq' }],
  ['h5py.h5', {}],
  ['numpy.npz', {}],
  ['numpy-compressed.npz', {}],
  ['numpy.npy', { ...band, axis: 2 }],
  ['numpy-fortran-big-endian.npy', { ...band, axis: 2 }],
])('%s with %j gives the sweeps that its writer was given, and keeps nothing of the buffer', async (name, settings) => {
  const file = fileOf(name, fixture(name));
  const sweeps = await readMatrixSweeps(file, settings);
  file.bytes.fill(0);
  expect(sweeps).toMatchObject({ positions: 3, warnings: [] });
  tones.forEach((k) => expect(sweeps.axis.frequenciesHz[k]).toBeCloseTo(freq.re[k], 3));
  for (const position of [0, 1, 2]) {
    expect([...sweeps.values(position).re]).toEqual(tones.map((k) => 10 * (position + 1) + k + 1));
    expect([...sweeps.values(position).im]).toEqual(tones.map((k) => -(k + 1) / 4));
  }
});

test('positions on a grid follow the order of the program that wrote them', async () => {
  expect(starts(await read(mat5({ H: counting(2, 12, 3) }), band))).toEqual([0, 1, 24, 25, 48, 49]);
  expect(starts(await read(npy(counting(2, 12, 3)), band))).toEqual([0, 1, 2, 36, 37, 38]);
});

test('the axis is asked for where the lengths leave doubt, and mentioned where they leave a little', async () => {
  await expect(read(mat5({ H: counting(30, 10) }), band)).rejects.toThrow('"axis: 1" for 30 points, "axis: 2" for 10');
  await expect(read(mat5({ H: counting(8, 8), freq }))).rejects.toThrow('do not settle');
  await expect(read(mat5({ H: counting(3, 8), freq }), { axis: 1 })).rejects.toThrow('cannot run along axis 1');
  expect((await read(mat5({ H: counting(801, 49) }), band)).warnings).toEqual([]);
  expect((await read(mat5({ H: counting(51, 300) }), band)).warnings[0]).toMatch('"axis: 1" for 51 points');
  expect((await read(mat5({ H: counting(100, 8), freq }))).positions).toBe(100);
});

test('impulse responses carry their delay step, and the start of their band if it is given', async () => {
  const bytes = mat5({ h: counting(16, 2) });
  expect((await read(bytes, { delayStep: 1.6 })).axis).toEqual({ delayStepNs: 1.6 });
  expect((await read(bytes, { delayStep: 1, frequencies: { start: 3e9 } })).axis).toEqual({
    delayStepNs: 1,
    startHz: 3e9,
  });
});

test('an S-matrix gives the chosen parameter, row then column, and is never taken silently for a grid', async () => {
  expect(starts(await read(mat5({ S: counting(2, 2, 8), freq }), { parameter: 'S12' }))).toEqual([2]);
  expect(starts(await read(npy(counting(8, 2, 2)), { ...band, parameter: 'S12' }))).toEqual([1]);
  const unstated = await read(mat5({ S: counting(2, 2, 8), freq }));
  expect([starts(unstated), unstated.warnings]).toEqual([[1], [expect.stringContaining('only S21')]]);
  expect((await read(mat5({ H: counting(2, 2, 8), freq }))).warnings[0]).toMatch('read as 4 positions');
  expect((await read(mat5({ H: counting(7, 7, 8), freq }), { parameter: 'S21' })).warnings[0]).toMatch('49 positions');
  expect((await read(mat5({ S21: counting(7, 7, 8), freq }), { parameter: 'S21' })).positions).toBe(49);
});

test('a variable named as the parameter is chosen among several', async () => {
  const bytes = mat5({ S11: counting(1, 8), s21: counting(2, 8), freq });
  expect((await read(bytes)).selected).toBe('s21');
  expect((await read(bytes, { parameter: 'S11' })).selected).toBe('S11');
  await expect(read(mat5({ S11: counting(1, 8), freq }), { parameter: 'S21' })).rejects.toThrow('no parameter S21');
});

test('frequencies in a stated unit are converted', async () => {
  const bytes = mat5({ H: counting(1, 2), f: row(3000, 3100) });
  await expect(read(bytes)).rejects.toThrow('"frequencyUnit: MHz"');
  expect([...(await read(bytes, { frequencyUnit: 'MHz' })).axis.frequenciesHz]).toEqual([3e9, 3.1e9]);
});

const [re, im] = [tones.map((k) => 0.01 * Math.cos(k)), tones.map((k) => 0.01 * Math.sin(k))];
const [zeros, decibels, degrees] = [tones.map(() => 0), tones.map(() => -40), tones.map((k) => (k * 180) / Math.PI)];

test.each([
  ['two parts', mat5({ H_re: row(...re), H_im: row(...im), freq }), {}],
  ['two fields', mat5({ s: { fields: { real: row(...re), imag: row(...im) } }, freq }), { variable: 's' }],
  ['[f, H]', mat5({ M: { shape: [8, 2], re: [...freq.re, ...re], im: [...zeros, ...im] } }), {}],
  ['[f, H] in NumPy, with a band stated', npy({ shape: [2, 8], re: [...freq.re, ...re], im: [...zeros, ...im] }), band],
  ['[f, re, im]', npy({ shape: [8, 3], re: tones.flatMap((k) => [freq.re[k], re[k], im[k]]) }), {}],
  [
    '[f, dB, degrees]',
    mat5({ M: { shape: [8, 3], re: [...freq.re, ...decibels, ...degrees] } }),
    { columns: ['frequency (Hz)', 'magnitude (dB)', 'phase (deg)'] },
  ],
  ['vectors in dB and degrees', mat5({ freq, mag_dB: row(...decibels), phase_deg: row(...degrees) }), {}],
])('a sweep kept as %s is read', async (_, bytes, settings) => {
  const sweeps = await read(bytes, settings);
  expect([sweeps.positions, ...sweeps.axis.frequenciesHz]).toEqual([1, ...freq.re]);
  tones.forEach((k) =>
    expect(Math.hypot(sweeps.values(0).re[k] - re[k], sweeps.values(0).im[k] - im[k])).toBeLessThan(1e-12),
  );
});

test('compression by a plug-in of HDF5 is named as the cause', async () => {
  await expect(read(fixture('h5py-lzf.h5'), band)).rejects.toThrow(/compressed with "lzf".*compression="gzip"/);
});

test.each([
  ['no header', Buffer.from('not an array')],
  [
    'a very long header',
    Buffer.concat([Buffer.from('\x93NUMPY\x01\x00\x00\x50', 'latin1'), Buffer.alloc(0x5000, ' ')]),
  ],
])('an unrelated array with %s does not spoil an npz file', async (_, notes) => {
  const bytes = npz({ notes, H: counting(2, 8), freq });
  expect(starts(await read(bytes))).toEqual([0, 8]);
  await expect(read(bytes, { variable: 'notes' })).rejects.toThrow(/NumPy header|structured/);
});

test('a NaN spoils its own position alone', async () => {
  const H = counting(2, 8);
  H.im[5] = NaN;
  const sweeps = await read(mat5({ H, freq }));
  expect(sweeps.values(0).re).toHaveLength(8);
  expect(() => sweeps.values(1)).toThrow('NaN or infinite at point 3');
});

test('a real impulse response is read, with a warning, only if it swings about zero', async () => {
  const waveform = await read(mat5({ h: row(0, 1, -2, 1) }), { delayStep: 0.01 });
  expect([...waveform.values(0).re]).toEqual([0, 1, -2, 1]);
  expect(waveform.warnings[0]).toMatch('real waveform');
  await expect(read(mat5({ pdp: row(-60, -3, -20) }), { delayStep: 1 })).rejects.toThrow('without phase');
});

test.each([
  [{ A: counting(1, 8), B: counting(1, 8), freq }, {}, /A \(1 x 8 complex\), B \(1 x 8 complex\).*"variable: A"/],
  [{ dB: row(...tones), freq }, {}, 'no complex array, so no phase'],
  [{ dB: row(...tones), freq }, { variable: 'dB' }, 'has no phase'],
  [{ H: counting(1, 8), x: freq }, {}, '"frequencies: x"'],
  [{ H: counting(1, 8) }, {}, /start: 3 GHz.*delayStep/],
  [{ H: counting(1, 8) }, { frequencies: { start: 3e9 } }, 'needs a stop'],
  [{ H: counting(1, 7), freq }, { frequencies: 'freq' }, 'is as long as freq'],
  [{ H: counting(0, 0) }, { variable: 'H' }, 'is empty'],
  [{ H: { cells: [counting(1, 2), counting(1, 2)] }, f: { cells: [row(1e9, 2e9), row(1e9, 3e9)] } }, {}, 'differs'],
  [{ H: { ...counting(1, 1), shape: [1, 4_000_001] } }, band, 'limit of 4000000 points'],
])('what the file does not settle is refused with what to write (%#)', async (variables, settings, message) => {
  await expect(read(mat5(variables), settings)).rejects.toThrow(message);
});

test('mutations of a matrix file never crash the reader', () =>
  fuzz(mat5({ H: counting(2, 8), freq }), async (bytes) => starts(await read(bytes))));
