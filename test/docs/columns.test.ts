import { expect, test } from 'vitest';
import { writtenFiles } from '../../scripts/column-reference.js';
import { BUILT_IN_STAGES } from '../../src/stages/built-in.js';

const files = Object.values(writtenFiles()).flat();

test('every column of every built-in file has a meaning', () => {
  const undefinedIn = ({ file, columns }) =>
    columns.length === 0 ? file : columns.flatMap(({ key, meaning }) => (meaning ? [] : `${file}: ${key}`));
  expect(files.flatMap(undefinedIn)).toEqual([]);
});

test('the reference lists each built-in table once', () => {
  const declared = new Set(BUILT_IN_STAGES.flatMap(({ tables = [] }) => tables.map(({ id }) => `${id}.csv`)));
  expect(files.flatMap(({ file }) => (file.includes('/') || file === 'coverage.csv' ? [] : file)).sort()).toEqual(
    [...declared].sort(),
  );
});
