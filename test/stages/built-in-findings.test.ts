import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_IN_FINDINGS } from '../../src/stages/built-in-findings.js';

const declarations = Object.values(BUILT_IN_FINDINGS).flatMap((list) => list.map(({ declaration }) => declaration));
const codes = declarations.map(({ code }) => code);

test('every finding of src is in the reference, under a code of its own', () => {
  const sources = readdirSync('src', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const declared = sources.flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/defineFinding(?:<.*>)?\(\{\s*code: '([^']+)'/g)].map(
      ([, code]) => code,
    ),
  );
  expect([...new Set(codes)].sort()).toEqual(declared.sort());
});

test('a finding explains only findings that exist', () => {
  expect(declarations.flatMap(({ explains = [] }) => explains).filter((code) => !codes.includes(code))).toEqual([]);
});
