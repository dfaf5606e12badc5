import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_IN_STAGES } from '../../src/stages/built-in.js';
import { spansOf } from './pages.js';

test('each stage is the only one that the file of its name exports', async () => {
  const files = readdirSync('src/stages', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const homes = {};
  for (const file of files) {
    const exported = Object.values(await import(resolve('src/stages', file)));
    for (const stage of BUILT_IN_STAGES.filter((each) => exported.includes(each))) homes[stage.name] = parse(file).name;
  }
  expect(homes).toEqual(Object.fromEntries(BUILT_IN_STAGES.map(({ name }) => [name, name])));
});

test('every folder of src is in the table of imports, and the files that the page names exist', () => {
  const [page, lint] = ['docs/architecture.md', 'eslint.config.js'].map((file) => readFileSync(file, 'utf8'));
  const folders = readdirSync('src').filter((name) => !name.includes('.') && name !== 'cli');
  expect(folders.filter((name) => !page.includes(`| \`${name}\` `) || !lint.includes(`  ${name}: [`))).toEqual([]);
  expect(spansOf('docs/architecture.md').filter((span) => span.startsWith('src/') && !existsSync(span))).toEqual([]);
});
