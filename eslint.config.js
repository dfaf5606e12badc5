import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

// The table of docs/architecture.md: what each folder of src may import from the others.
const mayImport = {
  launch: [],
  input: [],
  kernels: ['input'],
  dsp: ['kernels'],
  estimator: ['kernels', 'dsp'],
  paths: ['kernels', 'dsp', 'estimator', 'results'],
  tracer: ['dsp'],
  formats: ['input', 'kernels', 'dsp', 'tracer'],
  graph: ['input'],
  campaign: ['input', 'dsp', 'tracer', 'formats'],
  results: ['input', 'kernels', 'dsp'],
  report: ['input', 'dsp', 'results'],
  quality: ['input', 'kernels', 'dsp', 'estimator', 'paths', 'tracer', 'formats', 'campaign', 'results'],
  robust: ['dsp', 'estimator', 'paths', 'results', 'quality'],
  tracing: ['input', 'dsp', 'tracer', 'formats', 'campaign', 'results', 'quality'],
  stages: [
    'tracing',
    'robust',
    'kernels',
    'estimator',
    'paths',
    'quality',
    'input',
    'dsp',
    'formats',
    'graph',
    'campaign',
    'results',
    'report',
  ],
  run: ['input', 'dsp', 'graph', 'campaign', 'results', 'quality', 'tracing', 'stages'],
  cluster: ['input', 'campaign', 'run'],
  monitor: ['input', 'dsp', 'results', 'report'],
  simulate: ['input', 'dsp', 'formats'],
  print: ['results'],
  stored: ['input', 'dsp', 'results', 'report'],
  compare: ['input', 'dsp', 'results', 'report', 'stored'],
  web: ['print'],
};
const mayImportTypes = {
  monitor: ['graph', 'run', 'campaign'],
  web: ['results', 'report', 'monitor'],
};
// Pure modules that the browser shares with Node.
const mayImportModules = {
  web: [
    'dsp/thumbnail',
    'results/(csv|table|findings|results)',
    'results/display/(figure|format|palette|to-scale|window)',
    'report/(levels|transmitter-figures)',
  ],
};

const layering = Object.entries(mayImport).map(([folder, allowed]) => ({
  files: [`src/${folder}/**`],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [...Object.keys(mayImport), 'cli']
          .filter((other) => other !== folder && !allowed.includes(other))
          .map((other) => ({
            regex: `^(\\.\\./)+(?!(${mayImportModules[folder]?.join('|') ?? ''})\\.js$)${other}/`,
            allowTypeImports: mayImportTypes[folder]?.includes(other) ?? false,
            message: `src/${folder} may not import src/${other}; see docs/architecture.md.`,
          })),
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'demo', 'results', 'test/**/fixtures'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts', 'scripts/**/*.ts', 'bench/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  // AssemblyScript's literals are 64 bits wide.
  { files: ['assembly/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  layering,
);
