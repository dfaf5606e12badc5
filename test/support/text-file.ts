import { expect } from 'vitest';
import { readSweepFile } from '../../src/data/sweeps/read.js';

/** A file as a reader sees it, with nothing beside it. */
export function textFile(name, content) {
  return { name, bytes: Buffer.from(content), list: async () => [], sibling: async () => undefined };
}

/** Reads a sweep file; `rows` has [frequency, re, im] for each point of its first position. */
export async function readSweep(name, content, settings = {}) {
  const file = await readSweepFile(textFile(name, content), settings);
  const { re, im } = file.values(0);
  return { ...file, rows: Array.from(re, (_, n) => [file.axis.frequenciesHz[n], re[n], im[n]]) };
}

/** The first number of each row agrees relative to itself, and the others relative to their magnitude. */
export function expectRows(actual, expected, tolerance = 1e-12) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach(([axis, re, im], n) => {
    const [gotAxis, gotRe, gotIm] = actual[n];
    const isNear =
      Math.abs(gotAxis - axis) <= tolerance * Math.abs(axis) &&
      Math.hypot(gotRe - re, gotIm - im) <= tolerance * Math.hypot(re, im);
    expect(isNear, `row ${n} is ${actual[n]}, not ${expected[n]}`).toBe(true);
  });
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Ways to save any text file that must not change what is read from it. */
export const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'CR alone': (text) => text.replaceAll('\n', '\r'),
  'no final line break': (text) => text.trimEnd(),
  'a DOS end mark': (text) => `${text}\x1a`,
  'empty lines': (text) => `\n${text.replaceAll('\n', '\n \n\n')}`,
  'blanks round each line': (text) => text.replace(/^.+$/gm, '  $& \t'),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'Fortran exponents': (text) => text.replace(/(\d)e([-+]?\d)/g, '$1D$2'),
  'typographic minus signs': (text) => text.replace(/([ ,;])-(?=\d)/g, '$1\u2212'),
};
