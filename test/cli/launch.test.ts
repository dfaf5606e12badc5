import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../support/scratch.js';

const node = (...args) => execFileSync(process.execPath, args, { encoding: 'utf8', env: {} }).trim();

function startsFromBytecode(root, ...flags) {
  const launcher = JSON.stringify(pathToFileURL(join(root, 'dist/launch.js')).href);
  return node(...flags, '-e', `import(${launcher}).then((each) => console.log(each.startedFromBytecode))`) === 'true';
}

function installedCopy() {
  const root = scratch();
  for (const name of ['dist', 'pipelines', 'package.json']) cpSync(name, join(root, name), { recursive: true });
  const bytecode = readdirSync(join(root, 'dist')).find((name) => name.endsWith('.bytecode'));
  return { root, bytecode: join(root, 'dist', bytecode) };
}

test('the build leaves bytecode that Node takes wherever the package is put, and that names no folder of the build', () => {
  const { root, bytecode } = installedCopy();
  expect(startsFromBytecode(root)).toBe(true);
  expect(readFileSync(bytecode).includes(process.cwd())).toBe(false);
});

test.each([
  ['is missing', (bytecode) => rmSync(bytecode), []],
  ['is cut short', (bytecode) => truncateSync(bytecode, 100_000), []],
  ['was made under other flags', () => undefined, ['--max-old-space-size=999']],
])('the command works if the bytecode %s', (_, spoil, flags) => {
  const { root, bytecode } = installedCopy();
  spoil(bytecode);
  expect(startsFromBytecode(root, ...flags)).toBe(false);
  expect(node(...flags, join(root, 'dist/cli.js'), 'graph', 'classic')).toContain('read-sweep');
});

test('the bundle finds and loads the HDF5 library, which is outside it', () => {
  expect(node('dist/cli.js', 'inspect', 'test/data/fixtures/arrays/h5py-v73.mat')).toMatch(/format +MAT 7\.3/);
});
