import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_IN_STAGES } from '../../src/stages/built-in.js';
import { spansOf } from './pages.js';

test('each stage has a file of its name, and four in five files under src/stages are such', () => {
  const files = readdirSync('src/stages', { recursive: true }).filter((file) => file.endsWith('.ts'));
  const fileOf = ({ name }) => files.find((file) => file.endsWith(`/${name}.ts`));
  expect(BUILT_IN_STAGES.filter((stage) => !fileOf(stage)).map(({ name }) => name)).toEqual([]);
  expect(BUILT_IN_STAGES.length / files.length).toBeGreaterThanOrEqual(0.8);
});

test('every folder of src is in the table of imports, and the files that the page names exist', () => {
  const [page, lint] = ['docs/architecture.md', 'eslint.config.js'].map((file) => readFileSync(file, 'utf8'));
  const folders = readdirSync('src').filter((name) => !name.includes('.') && name !== 'cli');
  expect(folders.filter((name) => !page.includes(`| \`${name}\` `) || !lint.includes(`  ${name}: [`))).toEqual([]);
  expect(spansOf('docs/architecture.md').filter((span) => span.startsWith('src/') && !existsSync(span))).toEqual([]);
});
