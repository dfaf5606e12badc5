import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byName } from '../../src/data/campaign/names.js';
import { fileNamesFor, positionPath, storedNamesFor, withNamesakes } from '../../src/results/file-name.js';

const PIECES = [
  'aux',
  'CON',
  'com¹',
  'a',
  'A',
  'é',
  'e\u0301',
  'σ',
  'ς',
  '한',
  '한'.normalize('NFD'),
  '.',
  ' ',
  '_',
  '?',
  '-2',
];
const anyNames = fc.uniqueArray(
  fc
    .array(fc.constantFrom(...PIECES, '室'.repeat(45), '𠀀'.repeat(49)), { minLength: 1, maxLength: 3 })
    .map((pieces) => pieces.join('')),
  { selector: (name) => name.normalize(), maxLength: 12 },
);
const SEEDED = { seed: 1, numRuns: 200 };

function expectPortable(files) {
  for (const file of files) {
    expect(file).not.toMatch(/^(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)|[. ]$|^\.|[<>:"/\\|?*\p{Cs}]/iu);
    expect(Buffer.byteLength(`${file}.csv`)).toBeLessThan(256);
  }
  expect(new Set(files.map((file) => file.toUpperCase().normalize())).size).toBe(files.length);
}

test('any names give files that every disk holds apart', () =>
  fc.assert(
    fc.property(anyNames, (names) => expectPortable(fileNamesFor(names))),
    SEEDED,
  ));

test("so do those of positions, and each file finds its position's row, and the row its file", () =>
  fc.assert(
    fc.property(anyNames, (names) => {
      const rows = names.map((name) => ({ name: name.normalize() }));
      const files = withNamesakes(rows).map((row) => ({ name: positionPath('tx', row).slice(3) }));
      expectPortable(files.map(({ name }) => name));
      expect(files.map(({ name }) => byName(rows)(name))).toEqual(rows.map((row) => [row]));
      expect(rows.map(({ name }) => byName(files)(name))).toEqual(files.map((file) => [file]));
    }),
    SEEDED,
  ));

test('a name that every disk could hold keeps the file that the releases gave it', () => {
  const names = ['tx 1', 'a/b', 'a_b', 'TX 1', 'salón', 'aux', 'aux_', 'end.', 'auxiliary'];
  const released = ['tx 1', 'a_b', 'a_b-2', 'TX 1-2', 'salón', 'aux', 'aux_', 'end_', 'auxiliary'];
  expect(storedNamesFor(names)).toEqual(released);
  expect(fileNamesFor(names)).toEqual(released.with(5, 'aux_-2'));
  expect([positionPath('Sala 2', 'p.1'), positionPath('a/b', 'p1')]).toEqual(['Sala 2/p.1', 'a_b-c14cddc0/p1']);
});
