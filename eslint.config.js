import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// The table of docs/architecture.md: what each folder of src may import from the others.
const mayImport = {
  input: [],
  dsp: ['input'],
  graph: ['input'],
  results: ['input', 'dsp'],
  data: ['input', 'dsp', 'results'],
  channel: ['input', 'dsp', 'results'],
  tracer: ['input', 'dsp', 'results', 'data'],
  present: ['input', 'dsp', 'results'],
  stages: ['input', 'dsp', 'graph', 'results', 'data', 'channel', 'tracer', 'present'],
  run: ['input', 'dsp', 'graph', 'results', 'data', 'tracer', 'present', 'stages'],
};
// The monitor's page reads the frames that its server sends.
const mayImportTypes = { present: ['run'] };

const layering = Object.entries(mayImport).map(([folder, allowed]) => ({
  files: [`src/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [...Object.keys(mayImport), 'cli']
          .filter((other) => other !== folder && !allowed.includes(other))
          .map((other) => ({
            regex: `^(\\.\\./)+${other}/`,
            allowTypeImports: mayImportTypes[folder]?.includes(other) ?? false,
            message: `src/${folder} may not import src/${other}; see docs/architecture.md.`,
          })),
      },
    ],
  },
}));

const ASSEMBLY = 'src/dsp/assembly/*.ts';

export default defineConfig(
  { ignores: ['dist', 'demo', 'results', 'test/**/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    ignores: [ASSEMBLY],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  // AssemblyScript's literals are 64 bits wide.
  { files: [ASSEMBLY], rules: { 'no-loss-of-precision': 'off' } },
  layering,
);
