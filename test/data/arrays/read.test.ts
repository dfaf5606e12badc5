import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { listArrays, withArrays } from '../../../src/data/arrays/read.js';
import { requireArray, valuesOf } from '../../../src/data/arrays/stored-array.js';
import { LIMITS } from '../../../src/data/limits.js';
import { fuzz } from '../../support/fuzz.js';
import { counting, fileOf, fixture, mat5, npy, row } from './writers.js';

const list = async (bytes) =>
  (await listArrays(fileOf('x.mat', bytes))).map(({ name, shape, kind }) => `${name} ${shape.join('x')} ${kind}`);

const read = (bytes, name) =>
  withArrays(fileOf('x.npy', bytes), ({ arrays }) => {
    const array = requireArray(arrays, name, 'variable');
    const { re, im } = valuesOf(array);
    return { shape: array.shape, re: [...re], im: im && [...im] };
  });

const readAll = (bytes) =>
  withArrays(fileOf('x.mat', bytes), ({ arrays }) => arrays.filter((array) => array.read).map(valuesOf));

const anyArray = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 4 }).chain((shape) => {
  const length = shape.reduce((a, b) => a * b);
  const values = fc.array(fc.double(), { minLength: length, maxLength: length });
  return fc.record({ shape: fc.constant(shape), re: values, im: fc.option(values, { nil: undefined }) });
});

describe('MAT 5', () => {
  test('any array comes back exactly, in either byte order, compressed or not, at any depth of structs', async () => {
    const options = fc.record({ compressed: fc.boolean(), bigEndian: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(anyArray, options, fc.nat(4), async (array, how, depth) => {
        let variable = array;
        for (let n = 0; n < depth; n++) variable = { fields: { before: row(1), inner: variable } };
        expect(await read(mat5({ first: row(2), top: variable }, how), `top${'.inner'.repeat(depth)}`)).toEqual(array);
      }),
    );
  });

  test('equal cells and struct elements are stacked, and unequal ones are listed one by one', async () => {
    expect(await list(fixture('octave.mat'))).toEqual([
      'H 3x8 complex',
      'freq 1x8 real',
      'cells{:} 1x8x3 complex',
      'runs(:).S21 1x8x3 complex',
      'runs(:).freq 1x8x3 real',
      'mixed{1} 3x8 complex',
      'mixed{2} 1x4 text',
      'mixed{3} 2x2 sparse matrix',
      'mixed{4} 0x0 real',
    ]);
    expect((await read(fixture('octave.mat'), 'runs(2).S21')).re).toEqual([21, 22, 23, 24, 25, 26, 27, 28]);
  });

  test('a wrong name gets the nearest, and the name of a struct gets its fields', async () => {
    await expect(read(fixture('scipy.mat'), 'freqs')).rejects.toThrow('Did you mean "freq"?');
    await expect(read(fixture('scipy-nested.mat'), 'run.vna')).rejects.toThrow(/fields: run.vna.H \(3 x 8 complex\)/);
  });

  test.each([false, true])('a file cut anywhere inside a variable is refused (compressed: %s)', async (compressed) => {
    const whole = mat5({ H: counting(2, 3) }, { compressed });
    for (let length = 129; length < whole.length; length++) {
      await expect(readAll(whole.subarray(0, length))).rejects.toThrow('cut short');
    }
  });

  test('a size past the limit is refused from the header, and spares the other variables', async () => {
    const huge = mat5({ H: { ...counting(1, 1), shape: [2 ** 30, 2 ** 10] }, f: row(7) }, { compressed: true });
    await expect(read(huge, 'H')).rejects.toThrow('limit of 1 GiB');
    expect((await read(huge, 'f')).re).toEqual([7]);
    const struct = { s: { fields: { f: row(1) } } };
    await expect(list(mat5(struct, { compressed: true, claim: 2 ** 31 }))).rejects.toThrow('limit of 1 GiB');
    await expect(list(mat5(struct, { compressed: true, claim: 2 ** 29 }))).rejects.toThrow('shorter than it claims');
  });

  test('a stream that unpacks to more than it claims is stopped', async () => {
    const bytes = mat5({ H: row(...new Array(50_000).fill(0)) }, { compressed: true, claim: 1000 });
    await expect(read(bytes, 'H')).rejects.toThrow('cannot be unpacked');
  });

  test('nesting and the number of cells are limited', async () => {
    const nest = (depth) => (depth === 0 ? row(1) : { cells: [nest(depth - 1)] });
    expect(await list(mat5({ c: nest(32) }))).toHaveLength(1);
    await expect(list(mat5({ c: nest(33) }))).rejects.toThrow('limit of 32');
    const one = mat5({ x: row(1) });
    const many = Buffer.concat([one, ...new Array(LIMITS.arrays).fill(one.subarray(128))]);
    await expect(list(many)).rejects.toThrow(`limit of ${LIMITS.arrays}`);
  });
});

describe('NumPy', () => {
  test('any array comes back exactly, from npy and from npz', async () => {
    await fc.assert(
      fc.asyncProperty(anyArray, fc.constantFrom(0, 6), async (array, level) => {
        expect(await read(npy(array), 'x')).toEqual(array);
        expect(await read(zipSync({ 'a.npy': npy(row(1)), 'b.npy': npy(array) }, { level }), 'b')).toEqual(array);
      }),
    );
  });

  test('Fortran order gives the same values as C order', async () => {
    const { re } = await read(npy({ ...counting(2, 3, 2), fortran: true }), 'x');
    expect(re).toEqual([0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11]);
  });

  test('half floats are decoded, and pickled objects never are', async () => {
    expect((await read(fixture('numpy.npz'), 'half')).re).toEqual([0.5, -2, 2 ** -20]);
    await expect(read(fixture('numpy.npz'), 'notes')).rejects.toThrow('pickled object');
  });

  test('a changed value in an npz fails its checksum', async () => {
    const bytes = fixture('numpy.npz');
    bytes[300] ^= 1;
    await expect(read(bytes, 'H')).rejects.toThrow('checksum');
  });

  test('a shape that the file does not back is refused', async () => {
    await expect(read(npy({ shape: [1e12], re: [1] }), 'x')).rejects.toThrow('limit of 1 GiB');
    await expect(read(npy({ shape: [1e6], re: [1] }), 'x')).rejects.toThrow('should hold 8000000 bytes');
  });
});

describe('HDF5', () => {
  test('MAT 7.3 is listed as MATLAB shows it', async () => {
    expect(await list(fixture('h5py-v73.mat'))).toEqual([
      'H 3x8 complex',
      'cells{:} 1x8x3 complex',
      'freq 1x8 real',
      'note 1x2 text',
      'runs(:).S21 1x8x3 complex',
    ]);
  });

  test('a link to another file is not followed', async () => {
    await expect(read(fixture('h5py.h5'), 'elsewhere')).rejects.toThrow('not an array of numbers');
  });

  test('a small file that claims a huge array is refused', async () => {
    await expect(read(fixture('h5py-huge.h5'), 'H')).rejects.toThrow('limit of 1 GiB');
  });

  test('damaged files leave the library able to read the next one', async () => {
    await fuzz(fixture('h5py-v73.mat'), readAll, 20);
    expect((await read(fixture('h5py-v73.mat'), 'freq')).re[1]).toBe(3.1e9);
  });
});

test.each([
  ['', 'empty'],
  ['# Created by Octave 7.3.0\n# name: H\n', 'save -v7'],
  ['version https://git-lfs.github.com/spec/v1\n', 'git lfs pull'],
  ['\0\0\0\0\x01\0\0\0\x01\0\0\0', 'MAT 4'],
  [zipSync({ 'xl/workbook.xml': new Uint8Array(1) }), 'Excel workbook'],
])('what only looks like an array file is refused by its real cause (%#)', async (content, cause) => {
  await expect(list(content)).rejects.toThrow(cause);
});

test.each([
  ['plain MAT 5', mat5({ s: { fields: { H: counting(2, 2), c: { cells: [row(1, 2), row(3, 4)] } } } })],
  ['compressed MAT 5', fixture('octave.mat')],
  ['npy', fixture('numpy-fortran-big-endian.npy')],
  ['npz', fixture('numpy.npz')],
  ['compressed npz', fixture('numpy-compressed.npz')],
])('mutations of %s never crash the reader', (_, bytes) => fuzz(bytes, readAll));
