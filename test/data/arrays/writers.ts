import { zipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';

export const fixture = (name) => readFileSync(new URL(`../fixtures/arrays/${name}`, import.meta.url));

/** A file as readers see it, with side files by their path from its folder. */
export function fileOf(name, content, others = {}) {
  const clean = (path) => path.replace(/^\.\//, '');
  const folderOf = (path) => (path.includes('/') ? path.slice(0, path.lastIndexOf('/')) : '.');
  return {
    name,
    bytes: Buffer.from(content),
    list: async (folder) =>
      Object.keys(others)
        .filter((path) => folderOf(path) === folder)
        .map((path) => path.split('/').at(-1)),
    sibling: async (path) => (clean(path) in others ? Buffer.from(others[clean(path)]) : undefined),
  };
}

/** An .npy file of doubles, complex if `im` is given. */
export function npy({ shape, re, im = undefined, fortran = false }) {
  const order = fortran ? 'True' : 'False';
  const header = `{'descr': '${im ? '<c16' : '<f8'}', 'fortran_order': ${order}, 'shape': (${shape.map((n) => `${n},`).join(' ')}), }\n`;
  const values = Float64Array.from(im ? re.flatMap((value, n) => [value, im[n]]) : re);
  const start = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
  return Buffer.concat([start, Buffer.from(values.buffer)]);
}

export const npz = (arrays) =>
  zipSync(
    Object.fromEntries(
      Object.entries(arrays).map(([name, array]) => [`${name}.npy`, array.shape ? npy(array) : array]),
    ),
  );

/**
 * A MAT 5 file. A variable is { shape, re, im? }, { cells: [...] } or { fields: {...} }; `claim` overstates the size
 * of a compressed one.
 */
export function mat5(variables, { compressed = false, bigEndian = false, claim = undefined } = {}) {
  const words = (...values) => swapped(Buffer.from(Uint32Array.from(values).buffer), 'swap32');
  const swapped = (bytes, swap) => (bigEndian ? bytes[swap]() : bytes);
  const element = (type, data) => Buffer.concat([words(type, data.length), data, Buffer.alloc(-data.length & 7)]);
  const doubles = (values) => element(9, swapped(Buffer.from(Float64Array.from(values).buffer), 'swap64'));
  const matrix = (name, { shape, re, im, cells, fields }) => {
    const flags = cells ? 1 : fields ? 2 : im ? 0x806 : 6;
    const names = Buffer.from(
      Object.keys(fields ?? {})
        .map((field) => field.padEnd(32, '\0'))
        .join(''),
    );
    const contents = fields
      ? [element(5, words(32)), element(1, names), ...Object.values(fields).map((field) => matrix('', field))]
      : (cells?.map((cell) => matrix('', cell)) ?? [re, im].filter(Boolean).map(doubles));
    const header = [element(6, words(flags, 0)), element(5, words(...(shape ?? [1, cells?.length ?? 1])))];
    return element(14, Buffer.concat([...header, element(1, Buffer.from(name)), ...contents]));
  };
  const pack = (bytes) => {
    const packed = deflateSync(claim ? Buffer.concat([words(14, claim), bytes.subarray(8)]) : bytes);
    return Buffer.concat([words(15, packed.length), packed]);
  };
  return Buffer.concat([
    Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + (bigEndian ? '\x01\x00MI' : '\x00\x01IM')),
    ...Object.entries(variables).map(([name, value]) => (compressed ? pack(matrix(name, value)) : matrix(name, value))),
  ]);
}

/** An array whose values count up in storage order: n - j n. */
export function counting(...shape) {
  const re = Array.from({ length: shape.reduce((size, length) => size * length, 1) }, (_, n) => n);
  return { shape, re, im: re.map((n) => -n) };
}

export const row = (...re) => ({ shape: [1, re.length], re });
